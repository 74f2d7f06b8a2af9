#include "app/export-dialog.h"

#include "app/dialogs.h"
#include "app/settings.h"
#include "model/name.h"
#include "views/animation.h"
#include "views/words.h"

#include <math.h>

enum { PREVIEW_WIDTH = 480, PREVIEW_HEIGHT = 340, COPY_WIDTH = 1920, COPY_HEIGHT = 1200, MOST_SWEPT = 40 };

/* In the order of their list: a slide of 16:9, the 16 cm of a page's text, and a journal's column of 8.5 cm. */
static const VtPage SIZES[] = {{.width = 1920, .height = 1080, .dpi = 144},
                               {.width = 1890, .height = 1260, .dpi = 300},
                               {.width = 1000, .height = 750, .dpi = 300}};

struct _VtExportDialog {
    AdwWindow parent;
    GtkDropDown *content, *format, *motion, *size, *theme;
    GtkGrid *rows;
    GtkEditable *heading;
    GtkWidget *settings, *confirm;
    GtkProgressBar *progress;
    GtkSpinButton *width, *height, *dpi;
    GtkCheckButton *caption, *blank, *transparent, *embed, *embed_data;
    GtkPicture *preview;
    GtkLabel *paper;
    VtSession *session;
    const VtScenario *scenario;
    VtStudy *study;
    VtWorker *worker;
    VtCursor cursor;
    guint shown; /* how many panels the whole sheet has */
    guint pending, animating;
    gboolean refreshing;
    VtAnimation *animation;
    char *path; /* of the animation */
};
G_DEFINE_FINAL_TYPE(VtExportDialog, vt_export_dialog, ADW_TYPE_WINDOW)

static VtSheet sheet_of(VtExportDialog *self)
{
    static const char *const themes[] = {"light", "dark", "projector", "print"};
    guint content = gtk_drop_down_get_selected(self->content);
    return (VtSheet){self->scenario,
                     self->study,
                     content ? content - 1 : 0,
                     content ? 1 : self->shown,
                     vt_theme_find(themes[gtk_drop_down_get_selected(self->theme)]),
                     gtk_check_button_get_active(self->caption),
                     self->cursor,
                     *gtk_editable_get_text(self->heading) ? gtk_editable_get_text(self->heading) : NULL,
                     gtk_check_button_get_active(self->transparent)};
}

static VtPage page_of(VtExportDialog *self)
{
    return (VtPage){gtk_drop_down_get_selected(self->format), gtk_spin_button_get_value_as_int(self->width),
                    gtk_spin_button_get_value_as_int(self->height), gtk_spin_button_get_value(self->dpi)};
}

static void show_row(VtExportDialog *self, gpointer control, gboolean wanted)
{
    int row;
    gtk_grid_query_child(self->rows, control, NULL, &row, NULL, NULL);
    gtk_widget_set_sensitive(control, wanted);
    gtk_widget_set_sensitive(gtk_grid_get_child_at(self->rows, 0, row), wanted);
}

static void show_what_applies(VtExportDialog *self, VtPage page)
{
    gboolean drawn = page.format != VT_FORMAT_CSV, carries = page.format <= VT_FORMAT_SVG;
    gpointer of_drawings[] = {self->size, self->width, self->height, self->dpi, self->theme, self->heading};
    for (guint i = 0; i < G_N_ELEMENTS(of_drawings); i++)
        show_row(self, of_drawings[i], drawn);
    show_row(self, self->motion, page.format == VT_FORMAT_GIF);
    gtk_widget_set_sensitive(GTK_WIDGET(self->caption), drawn);
    gtk_widget_set_sensitive(GTK_WIDGET(self->blank), drawn);
    gtk_widget_set_sensitive(GTK_WIDGET(self->transparent), page.format <= VT_FORMAT_PDF);
    gtk_widget_set_sensitive(GTK_WIDGET(self->embed), carries);
    gtk_widget_set_sensitive(GTK_WIDGET(self->embed_data), carries && gtk_check_button_get_active(self->embed));
    guint size = 0;
    while (size < G_N_ELEMENTS(SIZES) &&
           (SIZES[size].width != page.width || SIZES[size].height != page.height || SIZES[size].dpi != page.dpi))
        size++;
    gtk_drop_down_set_selected(self->size, size);
    /* A map over parameters is the same in every generation. */
    const VtView *view = vt_view_find(self->scenario->panels[sheet_of(self).first].view);
    if (page.format == VT_FORMAT_GIF && sheet_of(self).count == 1 && view->work && !view->gradual &&
        !vt_scenario_is_spatial(self->scenario) && gtk_drop_down_get_selected(self->motion) == 0)
        gtk_drop_down_set_selected(self->motion, 1);
    /* A table holds the numbers of one panel. */
    if (!drawn && gtk_drop_down_get_selected(self->content) == 0)
        gtk_drop_down_set_selected(self->content, 1);
}

