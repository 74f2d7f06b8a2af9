/* The grid and chance, in the real window. */
#include "app/sidebar/dispersal-row.h"
#include "support/driver.h"

static VtGridSnapshot *still_at(VtSession *session, guint row)
{
    g_autoptr(VtHistory) history = vt_scenario_history(vt_session_scenario(session));
    return vt_history_snapshot(history, row, 0, VT_NO_DEADLINE, NULL);
}

static void test_painting(void)
{
    VtScenario *scenario = scenario_of("x' = x\nx(0) = 5 in 0..9\n@space lattice = 25x25, fill = all", NULL);
    vt_views_set_spatial(scenario, TRUE);
    VtWindow *window = driver_open(scenario, 1280, 720);
    VtSession *session = vt_window_session(window);
    driver_settle(window);
    g_assert_null(driver_find(window, GTK_TYPE_BUTTON, "Draw again", 0));
    VtCanvas *canvas = driver_find(window, VT_TYPE_CANVAS, NULL, 1);
    guint whole = driver_picture(canvas);

    gtk_widget_grab_focus(GTK_WIDGET(canvas));
    xdotool("key Delete");
    wait_until(vt_session_scenario(session)->patch_edits && driver_picture(canvas) != whole);
    g_assert_cmpfloat(vt_session_cursor(session).shown, ==, 50);
    g_autoptr(VtGridSnapshot) before = still_at(session, 49), emptied = still_at(session, 50);
    g_assert_true(before->values[12 * 25 + 12] > 4.9 && emptied->values[12 * 25 + 12] == 0);

    const VtAxes *axes = vt_panel_axes(canvas->panel);
    driver_drag(canvas, vt_axes_to_pixel(axes, (VtXY){6.5, 12.5}), vt_axes_to_pixel(axes, (VtXY){18.5, 12.5}));
    wait_until(g_bytes_get_size(vt_session_scenario(session)->patch_edits) > 2 * sizeof(VtPatchEdit) &&
               !vt_session_is_dragging(session));
    g_autoptr(VtGridSnapshot) stocked = still_at(session, 50);
    g_assert_cmpfloat(stocked->values[12 * 25 + 12], ==, 5);
    vt_session_travel(session, -1);
    g_assert_cmpuint(g_bytes_get_size(vt_session_scenario(session)->patch_edits), ==, sizeof(VtPatchEdit));

    gtk_range_set_value(driver_find(driver_find(window, VT_TYPE_DISPERSAL_ROW, NULL, 0), GTK_TYPE_SCALE, NULL, 0), 1);
    g_autoptr(VtGridSnapshot) invaded = still_at(session, 51);
    /* The hole was a cross of five patches, so half of the centre's neighbours are full. */
    assert_near(invaded->values[12 * 25 + 12], 2.5, 1e-12);

    g_signal_emit_by_name(driver_find(window, GTK_TYPE_BUTTON, "Go back to one patch", 0), "clicked");
    g_assert_false(vt_scenario_is_spatial(vt_session_scenario(session)));
    g_assert_null(driver_find(window, VT_TYPE_DISPERSAL_ROW, NULL, 0));
    driver_close(window);
}

static void test_drawing_again(void)
{
    VtWindow *window = driver_open(scenario_of("noisy-ricker", NULL), 1280, 720);
    VtSession *session = vt_window_session(window);
    double first = vt_orbit_row(vt_session_study(session)->orbit, 1)[0];
    wait_until(driver_find(window, GTK_TYPE_BUTTON, "Draw again", 0));
    g_signal_emit_by_name(driver_find(window, GTK_TYPE_BUTTON, "Draw again", 0), "clicked");
    g_assert_cmpfloat(vt_orbit_row(vt_session_study(session)->orbit, 1)[0], !=, first);
    vt_session_travel(session, -1);
    g_assert_cmpfloat(vt_orbit_row(vt_session_study(session)->orbit, 1)[0], ==, first);
    driver_close(window);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/space/painting", test_painting);
    g_test_add_func("/space/drawing-again", test_drawing_again);
    return driver_finish(g_test_run());
}
