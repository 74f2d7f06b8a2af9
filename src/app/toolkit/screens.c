#include "app/toolkit/screens.h"

#include "app/toolkit/settings.h"

#include <glib/gi18n.h>
#ifdef GDK_WINDOWING_X11
#include <gdk/x11/gdkx.h>
#endif

enum { STIR_SECONDS = 20 };

const char *vt_screen_id(GdkMonitor *monitor)
{
    const char *id =
        gdk_monitor_get_connector(monitor) ? gdk_monitor_get_connector(monitor) : gdk_monitor_get_model(monitor);
    return id ? id : "?";
}

void vt_screens_fill_chosen(GtkWindow *window)
{
    GListModel *monitors = gdk_display_get_monitors(gdk_display_get_default());
    g_autofree char *chosen = g_settings_get_string(vt_settings(), "present-monitor");
    for (guint i = 0; i < g_list_model_get_n_items(monitors); i++) {
        g_autoptr(GdkMonitor) monitor = g_list_model_get_item(monitors, i);
        if (g_str_equal(vt_screen_id(monitor), chosen)) {
            gtk_window_fullscreen_on_monitor(window, monitor);
            return;
        }
    }
    gtk_window_fullscreen(window);
}

void vt_screens_fill_next(GtkWindow *window)
{
    GdkDisplay *display = gdk_display_get_default();
    GListModel *monitors = gdk_display_get_monitors(display);
    GdkMonitor *own = gdk_display_get_monitor_at_surface(display, gtk_native_get_surface(GTK_NATIVE(window)));
    for (guint i = 0, count = g_list_model_get_n_items(monitors); i < count; i++) {
        g_autoptr(GdkMonitor) monitor = g_list_model_get_item(monitors, i),
                              next = g_list_model_get_item(monitors, (i + 1) % count);
        if (monitor == own)
            g_settings_set_string(vt_settings(), "present-monitor", vt_screen_id(next));
    }
    vt_screens_fill_chosen(window);
}

struct VtWakefulness {
    GtkApplication *application;
    guint cookie, timer;
};

/* Without a session manager, nothing on X11 hears GTK's request. */
static gboolean stir(gpointer data)
{
#ifdef GDK_WINDOWING_X11
    if (GDK_IS_X11_DISPLAY(gdk_display_get_default()))
        XResetScreenSaver(gdk_x11_display_get_xdisplay(gdk_display_get_default()));
#endif
    return G_SOURCE_CONTINUE;
}

VtWakefulness *vt_wakefulness_new(GtkWindow *window)
{
    GtkApplication *application = g_object_ref(gtk_window_get_application(window));
    VtWakefulness wakefulness = {
        .application = application,
        .cookie = gtk_application_inhibit(application, window, GTK_APPLICATION_INHIBIT_IDLE, _("Presenting")),
        .timer = g_timeout_add_seconds(STIR_SECONDS, stir, NULL)};
    return g_memdup2(&wakefulness, sizeof wakefulness);
}

void vt_wakefulness_free(VtWakefulness *wakefulness)
{
    if (wakefulness->cookie)
        gtk_application_uninhibit(wakefulness->application, wakefulness->cookie);
    g_source_remove(wakefulness->timer);
    g_object_unref(wakefulness->application);
    g_free(wakefulness);
}
