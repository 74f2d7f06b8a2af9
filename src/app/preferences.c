#include "app/preferences.h"

#include "app/toolkit/screens.h"
#include "app/toolkit/settings.h"
#include "app/toolkit/widgets.h"

/* Each choice of a list has a name on screen and an id in the settings. The list is named after its key. */
static void on_chosen(GtkDropDown *list)
{
    GtkStringList *ids = g_object_get_data(G_OBJECT(list), "ids");
    g_settings_set_string(vt_settings(), gtk_widget_get_name(GTK_WIDGET(list)),
                          gtk_string_list_get_string(ids, gtk_drop_down_get_selected(list)));
}

/* Takes `ids` and `names`. */
static void fill_list(GtkBuilder *builder, const char *key, GtkStringList *ids, GtkStringList *names)
{
    GtkDropDown *list = GTK_DROP_DOWN(gtk_builder_get_object(builder, key));
    g_autofree char *chosen = g_settings_get_string(vt_settings(), key);
    gtk_widget_set_name(GTK_WIDGET(list), key);
    gtk_drop_down_set_model(list, G_LIST_MODEL(names));
    for (guint i = 0; gtk_string_list_get_string(ids, i); i++)
        if (g_str_equal(gtk_string_list_get_string(ids, i), chosen))
            gtk_drop_down_set_selected(list, i);
    g_object_set_data_full(G_OBJECT(list), "ids", ids, g_object_unref);
    g_signal_connect(list, "notify::selected", G_CALLBACK(on_chosen), NULL);
    g_object_unref(names);
}

static void list_monitors(GtkBuilder *builder)
{
    GListModel *monitors = gdk_display_get_monitors(gdk_display_get_default());
    GtkStringList *ids = gtk_string_list_new((const char *[]){"", NULL}),
                  *names = gtk_string_list_new((const char *[]){_("The window’s own screen"), NULL});
    for (guint i = 0; i < g_list_model_get_n_items(monitors); i++) {
        g_autoptr(GdkMonitor) monitor = g_list_model_get_item(monitors, i);
        GdkRectangle size;
        gdk_monitor_get_geometry(monitor, &size);
        gtk_string_list_append(ids, vt_screen_id(monitor));
        gtk_string_list_take(names, g_strdup_printf("%s (%d × %d)", vt_screen_id(monitor), size.width, size.height));
    }
    fill_list(builder, "present-monitor", ids, names);
}

void vt_preferences_open(GtkWindow *parent)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(VT_RESOURCE("preferences.ui"));
    GtkWindow *window = GTK_WINDOW(gtk_builder_get_object(builder, "preferences"));
    /* A language is named in its own words, for whoever cannot read the present one. */
    fill_list(builder, "language", gtk_string_list_new((const char *[]){"", "en", "fr", NULL}),
              gtk_string_list_new((const char *[]){_("The system’s"), "English", "Français", NULL}));
    list_monitors(builder);
    vt_window_close_on_escape(window);
    gtk_window_set_transient_for(window, parent);
    gtk_window_present(window);
}
