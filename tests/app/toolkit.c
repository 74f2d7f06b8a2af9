/* What Voltine asks of GTK, and what GTK asks of Voltine's widgets, in every version. */
#include "app/toolkit/dialogs.h"
#include "app/toolkit/formula-label.h"
#include "support/driver.h"
#include "words/working.h"

static void test_renderer_stays_here(void)
{
    VtWindow *window = driver_open(scenario_of("ricker", NULL), 1280, 720);
    g_assert_true(GSK_IS_CAIRO_RENDERER(gtk_native_get_renderer(GTK_NATIVE(window))));
    g_autofree char *inherited = NULL;
    g_assert_true(g_spawn_command_line_sync("env", &inherited, NULL, NULL, NULL));
    assert_contains(inherited, "DISPLAY=");
    g_assert_false(g_regex_match_simple("^(GSK_RENDERER|GDK_DEBUG|GDK_DISABLE)=", inherited, G_REGEX_MULTILINE, 0));
    driver_close(window);
}

static void assert_sheets_match(VtWindow *window, AdwColorScheme scheme, const char *expected)
{
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), scheme);
    driver_settle(window);
    GdkRGBA colour;
    g_assert_true(
        gtk_style_context_lookup_color(gtk_widget_get_style_context(GTK_WIDGET(window)), "sheet_color", &colour));
    g_autofree char *found = gdk_rgba_to_string(&colour);
    g_assert_cmpstr(found, ==, expected);
}

static void test_sheets_follow_the_style(void)
{
    VtWindow *window = driver_open(scenario_of("ricker", NULL), 1280, 720);
    assert_sheets_match(window, ADW_COLOR_SCHEME_FORCE_DARK, "rgb(30,30,32)");
    assert_sheets_match(window, ADW_COLOR_SCHEME_DEFAULT, "rgb(255,255,255)");
    driver_close(window);
}

static void assert_height_is_kept(const char *markup)
{
    g_autoptr(GtkWidget) label = g_object_ref_sink(GTK_WIDGET(vt_formula_label_new(markup, FALSE)));
    int least, most, free_height, height;
    gtk_widget_measure(label, GTK_ORIENTATION_HORIZONTAL, -1, &least, &most, NULL, NULL);
    gtk_widget_measure(label, GTK_ORIENTATION_VERTICAL, -1, &free_height, NULL, NULL, NULL);
    for (int width = most; width >= least; width -= 3) {
        gtk_widget_measure(label, GTK_ORIENTATION_VERTICAL, width, &height, NULL, NULL, NULL);
        if (height < free_height)
            g_error("“%s” falls from a height of %d to %d at a width of %d", markup, free_height, height, width);
    }
}

/* A box would otherwise have a natural height under its least. */
static void test_formulas_keep_their_height(void)
{
    static const char *const models[] = {"ricker", "hassell", "beddington", "plant-herbivore", "leslie"};
    guint count = 0;
    for (guint i = 0; i < G_N_ELEMENTS(models); i++) {
        g_autoptr(VtScenario) scenario = scenario_of(models[i], NULL);
        g_autoptr(VtStudy) study = vt_study_new(scenario, NULL);
        g_autoptr(GArray) steps = study->followed ? vt_working_details(study) : vt_working_summary(study);
        for (guint j = 0; j < steps->len; j++, count++)
            assert_height_is_kept(g_array_index(steps, VtStep, j).markup);
    }
    g_assert_cmpuint(count, >, 20);
}

