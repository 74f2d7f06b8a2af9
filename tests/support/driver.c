#include "support/driver.h"

#include "app/application.h"
#include "app/toolkit/settings.h"

#include <gdk/x11/gdkx.h>

static AdwApplication *application;

/* With no session bus, GTK warns of services that it cannot reach. */
static gboolean is_fatal(const char *domain, GLogLevelFlags level, const char *message, gpointer data)
{
    return level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL) || !(strstr(message, "bus") || strstr(message, "Bus"));
}

/* Locates a widget that is drawn before it is placed, or whose sizes disagree. */
static GLogWriterOutput write_log(GLogLevelFlags level, const GLogField *fields, gsize count, gpointer data)
{
    for (gsize i = 0; i < count; i++) {
        const char *message = g_str_equal(fields[i].key, "MESSAGE") ? fields[i].value : "";
        if (!g_regex_match_simple("^(Trying to \\w+ \\w+ 0x|\\w+ 0x.* reported min)", message, 0, 0))
            continue;
        GtkWidget *widget = (gpointer)g_ascii_strtoull(strstr(message, " 0x") + 1, NULL, 16);
        for (; widget; widget = gtk_widget_get_parent(widget))
            g_printerr("%s < ", G_OBJECT_TYPE_NAME(widget));
    }
    return g_log_writer_default(level, fields, count, data);
}

/* Every widget that has been on the screen and is not yet freed. */
static GHashTable *living;

static void forget_widget(gpointer data, GObject *widget)
{
    g_hash_table_remove(living, widget);
}

static gboolean note_widget(GSignalInvocationHint *hint, guint count, const GValue *arguments, gpointer data)
{
    GObject *widget = g_value_get_object(arguments);
    if (g_hash_table_add(living, widget))
        g_object_weak_ref(widget, forget_widget, NULL);
    return TRUE;
}

/* One that is left, or NULL. GTK keeps one window for all tooltips. */
static GtkWidget *find_left_widget(void)
{
    GHashTableIter all;
    g_hash_table_iter_init(&all, living);
    for (GtkWidget *widget; g_hash_table_iter_next(&all, (gpointer *)&widget, NULL);)
        if (!gtk_widget_get_parent(widget) && !g_str_equal(G_OBJECT_TYPE_NAME(widget), "GtkTooltipWindow"))
            return widget;
    return NULL;
}

/* A timer or a file operation may hold a widget for a moment after its window has gone. */
static void assert_widgets_freed(void)
{
    for (guint waited = 0; find_left_widget(); waited += 5) {
        if (waited > 20000)
            g_error("A %s has outlived the last window", G_OBJECT_TYPE_NAME(find_left_widget()));
        driver_spin(5);
    }
}

void driver_init(int *argc, char ***argv)
{
    static const char *const apart[][2] = {{"DBUS_SESSION_BUS_ADDRESS", "disabled:"},
                                           {"GSETTINGS_BACKEND", "memory"},
                                           {"GTK_A11Y", "none"},
                                           {"GTK_USE_PORTAL", "0"},
                                           {"GIO_USE_VFS", "local"},
                                           {"GIO_USE_VOLUME_MONITOR", "unix"},
                                           {"GDK_BACKEND", "x11"}};
    for (guint i = 0; i < G_N_ELEMENTS(apart); i++)
        g_setenv(apart[i][0], apart[i][1], TRUE);
    support_init(argc, argv);
    g_test_log_set_fatal_handler(is_fatal, NULL);

    g_log_set_always_fatal(G_LOG_FATAL_MASK | G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING | G_LOG_LEVEL_MESSAGE);
    g_log_set_writer_func(write_log, NULL, NULL);
    application = vt_application_new();
    living = g_hash_table_new(NULL, NULL);
    g_signal_add_emission_hook(g_signal_lookup("realize", GTK_TYPE_WIDGET), 0, note_widget, NULL, NULL);
    g_assert_true(g_application_register(G_APPLICATION(application), NULL, NULL));
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-cursor-blink", FALSE, NULL);
}

int driver_finish(int status)
{
    vt_workers_drain();

    return status;
}

