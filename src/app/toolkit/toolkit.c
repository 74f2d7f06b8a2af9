#include "app/toolkit/toolkit.h"

#include "app/toolkit/bundle.h"
#include "app/toolkit/environment.h"
#include "app/toolkit/widgets.h"
#include "config.h"

#include <gtksourceview/gtksource.h>

/* Plots are rasterised by Cairo in any case, so starting OpenGL would only delay the first picture. */
static gboolean open_display(void)
{
    gboolean cairo = !g_getenv("GSK_RENDERER"), recent = gtk_get_minor_version() >= 16;
    const char *variable = recent ? "GDK_DISABLE" : "GDK_DEBUG";
    if (cairo && !g_getenv(variable))
        vt_environment_lend(variable, recent ? "gl" : "gl-disable");
    /* The locale is chosen already, and may not be the environment's. */
    gtk_disable_setlocale();
    vt_bundle_load();
    gboolean opened = gtk_init_check();
    vt_environment_restore();
    /* GSK asks the display before it reads GSK_RENDERER, which the programs that this one starts would inherit. */
    if (opened && cairo)
        g_object_set_data(G_OBJECT(gdk_display_get_default()), "gsk-renderer", (gpointer) "cairo");
    return opened;
}

static void follow_style(AdwStyleManager *manager, GParamSpec *spec, GtkCssProvider *provider)
{
    if (adw_style_manager_get_dark(manager))
        gtk_css_provider_load_from_resource(provider, VT_RESOURCE("dark.css"));
    else
        gtk_css_provider_load_from_data(provider, "", 0);
}

/* libadwaita 1.9 warns of a style-dark.css, and GTK has media queries only from 4.20. */
static void add_dark_style(void)
{
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
    AdwStyleManager *manager = adw_style_manager_get_default();
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION + 1);
    g_signal_connect_object(manager, "notify::dark", G_CALLBACK(follow_style), provider, G_CONNECT_DEFAULT);
    follow_style(manager, NULL, provider);
}

/* Where no desktop has chosen a font, GTK's fallback is small and unlike that of the plots. */
static void match_plot_font(void)
{
    g_autofree char *font = NULL;
    g_object_get(gtk_settings_get_default(), "gtk-font-name", &font, NULL);
    if (g_strcmp0(font, "Sans 10") == 0)
        g_object_set(gtk_settings_get_default(), "gtk-font-name", "Cantarell 11", NULL);
}

/* GTK 4.8 to 4.22 lets a hidden widget have the keyboard, and takes it away only after the frame. If two ancestors of
 * that widget are hidden or removed meanwhile, it never frees the first. */
static void drop_hidden_focus(GtkWindow *window)
{
    GtkWidget *focus = gtk_window_get_focus(window);
    if (focus && gtk_widget_get_mapped(GTK_WIDGET(window)) && !gtk_widget_get_mapped(focus))
        gtk_window_set_focus(window, NULL);
}

/* libadwaita 1.7 has a message's heading in two sizes, and measures the large one in room that only the small one
 * fits, of which GTK warns. 1.2 has no small one. */
static void level_headings(GtkWidget *message)
{
    GObject *large = gtk_widget_get_template_child(message, ADW_TYPE_MESSAGE_DIALOG, "heading_label");
    GObject *small = gtk_widget_get_template_child(message, ADW_TYPE_MESSAGE_DIALOG, "heading_label_small");
    static const char *const properties[] = {"css-classes", "wrap", "wrap-mode", "max-width-chars", "justify"};
    for (guint i = 0; GTK_IS_LABEL(large) && GTK_IS_LABEL(small) && i < G_N_ELEMENTS(properties); i++)
        g_object_bind_property(small, properties[i], large, properties[i], G_BINDING_SYNC_CREATE);
}

static void adopt_windows(GListModel *windows, guint first, guint removed, guint added)
{
    for (guint i = 0; i < added; i++) {
        g_autoptr(GtkWidget) window = g_list_model_get_item(windows, first + i);
        vt_widget_set_class(window, "opaque", !gdk_display_is_composited(gdk_display_get_default()));
        if (ADW_IS_MESSAGE_DIALOG(window) && adw_get_minor_version() < 8)
            level_headings(window);
        g_signal_connect(window, "notify::focus-widget", G_CALLBACK(drop_hidden_focus), NULL);
    }
}

/* Until a file chooser has its path, GTK 4.8 draws the two arrows of the path bar without placing them, and warns. It
 * shows them again as it places them. */
static gboolean hide_path_arrows(GSignalInvocationHint *hint, guint count, const GValue *arguments, gpointer data)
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
static gboolean disconnect_scroller(GSignalInvocationHint *hint, guint count, const GValue *arguments, gpointer data)
{
    GtkWidget *widget = g_value_get_object(arguments);
    if (GTK_IS_SCROLLED_WINDOW(widget))
        g_signal_handlers_disconnect_by_data(gtk_widget_get_settings(widget), widget);
    return TRUE;
}

/* In GTK 4.8, a popover that leaves the screen with its parent keeps its grab, and so is never freed. */
static gboolean close_popover(GSignalInvocationHint *hint, guint count, const GValue *arguments, gpointer data)
{
    GtkWidget *widget = g_value_get_object(arguments);
    if (GTK_IS_POPOVER(widget))
        gtk_widget_hide(widget);
    return TRUE;
}

static gboolean check_focus(GSignalInvocationHint *hint, guint count, const GValue *arguments, gpointer data)
{
    GtkWidget *widget = g_value_get_object(arguments);
    GtkRoot *root = gtk_widget_get_root(widget);
    if (GTK_IS_WINDOW(root) && gtk_root_get_focus(root) == widget)
        drop_hidden_focus(GTK_WINDOW(root));
    return TRUE;
}

/* Each mend has a case in tests/app/toolkit.c, which tells whether a version needs it. */
static void add_mends(void)
{
    static const struct {
        const char *signal;
        GSignalEmissionHook hook;
        guint needless_from; /* the first minor version of GTK that was seen to do without it */
    } mends[] = {
        {"realize", hide_path_arrows, 18},
        {"unrealize", disconnect_scroller, 18},
        {"unmap", check_focus, G_MAXUINT},
        {"unmap", close_popover, 18},
    };
    g_type_class_ref(GTK_TYPE_WIDGET);
    for (guint i = 0; i < G_N_ELEMENTS(mends); i++)
        if (gtk_get_minor_version() < mends[i].needless_from)
            g_signal_add_emission_hook(g_signal_lookup(mends[i].signal, GTK_TYPE_WIDGET), 0, mends[i].hook, NULL, NULL);
    g_signal_connect(gtk_window_get_toplevels(), "items-changed", G_CALLBACK(adopt_windows), NULL);
}

gboolean vt_toolkit_start(void)
{
    if (!open_display())
        return FALSE;
    adw_init();
    gtk_source_init();
    vt_bundle_bind_translations();
    /* Another theme may lack an icon, and only this one is in the folder. */
    if (vt_bundle_folder())
        g_object_set(gtk_settings_get_default(), "gtk-icon-theme-name", "Adwaita", NULL);
    add_dark_style();
    gtk_window_set_default_icon_name(VT_APP_ID);
    match_plot_font();
    add_mends();
    return TRUE;
}