static void test_headings_of_any_length(void)
{
    static const char *const headings[] = {"No", "Save your work?",
                                           "This heading is too long for one line of any message"};
    VtWindow *window = driver_open(scenario_of("ricker", NULL), 1280, 720);
    for (guint i = 0; i < G_N_ELEMENTS(headings); i++) {
        vt_dialog_complain(GTK_WINDOW(window), headings[i], "Body");
        wait_until(driver_find_window(ADW_TYPE_MESSAGE_DIALOG));
        GtkWidget *message = driver_find_window(ADW_TYPE_MESSAGE_DIALOG);
        driver_frame(message);
        g_assert_nonnull(driver_find(message, GTK_TYPE_LABEL, headings[i], 0));
        driver_click(driver_find(message, GTK_TYPE_BUTTON, "_Close", 0));
        wait_until(!driver_find_window(ADW_TYPE_MESSAGE_DIALOG));
    }
    driver_close(window);
}

static GtkWindow *show_alone(GtkWidget *child)
{
    GtkWindow *window = g_object_new(GTK_TYPE_WINDOW, "child", child, NULL);
    gtk_window_present(window);
    driver_focus(window);
    return window;
}

static void assert_freed_with(GtkWindow *window, gpointer widget)
{
    g_object_add_weak_pointer(widget, &widget);
    gtk_window_destroy(window);
    wait_until(widget == NULL);
}

static void test_empty_path_bar(void)
{
    /* The type is private, and comes with the chooser. */
    g_object_unref(g_object_ref_sink(gtk_file_chooser_widget_new(GTK_FILE_CHOOSER_ACTION_OPEN)));
    GtkWidget *bar = g_object_new(g_type_from_name("GtkPathBar"), NULL);
    assert_freed_with(show_alone(bar), bar);
}

static void test_scrolled_window_leaves_the_settings(void)
{
    GtkWidget *scroller = gtk_scrolled_window_new();
    assert_freed_with(show_alone(scroller), scroller);
    g_assert_cmpuint(g_signal_handler_find(gtk_settings_get_default(), G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, scroller),
                     ==, 0);
}

static void test_open_popover_is_freed(void)
{
    GtkWidget *popover = g_object_new(GTK_TYPE_POPOVER, "child", gtk_label_new("Open"), NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "popover", popover, NULL);
    GtkWindow *window = show_alone(button);
    gtk_menu_button_popup(GTK_MENU_BUTTON(button));
    driver_frame(popover);
    gtk_widget_hide(button);
    assert_freed_with(window, popover);
}

static void test_hidden_focus_is_freed(void)
{
    GtkWidget *button = gtk_button_new(), *inner = g_object_new(ADW_TYPE_BIN, "child", button, NULL);
    GtkWidget *outer = g_object_new(ADW_TYPE_BIN, "child", inner, NULL);
    GtkWindow *window = show_alone(g_object_new(ADW_TYPE_BIN, "child", outer, NULL));
    g_assert_true(gtk_widget_grab_focus(button));
    gtk_widget_hide(inner);
    gtk_widget_hide(outer);
    driver_frame(window);
    assert_freed_with(window, inner);
}

int main(int argc, char **argv)
{
    static const char *const choices[] = {"GSK_RENDERER", "GDK_DEBUG", "GDK_DISABLE"};
    for (guint i = 0; i < G_N_ELEMENTS(choices); i++)
        g_unsetenv(choices[i]);
    driver_init(&argc, &argv);
    g_test_add_func("/toolkit/renderer-stays-here", test_renderer_stays_here);
    g_test_add_func("/toolkit/sheets-follow-the-style", test_sheets_follow_the_style);
    g_test_add_func("/toolkit/headings-of-any-length", test_headings_of_any_length);
    g_test_add_func("/toolkit/formulas-keep-their-height", test_formulas_keep_their_height);
    g_test_add_func("/toolkit/empty-path-bar", test_empty_path_bar);
    g_test_add_func("/toolkit/scrolled-window-leaves-the-settings", test_scrolled_window_leaves_the_settings);
    g_test_add_func("/toolkit/open-popover-is-freed", test_open_popover_is_freed);
    g_test_add_func("/toolkit/hidden-focus-is-freed", test_hidden_focus_is_freed);
    return driver_finish(g_test_run());
}