static gboolean raise_flag(gpointer flag)
{
    *(gboolean *)flag = TRUE;
    return G_SOURCE_REMOVE;
}

void driver_spin(guint milliseconds)
{
    gboolean over = FALSE;
    g_timeout_add(milliseconds, raise_flag, &over);
    while (!over)
        g_main_context_iteration(NULL, TRUE);
}

static void on_exited(GObject *process, GAsyncResult *result, gpointer flag)
{
    g_assert_true(g_subprocess_wait_check_finish(G_SUBPROCESS(process), result, NULL));
    raise_flag(flag);
}

void driver_frame(gpointer widget)
{
    GdkFrameClock *clock = gtk_widget_get_frame_clock(widget);
    gint64 before = gdk_frame_clock_get_frame_counter(clock);
    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_UPDATE);
    wait_until(gdk_frame_clock_get_frame_counter(clock) > before);
}

void xdotool(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments), *line = g_strconcat("xdotool ", words, NULL);
    va_end(arguments);
    g_auto(GStrv) argv = NULL;
    g_assert_true(g_shell_parse_argv(line, NULL, &argv, NULL));
    g_autoptr(GSubprocess) process = g_subprocess_newv((const char *const *)argv, G_SUBPROCESS_FLAGS_NONE, NULL);
    gboolean over = FALSE;
    g_subprocess_wait_check_async(process, NULL, on_exited, &over);
    wait_until(over);
    gdk_display_sync(gdk_display_get_default());
    driver_spin(40);
    while (g_main_context_iteration(NULL, FALSE) && XPending(gdk_x11_display_get_xdisplay(gdk_display_get_default())))
        continue;
}

static gulong id_of(gpointer widget)
{
    return gdk_x11_surface_get_xid(gtk_native_get_surface(gtk_widget_get_native(widget)));
}

void driver_focus(gpointer window)
{
    driver_frame(window);
    xdotool("windowfocus --sync %lu", id_of(window));
    wait_until(gtk_window_is_active(window));
}

void driver_point(gpointer widget, VtXY at)
{
    GtkNative *native = gtk_widget_get_native(widget);
    VtXY margin;
    driver_frame(widget);
    gtk_native_get_surface_transform(native, &margin.x, &margin.y);
    g_assert_true(gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), at.x, at.y, &at.x, &at.y));
    xdotool("mousemove --window %lu %ld %ld", id_of(widget), lround(at.x + margin.x), lround(at.y + margin.y));
    driver_frame(widget);
}

void driver_click(gpointer widget)
{
    g_assert_nonnull(widget);
    driver_frame(widget);
    driver_point(widget, (VtXY){gtk_widget_get_width(widget) / 2.0, gtk_widget_get_height(widget) / 2.0});
    xdotool("click 1");
}

void driver_drag(gpointer widget, VtXY from, VtXY to)
{
    driver_point(widget, from);
    xdotool("mousedown 1");
    for (int leg = 1; leg <= 3; leg++)
        driver_point(widget, vt_xy_between(from, to, leg / 3.0));
    xdotool("mouseup 1");
}

static gboolean is_called(GtkWidget *widget, const char *name)
{
    const char *label = GTK_IS_BUTTON(widget)  ? gtk_button_get_label(GTK_BUTTON(widget))
                        : GTK_IS_LABEL(widget) ? gtk_label_get_text(GTK_LABEL(widget))
                                               : NULL;
    return !name || g_str_equal(gtk_widget_get_name(widget), name) || g_strcmp0(label, name) == 0 ||
           g_strcmp0(gtk_widget_get_tooltip_text(widget), name) == 0;
}

static GtkWidget *search(GtkWidget *widget, GType type, const char *name, guint *skip)
{
    if (!gtk_widget_get_mapped(widget))
        return NULL;
    if (G_TYPE_CHECK_INSTANCE_TYPE(widget, type) && is_called(widget, name) && (*skip)-- == 0)
        return widget;
    GtkWidget *found = NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = search(child, type, name, skip);
    return found;
}

gpointer driver_find(gpointer root, GType type, const char *name, guint skip)
{
    return search(root, type, name, &skip);
}

