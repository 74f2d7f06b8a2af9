#include "app/sidebar/sidebar.h"

#include "app/data/section.h"
#include "app/sidebar/card.h"
#include "app/sidebar/editor.h"
#include "app/sidebar/slider-row.h"
#include "app/sidebar/space-section.h"
#include "app/toolkit/formula-label.h"
#include "app/toolkit/menu.h"
#include "views/panels/arrange.h"
#include "words/working.h"

/* A model can have far more of either than anyone would read. */
enum { MOST_EQUATIONS = 12, MOST_SLIDERS = 400 };
enum { MOST_ROWS_AT_ONCE = 16, ROWS_IN_A_BATCH = 4 };

struct _VtSidebar {
    AdwBin parent;
    GtkBox *equations, *parameters, *starts;
    VtFormulaLabel *constants;
    GtkMenuButton *presets;
    GtkLabel *preset, *about, *reference;
    GtkWidget *parameters_heading, *about_heading;
    VtCard *card;
    GtkWidget *data, *space;
    AdwBin *editing;
    VtEditor *editor; /* made on first use */
    GtkTextView *notes;
    gboolean refreshing;
    guint next_slider, adding; /* while rows are still to come */
    GActionMap *actions;
    VtSession *session;
};
G_DEFINE_FINAL_TYPE(VtSidebar, vt_sidebar, ADW_TYPE_BIN)

static void show_text(GtkLabel *label, const char *text)
{
    if (!g_str_equal(gtk_label_get_text(label), text))
        gtk_label_set_text(label, text);
    gtk_widget_set_visible(GTK_WIDGET(label), *text != '\0');
}

static void show_about(VtSidebar *self, const VtModel *model, gboolean shown)
{
    show_text(self->about, shown ? model->about : "");
    show_text(self->reference, shown ? model->reference : "");
    gtk_widget_set_visible(self->about_heading, shown && (*model->about || *model->reference));
}

/* Hundreds of rows at once would hold up the window, so frames come between them. */
static gboolean add_rows(gpointer data)
{
    VtSidebar *self = data;
    const VtModel *model = vt_session_scenario(self->session)->model;
    guint batch = model->n_sliders <= MOST_ROWS_AT_ONCE ? MOST_ROWS_AT_ONCE : ROWS_IN_A_BATCH;
    for (; batch > 0 && self->next_slider < model->n_sliders; batch--) {
        guint i = self->next_slider++;
        gtk_box_append(i < model->n_parameters ? self->parameters : self->starts, vt_slider_row_new(self->session, i));
        if (self->next_slider >= MOST_SLIDERS)
            self->next_slider = MAX(self->next_slider, model->n_parameters);
    }
    if (self->next_slider < model->n_sliders)
        return G_SOURCE_CONTINUE;
    self->adding = 0;
    return G_SOURCE_REMOVE;
}

static void rebuild(VtSidebar *self)
{
    const VtModel *model = vt_session_scenario(self->session)->model;
    if (!gtk_widget_get_visible(GTK_WIDGET(self->editing)) && !vt_session_scenario(self->session)->data)
        gtk_adjustment_set_value(
            gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(adw_bin_get_child(ADW_BIN(self)))), 0);
    vt_box_empty(self->equations);
    for (guint i = 0; i < MIN(model->equations->len, MOST_EQUATIONS + 1); i++) {
        g_autofree char *markup =
            g_strdup_printf("$%s$", i < MOST_EQUATIONS ? (const char *)model->equations->pdata[i] : "⋮");
        gtk_box_append(self->equations, GTK_WIDGET(vt_formula_label_new(markup, FALSE)));
    }

    g_autoptr(GMenu) menu = g_menu_new();
    for (guint i = 0; i < model->presets->len; i++)
        vt_menu_add_choice(menu, vt_model_preset(model, i)->label, "sidebar.preset", g_variant_new_int32((int)i));
    vt_menu_show(self->presets, menu);
    gtk_widget_set_visible(GTK_WIDGET(self->presets), model->presets->len > 0);

    vt_box_empty(self->parameters);
    vt_box_empty(self->starts);
    g_clear_handle_id(&self->adding, g_source_remove);
    self->next_slider = 0;
    if (add_rows(self))
        self->adding = g_idle_add(add_rows, self);
    gtk_widget_set_visible(self->parameters_heading, model->n_parameters > 0);
}

static char *typed_notes(VtSidebar *self)
{
    char *text;
    g_object_get(gtk_text_view_get_buffer(self->notes), "text", &text, NULL);
    return text;
}

static void on_noted(VtSidebar *self)
{
    if (self->refreshing)
        return;
    g_autofree char *notes = typed_notes(self);
    VtScenario *draft = vt_session_draft(self->session);
    vt_scenario_set_note(&draft->notes, notes);
    vt_session_commit(self->session, draft, self->notes);
}

static void flush(VtSidebar *self)
{
    if (self->editor)
        vt_editor_flush(self->editor);
}

void vt_sidebar_set_editing(VtSidebar *self, gboolean editing)
{
    if (editing && !self->editor) {
        self->editor = vt_editor_new(self->session);
        adw_bin_set_child(self->editing, GTK_WIDGET(self->editor));
    }
    flush(self);
    gtk_widget_set_visible(GTK_WIDGET(self->editing), editing);
    if (editing)
        gtk_widget_grab_focus(GTK_WIDGET(self->editor));
}

