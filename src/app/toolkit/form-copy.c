#include "app/toolkit/form-copy.h"

enum { DELAY_MS = 700 };
static const char GROUP[] = "Form";

/* The property that holds a control's value. */
typedef struct {
    char *key;
    GObject *object;
    const char *property;
} Watched;

struct VtFormCopy {
    GArray *watched;
    VtFormChanged changed;
    gpointer data;
    guint delay;
};

static GType type_of(const Watched *watched)
{
    return g_object_class_find_property(G_OBJECT_GET_CLASS(watched->object), watched->property)->value_type;
}

static gboolean on_pause(gpointer data)
{
    VtFormCopy *copy = data;
    g_autoptr(GKeyFile) draft = g_key_file_new();
    for (guint i = 0; i < copy->watched->len; i++) {
        const Watched *watched = &g_array_index(copy->watched, Watched, i);
        g_auto(GValue) value = G_VALUE_INIT;
        g_value_init(&value, type_of(watched) == G_TYPE_STRING ? G_TYPE_STRING : G_TYPE_INT);
        g_object_get_property(watched->object, watched->property, &value);
        if (G_VALUE_HOLDS_STRING(&value))
            g_key_file_set_string(draft, GROUP, watched->key, g_value_get_string(&value));
        else
            g_key_file_set_integer(draft, GROUP, watched->key, g_value_get_int(&value));
    }
    copy->delay = 0;
    copy->changed(draft, copy->data);
    return G_SOURCE_REMOVE;
}

static void on_edited(VtFormCopy *copy)
{
    if (!copy->delay)
        copy->delay = g_timeout_add(DELAY_MS, on_pause, copy);
}

void vt_form_copy_watch(VtFormCopy *copy, VtFormControl control)
{
    gpointer widget = control.widget;
    Watched watched = {
        .key = g_strdup(control.key),
        .object = g_object_ref(GTK_IS_TEXT_VIEW(widget) ? (gpointer)gtk_text_view_get_buffer(widget) : widget),
        .property = GTK_IS_CHECK_BUTTON(widget) ? "active"
                    : GTK_IS_DROP_DOWN(widget)  ? "selected"
                                                : "text",
    };
    g_autofree char *signal =
        type_of(&watched) == G_TYPE_STRING ? g_strdup("changed") : g_strconcat("notify::", watched.property, NULL);
    g_signal_connect_swapped(watched.object, signal, G_CALLBACK(on_edited), copy);
    g_array_append_val(copy->watched, watched);
}

void vt_form_copy_restore(VtFormCopy *copy, GKeyFile *draft)
{
    for (guint i = 0; i < copy->watched->len; i++) {
        const Watched *watched = &g_array_index(copy->watched, Watched, i);
        g_autofree char *text = g_key_file_get_string(draft, GROUP, watched->key, NULL);
        if (text && type_of(watched) == G_TYPE_STRING)
            g_object_set(watched->object, watched->property, text, NULL);
        else if (text)
            g_object_set(watched->object, watched->property, g_key_file_get_integer(draft, GROUP, watched->key, NULL),
                         NULL);
    }
    on_edited(copy);
}

VtFormCopy *vt_form_copy_new(VtFormChanged changed, gpointer data)
{
    VtFormCopy copy = {.watched = g_array_new(FALSE, FALSE, sizeof(Watched)), .changed = changed, .data = data};
    return g_memdup2(&copy, sizeof copy);
}

void vt_form_copy_free(VtFormCopy *copy)
{
    for (guint i = 0; i < copy->watched->len; i++) {
        Watched *watched = &g_array_index(copy->watched, Watched, i);
        g_signal_handlers_disconnect_by_data(watched->object, copy);
        g_object_unref(watched->object);
        g_free(watched->key);
    }
    g_clear_handle_id(&copy->delay, g_source_remove);
    g_array_unref(copy->watched);
    g_free(copy);
}
