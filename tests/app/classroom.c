/* Presenting, and exporting without a pointer. */
#include "app/documents/export-dialog.h"
#include "app/present/presenter.h"
#include "support/driver.h"

static const VtScenario *shown(VtWindow *window)
{
    return vt_session_scenario(vt_window_session(window));
}

static void test_presenting(void)
{
    VtWindow *window = driver_open(scenario_of("ricker", NULL), 1920, 1080);
    VtSession *session = vt_window_session(window);
    xdotool("key F5");
    wait_until(driver_find(window, VT_TYPE_PRESENTER, NULL, 0));
    driver_settle(window);
    g_assert_null(driver_find(window, ADW_TYPE_HEADER_BAR, NULL, 0));
    /* No text of a plot is under 11 units. */
    g_assert_cmpfloat(11 * vt_session_magnification(session), >=, 24 - 1e-9);

    xdotool("key Down Right Up Left Left");
    wait_until(shown(window)->values[0] < 1.68);
    g_assert_cmpfloat(shown(window)->values[1], >, 10);
    xdotool("key Next Next Next Prior");
    wait_until(vt_scenario_preset(shown(window)) == 1);

    guint revealed = driver_picture(driver_find(window, VT_TYPE_CANVAS, NULL, 0));
    xdotool("key h l");
    wait_until(shown(window)->staging.hidden && !driver_find(window, VT_TYPE_CANVAS, NULL, 2));
    g_assert_nonnull(driver_find(window, GTK_TYPE_LABEL, "What will happen? The results are hidden.", 0));
    g_assert_cmpuint(driver_picture(driver_find(window, VT_TYPE_CANVAS, NULL, 0)), !=, revealed);
    vt_session_show_until(session, shown(window)->steps - 1);
    xdotool("key n");
    wait_until(!shown(window)->staging.hidden);
    xdotool("key h");
    wait_until(shown(window)->staging.hidden);
    xdotool("key b n n");
    wait_until(vt_session_cursor(session).shown == 1);
    xdotool("key space");
    wait_until(vt_session_cursor(session).shown > 1.2);

    /* The pointer finds the handle through the magnification. */
    VtCanvas *cobweb = driver_find(window, VT_TYPE_CANVAS, NULL, 1);
    xdotool("key space");
    driver_settle(window);
    double unit = vt_canvas_unit(cobweb);
    VtXY from = vt_axes_to_pixel(vt_panel_axes(cobweb->panel), (VtXY){shown(window)->values[2], 0}),
         to = vt_axes_to_pixel(vt_panel_axes(cobweb->panel), (VtXY){15, 0});
    driver_drag(cobweb, (VtXY){from.x * unit, from.y * unit}, (VtXY){to.x * unit, to.y * unit});
    assert_near(shown(window)->values[2], 15, 0.03);

    xdotool("key plus");
    wait_until(vt_session_magnification(session) > unit);
    xdotool("key Escape");
    wait_until(driver_find(window, ADW_TYPE_HEADER_BAR, NULL, 0));
    g_assert_cmpfloat(vt_session_magnification(session), ==, 0);
    xdotool("key F5");
    driver_close(window);
}

static GtkWidget *open_export(void)
{
    xdotool("key ctrl+e");
    wait_until(driver_find_window(VT_TYPE_EXPORT_DIALOG));
    driver_focus(driver_find_window(VT_TYPE_EXPORT_DIALOG));
    return driver_find_window(VT_TYPE_EXPORT_DIALOG);
}

static void test_keyboard_alone(void)
{
    VtWindow *window = driver_open(scenario_of("plant-herbivore", NULL), 1280, 720);
    xdotool("key ctrl+m sleep 0.3 type logistic");
    xdotool("sleep 0.2 key Return");
    wait_until(g_strcmp0(shown(window)->model->id, "logistic") == 0);
    for (guint i = 0; !GTK_IS_SCALE(gtk_window_get_focus(GTK_WINDOW(window))); i++) {
        g_assert_cmpuint(i, <, 40);
        xdotool("key Tab");
    }
    xdotool("key End");
    wait_until(shown(window)->values[0] == shown(window)->highs[0]);

    g_autofree char *path = scratch_path("keys.svg");
    open_export();
    xdotool("key alt+t type 'a<b & $c$'");
    xdotool("key Return");
    driver_choose_file(path);
    wait_until(!driver_find_window(VT_TYPE_EXPORT_DIALOG));
    g_auto(Outcome) reopened = run_voltine("run keys.svg --start x=0.5 --steps 1");
    assert_contains(reopened.out, "\n1,1\n");

    driver_focus(window);
    xdotool("key ctrl+c");
    wait_until(gdk_content_formats_contain_gtype(
        gdk_clipboard_get_formats(gtk_widget_get_clipboard(GTK_WIDGET(window))), GDK_TYPE_TEXTURE));
    driver_close(window);
}