static void refresh(VtSidebar *self)
{
    const VtScenario *scenario = vt_session_scenario(self->session);
    int preset = vt_scenario_preset(scenario);
    /* The preset's name, the card and the description would give hidden results away. */
    gtk_label_set_label(self->preset, scenario->staging.hidden ? _("Presets")
                                      : preset < 0             ? _("Your own values")
                                                   : vt_model_preset(scenario->model, (guint)preset)->label);

    gtk_widget_set_visible(GTK_WIDGET(self->card), !scenario->staging.hidden);
    show_about(self, scenario->model, !scenario->staging.hidden);
    g_simple_action_set_state(vt_action(self->actions, "preset"), g_variant_new_int32(preset));
    g_autofree char *constants = vt_working_constants(scenario);
    vt_formula_label_set(self->constants, constants);
    /* Whoever has data works between them and the sliders. Without any, only models made for fitting invite them. */
    GtkWidget *before = scenario->data                     ? GTK_WIDGET(self->starts)
                        : scenario->model->transform.count ? GTK_WIDGET(self->card)
                                                           : GTK_WIDGET(self->notes);
    if (gtk_widget_get_prev_sibling(self->data) != before)
        gtk_box_reorder_child_after(GTK_BOX(gtk_widget_get_parent(self->data)), self->data, before);
    /* On a grid, its controls matter more than the parameters, and must not be below the fold. */
    before = vt_scenario_is_spatial(scenario) ? GTK_WIDGET(self->presets)
                                              : gtk_widget_get_prev_sibling(GTK_WIDGET(self->card));
    if (before != self->space && gtk_widget_get_prev_sibling(self->space) != before)
        gtk_box_reorder_child_after(GTK_BOX(gtk_widget_get_parent(self->space)), self->space, before);
    g_autofree char *notes = typed_notes(self);
    self->refreshing = TRUE;
    if (!g_str_equal(notes, scenario->notes ? scenario->notes : ""))
        gtk_text_buffer_set_text(gtk_text_view_get_buffer(self->notes), scenario->notes ? scenario->notes : "", -1);
    self->refreshing = FALSE;
}

static void on_preset(GSimpleAction *action, GVariant *target, gpointer data)
{
    VtSidebar *self = data;
    VtScenario *draft = vt_session_draft(self->session);
    guint preset = (guint)g_variant_get_int32(target);
    if (preset < draft->model->presets->len)
        vt_views_set_preset(draft, preset);
    vt_session_commit(self->session, draft, NULL);
}

void vt_sidebar_open_counts(VtSidebar *self, const char *path)
{
    vt_data_section_open(VT_DATA_SECTION(self->data), path);
}

void vt_sidebar_attach(VtSidebar *self, VtSession *session)
{
    self->session = session;
    vt_session_follow(session, "model-changed", rebuild, self);
    vt_session_follow(session, "changed", refresh, self);
    g_signal_connect_object(session, "flush", G_CALLBACK(flush), self, G_CONNECT_SWAPPED);
    vt_space_section_attach(VT_SPACE_SECTION(self->space), session);
    vt_card_attach(self->card, session);
    vt_data_section_attach(VT_DATA_SECTION(self->data), session);
    g_signal_connect_object(gtk_text_view_get_buffer(self->notes), "changed", G_CALLBACK(on_noted), self,
                            G_CONNECT_SWAPPED);
}

static void unroot(GtkWidget *widget)
{
    g_clear_handle_id(&VT_SIDEBAR(widget)->adding, g_source_remove);
    GTK_WIDGET_CLASS(vt_sidebar_parent_class)->unroot(widget);
}

static void vt_sidebar_class_init(VtSidebarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    widget_class->unroot = unroot;
    g_type_ensure(VT_TYPE_CARD);
    g_type_ensure(VT_TYPE_DATA_SECTION);
    g_type_ensure(VT_TYPE_FORMULA_LABEL);
    g_type_ensure(VT_TYPE_SPACE_SECTION);
    gtk_widget_class_set_template_from_resource(widget_class, VT_RESOURCE("sidebar.ui"));
    gtk_widget_class_bind_template_child(widget_class, VtSidebar, equations);
    gtk_widget_class_bind_template_child(widget_class, VtSidebar, constants);
    gtk_widget_class_bind_template_child(widget_class, VtSidebar, presets);
    gtk_widget_class_bind_template_child(widget_class, VtSidebar, preset);
    gtk_widget_class_bind_template_child(widget_class, VtSidebar, parameters_heading);
    gtk_widget_class_bind_template_child(widget_class, VtSidebar, parameters);
    gtk_widget_class_bind_template_child(widget_class, VtSidebar, starts);
    gtk_widget_class_bind_template_child(widget_class, VtSidebar, card);
    gtk_widget_class_bind_template_child(widget_class, VtSidebar, data);
    gtk_widget_class_bind_template_child(widget_class, VtSidebar, space);
    gtk_widget_class_bind_template_child(widget_class, VtSidebar, editing);
    gtk_widget_class_bind_template_child(widget_class, VtSidebar, notes);
    gtk_widget_class_bind_template_child(widget_class, VtSidebar, about_heading);
    gtk_widget_class_bind_template_child(widget_class, VtSidebar, about);
    gtk_widget_class_bind_template_child(widget_class, VtSidebar, reference);
}

static void vt_sidebar_init(VtSidebar *self)
{
    static const GActionEntry entries[] = {{"preset", on_preset, "i", "-1"}};
    gtk_widget_init_template(GTK_WIDGET(self));
    self->actions = vt_widget_add_actions(self, "sidebar", entries, G_N_ELEMENTS(entries));
}
