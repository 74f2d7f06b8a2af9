#include "app/export-dialog.h"

#include "app/application.h"
#include "app/dialogs.h"
#include "views/sheet.h"
#include "views/words.h"

#include <math.h>

enum { PREVIEW_WIDTH = 480, PREVIEW_HEIGHT = 340 };

struct _VtExportDialog {
    AdwWindow parent;
    GtkDropDown *content, *format, *theme;
    GtkSpinButton *width, *height, *dpi;
    GtkCheckButton *caption, *embed, *embed_data;
    GtkPicture *preview;
    GtkLabel *paper;
    const VtScenario *scenario;
    VtStudy *study;
    VtCursor cursor;
    guint pending;
};
G_DEFINE_FINAL_TYPE(VtExportDialog, vt_export_dialog, ADW_TYPE_WINDOW)

static VtSheet sheet_of(VtExportDialog *self)
{
    static const char *const themes[] = {"light", "dark", "projector", "print"};
    guint content = gtk_drop_down_get_selected(self->content);
    return (VtSheet){self->scenario,
                     self->study,
                     content ? content - 1 : 0,
                     content ? 1 : VT_MAIN_VIEWS,
                     vt_theme_find(themes[gtk_drop_down_get_selected(self->theme)]),
                     gtk_check_button_get_active(self->caption),
                     self->cursor};
}

static VtPage page_of(VtExportDialog *self)
{
    return (VtPage){gtk_drop_down_get_selected(self->format), gtk_spin_button_get_value_as_int(self->width),
                    gtk_spin_button_get_value_as_int(self->height), gtk_spin_button_get_value(self->dpi)};
}

static gboolean draw_preview(gpointer data)
{
    const double centimetres_per_inch = 2.54;
    VtExportDialog *self = data;
    VtPage page = page_of(self);
    VtSheet sheet = sheet_of(self);
    double scale = fmin((double)PREVIEW_WIDTH / page.width, (double)PREVIEW_HEIGHT / page.height);
    int width = (int)ceil(page.width * scale), height = (int)ceil(page.height * scale);
    cairo_surface_t *image = vt_image_draw(width, height, 2, FALSE, vt_sheet_draw, &sheet);
    gsize stride = (gsize)cairo_image_surface_get_stride(image);
    g_autoptr(GBytes) pixels = g_bytes_new_with_free_func(
        cairo_image_surface_get_data(image), stride * 2 * (gsize)height, (GDestroyNotify)cairo_surface_destroy, image);
    g_autoptr(GdkTexture) texture = gdk_memory_texture_new(2 * width, 2 * height, GDK_MEMORY_DEFAULT, pixels, stride);
    gtk_picture_set_paintable(self->preview, GDK_PAINTABLE(texture));
    g_autofree char *paper =
        g_strdup_printf(_("On paper: %s × %s cm"), vt_format(page.width / page.dpi * centimetres_per_inch, 3).text,
                        vt_format(page.height / page.dpi * centimetres_per_inch, 3).text);
    gtk_label_set_text(self->paper, paper);
    self->pending = 0;
    return G_SOURCE_REMOVE;
}

static void on_changed(VtExportDialog *self)
{
    if (!self->pending && self->study)
        self->pending = g_idle_add(draw_preview, self);
}

static void write_figure(const char *path, gpointer data)
{
    VtExportDialog *self = data;
    if (!path || !self->study)
        return;
    VtPage page = page_of(self);
    VtSheet sheet = sheet_of(self);
    g_autoptr(GError) error = NULL;
    g_autofree char *whole = vt_dialog_complete_name(
        path, vt_page_set_format(&page, path, NULL) ? "" : vt_format_extension(page.format), &error);
    VtCarry carry = !gtk_check_button_get_active(self->embed)       ? VT_CARRY_NOTHING
                    : gtk_check_button_get_active(self->embed_data) ? VT_CARRY_DATA_TOO
                                                                    : VT_CARRY_MODEL;
    if (!whole || !vt_sheet_export(&sheet, page, carry, whole, &error)) {
        vt_dialog_complain(data, _("The figure was not exported"), error->message);
        return;
    }
    g_autofree char *name = g_filename_display_basename(whole), *message = g_strdup_printf(_("Exported “%s”"), name);
    gtk_widget_activate_action(GTK_WIDGET(gtk_window_get_transient_for(data)), "win.toast", "s", message);
    gtk_window_destroy(data);
}

