#include "app/dialogs.h"

#include "config.h"

typedef struct {
    GtkWindow *parent;
    VtPathChosen chosen;
} Request;

/* Each dialog opens where the last one left off. */
static GFile *last_folder;

static void on_file_chosen(GtkNativeDialog *dialog, int response, Request *request)
{
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog)) : NULL;
    g_autofree char *path = file ? g_file_get_path(file) : NULL;
    if (path) {
        g_clear_object(&last_folder);
        last_folder = g_file_get_parent(file);
        request->chosen(request->parent, path);
    } else if (file) {
        vt_dialog_complain(request->parent, _("This place cannot be used"), _("Choose a folder on this computer."));
    }
    g_object_unref(request->parent);
    g_free(request);
    g_object_unref(dialog);
}

static GtkFileChooser *new_chooser(GtkWindow *parent, const char *title, GtkFileChooserAction action,
                                   VtPathChosen chosen)
{
    GtkFileChooserNative *dialog = gtk_file_chooser_native_new(title, parent, action, NULL, NULL);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    if (last_folder)
        gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog), last_folder, NULL);
    Request request = {g_object_ref(parent), chosen};
    g_signal_connect(dialog, "response", G_CALLBACK(on_file_chosen), g_memdup2(&request, sizeof request));
    return GTK_FILE_CHOOSER(dialog);
}

void vt_dialog_save(GtkWindow *parent, const char *title, const char *suggested_name, VtPathChosen chosen)
{
    GtkFileChooser *chooser = new_chooser(parent, title, GTK_FILE_CHOOSER_ACTION_SAVE, chosen);
    g_autofree char *name = g_strdelimit(g_strdup(suggested_name), "/", '-');
    gtk_file_chooser_set_current_name(chooser, name);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

void vt_dialog_complain(GtkWindow *parent, const char *heading, const char *body)
{
    GtkWidget *dialog = adw_message_dialog_new(parent, heading, body);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
    gtk_window_present(GTK_WINDOW(dialog));
}

void vt_dialog_about(GtkWindow *parent)
{
    adw_show_about_window(parent, "application-name", "Voltine", "application-icon", VT_APP_ID, "version", VT_VERSION,
                          "comments", _("Explore populations that change one generation at a time"), "developer-name",
                          _("The Voltine developers"), "license-type", GTK_LICENSE_GPL_3_0, NULL);
}

void vt_dialog_shortcuts(GtkWindow *parent)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(VT_RESOURCE("shortcuts.ui"));
    GtkWindow *window = GTK_WINDOW(gtk_builder_get_object(builder, "shortcuts"));
    gtk_window_set_transient_for(window, parent);
    gtk_window_present(window);
}