gpointer driver_find_window(GType type)
{
    GListModel *windows = gtk_window_get_toplevels();
    for (guint i = 0; i < g_list_model_get_n_items(windows); i++) {
        g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i);
        if (G_TYPE_CHECK_INSTANCE_TYPE(window, type) && gtk_widget_get_mapped(window))
            return window;
    }
    return NULL;
}

static gboolean is_at_rest(VtWindow *window)
{
    driver_frame(window);
    VtCanvas *canvas;
    for (guint i = 0; (canvas = driver_find(window, VT_TYPE_CANVAS, NULL, i)); i++)
        if (!canvas->picture || canvas->tick || vt_panel_is_busy(canvas->panel))
            return FALSE;
    return vt_session_study(vt_window_session(window))->depth == VT_STUDY_REFINED;
}

void driver_settle(VtWindow *window)
{
    wait_until(is_at_rest(window) && is_at_rest(window));
}

VtWindow *driver_open(VtScenario *scenario, int width, int height)
{
    g_settings_set_int(vt_settings(), "window-width", width);
    g_settings_set_int(vt_settings(), "window-height", height);
    xdotool("mousemove 1919 1079");
    vt_application_open(application, scenario, NULL, FALSE);
    wait_until(driver_find_window(VT_TYPE_WINDOW));
    VtWindow *window = driver_find_window(VT_TYPE_WINDOW);
    vt_scenario_unref(scenario);
    driver_settle(window);
    driver_focus(window);
    return window;
}

void driver_close(VtWindow *window)
{
    gpointer session = vt_window_session(window);
    g_object_add_weak_pointer(session, &session);
    gtk_window_destroy(GTK_WINDOW(window));
    wait_until(session == NULL);
    if (!driver_find_window(GTK_TYPE_WINDOW))
        assert_widgets_freed();
    /* The next window would otherwise take up the unsaved work. */
    g_autoptr(GPtrArray) abandoned = vt_recovery_adopt();
    for (guint i = 0; i < abandoned->len; i++) {
        vt_recovery_drop_all(abandoned->pdata[i]);
        vt_recovery_free(abandoned->pdata[i]);
    }
}

guint driver_picture(VtCanvas *canvas)
{
    gsize size =
        (gsize)cairo_image_surface_get_stride(canvas->picture) * cairo_image_surface_get_height(canvas->picture);
    g_autoptr(GBytes) bytes = g_bytes_new_static(cairo_image_surface_get_data(canvas->picture), size);
    return g_bytes_hash(bytes);
}

/* The chooser checks a typed name in the background, and may ignore an answer that comes first. */
static gboolean has_accepted(gboolean saves)
{
    GtkDialog *dialog = driver_find_window(GTK_TYPE_FILE_CHOOSER_DIALOG);
    if (!dialog)
        return TRUE;
    if (saves)
        driver_click(gtk_dialog_get_widget_for_response(dialog, GTK_RESPONSE_ACCEPT));
    else
        xdotool("key Return");
    for (guint i = 0; i < 200 && driver_find_window(GTK_TYPE_FILE_CHOOSER_DIALOG); i++)
        driver_spin(25);
    return FALSE;
}

void driver_choose_file(const char *path)
{
    wait_until(driver_find_window(GTK_TYPE_FILE_CHOOSER_DIALOG));
    GtkFileChooser *chooser = driver_find_window(GTK_TYPE_FILE_CHOOSER_DIALOG);
    driver_focus(chooser);
    gboolean saves = gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_SAVE;
    xdotool("key ctrl+%c", saves ? 'a' : 'l');
    /* Keys that come faster than a hand's would be mixed with what the chooser completes. */
    wait_until(GTK_IS_EDITABLE(gtk_root_get_focus(GTK_ROOT(chooser))));
    gtk_editable_set_text(GTK_EDITABLE(gtk_root_get_focus(GTK_ROOT(chooser))), path);
    driver_spin(300);
    wait_until(has_accepted(saves));
}

gboolean driver_negate(gboolean condition)
{
    return !condition;
}