static void on_export(VtExportDialog *self)
{
    gtk_spin_button_update(self->width);
    gtk_spin_button_update(self->height);
    gtk_spin_button_update(self->dpi);
    const VtModel *model = self->scenario->model;
    VtSheet sheet = sheet_of(self);
    g_autofree char *name =
        g_strconcat(model->id ? model->id : vt_words_model_title(model), sheet.count == 1 ? "-" : "",
                    sheet.count == 1 ? self->scenario->panels[sheet.first].view : "",
                    vt_format_extension(page_of(self).format), NULL);
    vt_dialog_save(GTK_WINDOW(self), _("Export a figure"), name, write_figure, self);
}

static void dispose(GObject *object)
{
    VtExportDialog *self = VT_EXPORT_DIALOG(object);
    g_clear_handle_id(&self->pending, g_source_remove);
    g_clear_pointer(&self->study, vt_study_free);
    g_clear_pointer(&self->scenario, vt_scenario_unref);
    G_OBJECT_CLASS(vt_export_dialog_parent_class)->dispose(object);
}

static void vt_export_dialog_class_init(VtExportDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, VT_RESOURCE("export-dialog.ui"));
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, content);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, format);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, theme);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, width);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, height);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, dpi);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, caption);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, embed);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, embed_data);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, preview);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, paper);
    gtk_widget_class_bind_template_callback(widget_class, on_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_export);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void vt_export_dialog_init(VtExportDialog *self)
{
    GSettings *settings = vt_application_settings();
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_spin_button_set_range(self->width, VT_LEAST_FIGURE_SIDE, VT_LIMIT_FIGURE_SIDE);
    gtk_spin_button_set_range(self->height, VT_LEAST_FIGURE_SIDE, VT_LIMIT_FIGURE_SIDE);
    gtk_spin_button_set_range(self->dpi, 1, VT_LIMIT_DPI);
    GSettingsBindFlags flags = G_SETTINGS_BIND_GET | G_SETTINGS_BIND_SET | G_SETTINGS_BIND_NO_SENSITIVITY;
    g_settings_bind(settings, "export-format", self->format, "selected", flags);
    g_settings_bind(settings, "export-theme", self->theme, "selected", flags);
    g_settings_bind(settings, "export-width", self->width, "value", flags);
    g_settings_bind(settings, "export-height", self->height, "value", flags);
    g_settings_bind(settings, "export-dpi", self->dpi, "value", flags);
    g_settings_bind(settings, "export-document", self->embed, "active", flags);
    g_settings_bind(settings, "export-caption", self->caption, "active", flags);
}

void vt_export_dialog_open(GtkWindow *parent, VtSession *session, int panel)
{
    VtExportDialog *self = g_object_new(VT_TYPE_EXPORT_DIALOG, "transient-for", parent, NULL);
    self->scenario = vt_scenario_ref(vt_session_scenario(session));
    self->cursor = (VtCursor){vt_session_cursor(session).shown, -1};
    self->study = vt_study_new(self->scenario, vt_session_study(session));
    vt_study_deepen_now(self->study);

    g_autoptr(GtkStringList) contents = gtk_string_list_new((const char *[]){_("All panels"), NULL});
    for (guint i = 0; i < VT_MAIN_VIEWS; i++)
        gtk_string_list_append(contents, vt_view_find(self->scenario->panels[i].view)->title(self->scenario->model));
    gtk_drop_down_set_model(self->content, G_LIST_MODEL(contents));
    gtk_drop_down_set_selected(self->content, (guint)(panel + 1));
    gtk_widget_set_visible(GTK_WIDGET(self->embed_data), self->scenario->data != NULL);
    on_changed(self);
    gtk_window_present(GTK_WINDOW(self));
    gtk_widget_grab_focus(gtk_window_get_default_widget(GTK_WINDOW(self)));
}
