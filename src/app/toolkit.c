#include "app/toolkit.h"

#include "app/widgets.h"
#include "config.h"

/* Plots are rasterised by Cairo in any case, so starting OpenGL would only delay the first picture. */
static void prefer_cairo(void)
{
    if (g_getenv("GSK_RENDERER"))
        return;
    g_setenv("GSK_RENDERER", "cairo", TRUE);
    if (gtk_get_minor_version() < 16)
        g_setenv("GDK_DEBUG", "gl-disable", FALSE);
}

/* Where no desktop has chosen a font, GTK's fallback is small and unlike that of the plots. */
static void match_plot_font(void)
{
    g_autofree char *font = NULL;
    g_object_get(gtk_settings_get_default(), "gtk-font-name", &font, NULL);
    if (g_strcmp0(font, "Sans 10") == 0)
        g_object_set(gtk_settings_get_default(), "gtk-font-name", "Cantarell 11", NULL);
}

/* GTK 4.8 lets a hidden widget have the keyboard, and takes it away only after the frame. If two ancestors of that
 * widget are hidden or removed meanwhile, it never frees the first. */
static void drop_hidden_focus(GtkWindow *window)
{
    GtkWidget *focus = gtk_window_get_focus(window);
    if (focus && gtk_widget_get_mapped(GTK_WIDGET(window)) && !gtk_widget_get_mapped(focus))
        gtk_window_set_focus(window, NULL);
}

static void adopt_windows(GListModel *windows, guint first, guint removed, guint added)
{
    for (guint i = 0; i < added; i++) {
        g_autoptr(GtkWidget) window = g_list_model_get_item(windows, first + i);
        vt_widget_set_class(window, "opaque", !gdk_display_is_composited(gdk_display_get_default()));
        g_signal_connect(window, "notify::focus-widget", G_CALLBACK(drop_hidden_focus), NULL);
    }
}

/* Until a file chooser has its path, GTK 4.8 draws the two arrows of the path bar without placing them, and warns. It
 * shows them again as it places them. */
static gboolean on_realize(GSignalInvocationHint *hint, guint count, const GValue *arguments, gpointer data)
{
    GtkWidget *widget = g_value_get_object(arguments);
    GtkWidget *first = gtk_widget_get_first_child(widget), *last = gtk_widget_get_last_child(widget);
    if (g_str_equal(G_OBJECT_TYPE_NAME(widget), "GtkPathBar") && first && gtk_widget_get_next_sibling(first) == last) {
        gtk_widget_set_child_visible(first, FALSE);
        gtk_widget_set_child_visible(last, FALSE);
    }
    return TRUE;
}

/* GTK 4.8 leaves a scrolled window connected to the settings, which would call it after it is freed. */
static gboolean on_unrealize(GSignalInvocationHint *hint, guint count, const GValue *arguments, gpointer data)
{
    GtkWidget *widget = g_value_get_object(arguments);
    if (GTK_IS_SCROLLED_WINDOW(widget))
        g_signal_handlers_disconnect_by_data(gtk_widget_get_settings(widget), widget);
    return TRUE;
}

/* A popover that leaves the screen with its parent keeps its grab, and so is never freed. */
static gboolean on_unmap(GSignalInvocationHint *hint, guint count, const GValue *arguments, gpointer data)
{
    GtkWidget *widget = g_value_get_object(arguments);
    GtkRoot *root = gtk_widget_get_root(widget);
    if (GTK_IS_WINDOW(root) && gtk_root_get_focus(root) == widget)
        drop_hidden_focus(GTK_WINDOW(root));
    if (GTK_IS_POPOVER(widget))
        gtk_widget_hide(widget);
    return TRUE;
}

gboolean vt_toolkit_start(void)
{
    prefer_cairo();
    if (!gtk_init_check())
        return FALSE;
    gtk_window_set_default_icon_name(VT_APP_ID);
    match_plot_font();
    g_signal_connect(gtk_window_get_toplevels(), "items-changed", G_CALLBACK(adopt_windows), NULL);
    g_type_class_ref(GTK_TYPE_WIDGET);
    g_signal_add_emission_hook(g_signal_lookup("realize", GTK_TYPE_WIDGET), 0, on_realize, NULL, NULL);
    g_signal_add_emission_hook(g_signal_lookup("unrealize", GTK_TYPE_WIDGET), 0, on_unrealize, NULL, NULL);
    g_signal_add_emission_hook(g_signal_lookup("unmap", GTK_TYPE_WIDGET), 0, on_unmap, NULL, NULL);
    return TRUE;
}