static void test_cancelled_animation(void)
{
    VtWindow *window = driver_open(scenario_of("ricker", "chaos"), 1280, 720);
    g_autofree char *path = scratch_path("film.gif");
    GtkWidget *dialog = open_export();
    xdotool("key Return");
    driver_choose_file(path);
    wait_until(driver_find(dialog, GTK_TYPE_PROGRESS_BAR, NULL, 0));
    gtk_window_close(GTK_WINDOW(dialog));
    driver_spin(100);
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
    driver_close(window);
}

static guint count_windows(void)
{
    return g_list_model_get_n_items(gtk_window_get_toplevels());
}

/* A double click outruns the chooser, and GTK clicks a button a quarter of a second after Enter, whatever its state. */
static void test_export_twice(void)
{
    VtWindow *window = driver_open(scenario_of("ricker", "chaos"), 1280, 720);
    g_autofree char *path = scratch_path("twice.gif");
    GtkWidget *dialog = open_export(), *confirm = gtk_window_get_default_widget(GTK_WINDOW(dialog));
    g_signal_emit_by_name(confirm, "clicked");
    guint windows = count_windows();
    g_signal_emit_by_name(confirm, "clicked");
    g_assert_cmpuint(count_windows(), ==, windows);

    driver_choose_file(path);
    wait_until(driver_find(dialog, GTK_TYPE_PROGRESS_BAR, NULL, 0));
    g_signal_emit_by_name(confirm, "clicked");
    g_assert_cmpuint(count_windows(), ==, windows - 1);
    gtk_window_close(GTK_WINDOW(dialog));
    driver_close(window);
}

static void keep_from_gtk(GtkGesture *gesture)
{
    g_signal_stop_emission(gesture, g_signal_get_invocation_hint(gesture)->signal_id, 0);
}

/* Xvfb has no fingers, so the gesture is told what they did. */
static void test_pinch(void)
{
    VtWindow *window = driver_open(scenario_of("ricker", NULL), 1280, 720);
    VtCanvas *canvas = driver_find(window, VT_TYPE_CANVAS, NULL, 0);
    VtScale before = vt_panel_axes(canvas->panel)->x;
    GListModel *controllers = gtk_widget_observe_controllers(GTK_WIDGET(canvas));
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) gesture = g_list_model_get_item(controllers, i);
        if (GTK_IS_GESTURE_ZOOM(gesture)) {
            g_signal_connect(gesture, "begin", G_CALLBACK(keep_from_gtk), NULL);
            g_signal_connect(gesture, "end", G_CALLBACK(keep_from_gtk), NULL);
            g_signal_emit_by_name(gesture, "begin", NULL);
            g_signal_emit_by_name(gesture, "scale-changed", 1.5);
            g_signal_emit_by_name(gesture, "scale-changed", 2.0);
            g_signal_emit_by_name(gesture, "end", NULL);
        }
    }
    g_object_unref(controllers);
    VtZoom zoom = shown(window)->panels[0].zoom;
    assert_near(zoom.x_high - zoom.x_low, (before.high - before.low) / 2, 1e-9);
    g_assert_false(vt_session_is_dragging(vt_window_session(window)));
    driver_close(window);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/classroom/presenting", test_presenting);
    g_test_add_func("/classroom/keyboard-alone", test_keyboard_alone);
    g_test_add_func("/classroom/cancelled-animation", test_cancelled_animation);
    g_test_add_func("/classroom/export-twice", test_export_twice);
    g_test_add_func("/classroom/pinch", test_pinch);
    return driver_finish(g_test_run());
}