static gboolean draw_preview(gpointer data)
{
    const double centimetres_per_inch = 2.54;
    VtExportDialog *self = data;
    VtPage page = page_of(self);
    VtSheet sheet = sheet_of(self);
    double scale = fmin((double)PREVIEW_WIDTH / page.width, (double)PREVIEW_HEIGHT / page.height);
    g_autoptr(GdkTexture) texture =
        vt_texture_draw((int)ceil(page.width * scale), (int)ceil(page.height * scale), 2, vt_sheet_draw, &sheet);
    gtk_picture_set_paintable(self->preview, GDK_PAINTABLE(texture));
    g_autofree char *paper =
        g_strdup_printf(_("On paper: %s × %s cm"), vt_format(page.width / page.dpi * centimetres_per_inch, 3).text,
                        vt_format(page.height / page.dpi * centimetres_per_inch, 3).text);
    gtk_label_set_text(self->paper, page.format <= VT_FORMAT_PDF ? paper : "");
    self->pending = 0;
    return G_SOURCE_REMOVE;
}

static void on_changed(VtExportDialog *self)
{
    if (!self->study || self->refreshing)
        return;
    self->refreshing = TRUE;
    show_what_applies(self, page_of(self));
    self->refreshing = FALSE;
    if (self->scenario->staging.hidden != gtk_check_button_get_active(self->blank)) {
        VtScenario *draft = vt_scenario_copy(self->scenario);
        draft->staging.hidden = !draft->staging.hidden;
        vt_scenario_unref(self->scenario);
        self->scenario = draft;
    }
    if (!self->pending && self->study->deepened)
        self->pending = g_idle_add(draw_preview, self);
}

static void on_size_chosen(VtExportDialog *self)
{
    guint size = gtk_drop_down_get_selected(self->size);
    if (self->refreshing || !self->study || size >= G_N_ELEMENTS(SIZES))
        return;
    self->refreshing = TRUE;
    gtk_spin_button_set_value(self->width, SIZES[size].width);
    gtk_spin_button_set_value(self->height, SIZES[size].height);
    gtk_spin_button_set_value(self->dpi, SIZES[size].dpi);
    self->refreshing = FALSE;
    on_changed(self);
}

static void show_animating(VtExportDialog *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self->progress), self->animation != NULL);
    gtk_widget_set_sensitive(self->settings, !self->animation);
    gtk_widget_set_sensitive(self->confirm, !self->animation);
}

static void conclude(VtExportDialog *self, const char *path, const GError *error)
{
    if (error) {
        vt_dialog_complain(GTK_WINDOW(self), _("The figure was not exported"), error->message);
        return;
    }
    g_autofree char *name = g_filename_display_basename(path), *message = g_strdup_printf(_("Exported “%s”"), name);
    vt_session_tell(self->session, message);
    gtk_window_destroy(GTK_WINDOW(self));
}

/* Closing the dialog gives up, and nothing is written before the last frame. */
static gboolean animate(gpointer data)
{
    VtExportDialog *self = data;
    double done = vt_animation_advance(self->animation);
    gtk_progress_bar_set_fraction(self->progress, done);
    if (done < 1)
        return G_SOURCE_CONTINUE;
    g_autoptr(GError) error = NULL;
    g_autofree char *path = g_steal_pointer(&self->path);
    vt_animation_save(self->animation, path, &error);
    g_clear_pointer(&self->animation, vt_animation_free);
    self->animating = 0;
    show_animating(self);
    conclude(self, path, error);
    return G_SOURCE_REMOVE;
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
    if (whole && page.format == VT_FORMAT_GIF)
        self->animation = vt_animation_new(&sheet, page, (int)gtk_drop_down_get_selected(self->motion) - 1, &error);
    else if (whole)
        vt_sheet_export(&sheet, page, carry, whole, &error);
    if (!self->animation) {
        conclude(self, whole, error);
        return;
    }
    self->path = g_steal_pointer(&whole);
    self->animating = g_idle_add(animate, self);
    show_animating(self);
}

static void on_export(VtExportDialog *self)
{
    /* GTK's click comes a moment after Enter, even if the button has been disabled since. */
    if (self->animation)
        return;
    gtk_spin_button_update(self->width);
    gtk_spin_button_update(self->height);
    gtk_spin_button_update(self->dpi);
    const VtModel *model = self->scenario->model;
    VtSheet sheet = sheet_of(self);
    g_autofree char *name =
        g_strconcat(vt_words_model_title(model), sheet.count == 1 ? " - " : "",
                    sheet.count == 1 ? vt_view_find(self->scenario->panels[sheet.first].view)->title(model) : "",
                    vt_format_extension(page_of(self).format), NULL);
    vt_dialog_save(GTK_WINDOW(self), _("Export a figure"), name, write_figure, self);
}

static void dispose(GObject *object)
{
    VtExportDialog *self = VT_EXPORT_DIALOG(object);
    g_clear_handle_id(&self->pending, g_source_remove);
    g_clear_handle_id(&self->animating, g_source_remove);
    g_clear_pointer(&self->animation, vt_animation_free);
    g_clear_pointer(&self->path, g_free);
    g_clear_pointer(&self->worker, vt_worker_free);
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
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, motion);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, size);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, rows);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, heading);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, settings);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, confirm);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, progress);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, blank);
    gtk_widget_class_bind_template_child(widget_class, VtExportDialog, transparent);
    gtk_widget_class_bind_template_callback(widget_class, on_size_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_export);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void vt_export_dialog_init(VtExportDialog *self)
{
    GSettings *settings = vt_settings();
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

/* A large grid takes long, so the preview waits for it. */
static void receive_depth(gpointer result, gconstpointer input, gpointer data)
{
    VtExportDialog *self = data;
    vt_study_deepen(self->study, result);
    gtk_widget_set_sensitive(self->confirm, TRUE);
    on_changed(self);
}

static void list_motions(VtExportDialog *self)
{
    const VtModel *model = self->scenario->model;
    g_autoptr(GtkStringList) motions = gtk_string_list_new((const char *[]){_("The generations"), NULL});
    for (guint i = 0; i < MIN(model->n_sliders, MOST_SWEPT); i++) {
        g_autofree char *name = vt_name_display(model->sliders[i].name);
        gtk_string_list_take(motions, g_strdup_printf(_("A sweep of %s"), name));
    }
    gtk_drop_down_set_model(self->motion, G_LIST_MODEL(motions));
}

void vt_export_copy(GtkWindow *window, VtSession *session, VtPanelRange panels)
{
    VtSheet sheet = {vt_session_scenario(session),
                     vt_session_study(session),
                     panels.first,
                     panels.count,
                     vt_theme_find("light"),
                     TRUE,
                     {vt_session_cursor(session).shown, -1}};
    g_autoptr(GdkTexture) texture =
        vt_texture_draw(COPY_WIDTH, panels.count == 2 ? COPY_HEIGHT * 2 / 3 : COPY_HEIGHT, 1, vt_sheet_draw, &sheet);
    gdk_clipboard_set_texture(gtk_widget_get_clipboard(GTK_WIDGET(window)), texture);
    vt_session_tell(session, _("The figure is copied."));
}

void vt_export_dialog_open(GtkWindow *parent, VtSession *session, VtPanelRange panels)
{
    VtExportDialog *self = g_object_new(VT_TYPE_EXPORT_DIALOG, "transient-for", parent, NULL);
    self->session = session;
    self->scenario = vt_scenario_ref(vt_session_scenario(session));
    self->cursor = (VtCursor){vt_session_cursor(session).shown, -1};
    self->shown = self->scenario->staging.panels ? self->scenario->staging.panels : VT_MAIN_VIEWS;
    gtk_check_button_set_active(self->blank, self->scenario->staging.hidden);
    list_motions(self);
    self->study = vt_study_new(self->scenario, vt_session_study(session));
    self->worker = vt_worker_new(receive_depth, self);
    if (vt_scenario_is_spatial(self->scenario))
        vt_worker_request(self->worker, &vt_deepening, (gpointer)vt_scenario_ref(self->scenario));
    else
        vt_study_deepen_now(self->study);
    gtk_widget_set_sensitive(self->confirm, self->study->deepened);
    gtk_label_set_text(self->paper, _("The generations are being computed…"));

    g_autoptr(GtkStringList) contents = gtk_string_list_new((const char *[]){_("All panels"), NULL});
    for (guint i = 0; i < VT_MAIN_VIEWS; i++)
        gtk_string_list_append(contents, vt_view_find(self->scenario->panels[i].view)->title(self->scenario->model));
    gtk_drop_down_set_model(self->content, G_LIST_MODEL(contents));
    gtk_drop_down_set_selected(self->content, panels.count > 1 ? 0 : panels.first + 1);
    gtk_widget_set_visible(GTK_WIDGET(self->embed_data), self->scenario->data != NULL);
    on_changed(self);
    gtk_window_present(GTK_WINDOW(self));
    gtk_widget_grab_focus(gtk_window_get_default_widget(GTK_WINDOW(self)));
}
