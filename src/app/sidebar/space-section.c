#include "app/sidebar/space-section.h"

#include "app/sidebar/dispersal-row.h"
#include "app/toolkit/number-field.h"
#include "base/number.h"
#include "views/panels/arrange.h"

#include <math.h>

struct _VtSpaceSection {
    GtkBox parent;
    GtkWidget *grid, *chance, *unpaint, *runs_label;
    GtkBox *dispersals;
    VtNumberField *columns, *rows, *runs, *seed;
    GtkDropDown *edges, *fill;
    VtSession *session;
    gboolean refreshing;
};
G_DEFINE_FINAL_TYPE(VtSpaceSection, vt_space_section, GTK_TYPE_BOX)

static void drop_rows(VtSpaceSection *self)
{
    vt_box_empty(self->dispersals);
}

static void refresh(VtSpaceSection *self)
{
    const VtScenario *scenario = vt_session_scenario(self->session);
    gboolean spatial = vt_scenario_is_spatial(scenario);
    gtk_widget_set_visible(self->grid, spatial);
    gtk_widget_set_visible(self->chance, vt_scenario_uses_chance(scenario));
    gtk_widget_set_visible(self->unpaint, scenario->patch_edits != NULL);
    gtk_widget_set_visible(self->runs_label, !spatial);
    gtk_widget_set_visible(GTK_WIDGET(self->runs), !spatial);
    if (spatial && !gtk_widget_get_first_child(GTK_WIDGET(self->dispersals)))
        for (guint i = 0; i < scenario->model->n_variables; i++)
            gtk_box_append(self->dispersals, vt_dispersal_row_new(self->session, i));
    self->refreshing = TRUE;
    vt_number_field_show(self->columns, scenario->space.columns);
    vt_number_field_show(self->rows, scenario->space.rows);
    vt_number_field_show(self->runs, scenario->replicates);
    vt_number_field_show(self->seed, scenario->seed);
    gtk_drop_down_set_selected(self->edges, scenario->space.edges);
    gtk_drop_down_set_selected(self->fill, scenario->space.fill);
    self->refreshing = FALSE;
}

static void commit_space(VtSpaceSection *self, const VtSpace *space)
{
    VtScenario *draft = vt_session_draft(self->session);
    vt_scenario_set_space(draft, space);
    vt_session_commit(self->session, draft, NULL);
}

static char *on_side_entered(VtSpaceSection *self, const char *text, VtNumberField *field)
{
    const VtScenario *scenario = vt_session_scenario(self->session);
    VtSpace space = scenario->space;
    double side;
    if (!vt_number_parse(text, &side))
        return vt_number_field_complain(text);
    char *refusal =
        vt_space_resize(&space, field == self->columns ? side : space.columns, field == self->rows ? side : space.rows,
                        scenario->model->n_slots + scenario->model->n_totals);
    if (!refusal)
        commit_space(self, &space);
    return refusal;
}

static void on_chosen(VtSpaceSection *self)
{
    if (self->refreshing || !self->session)
        return;
    VtSpace space = vt_session_scenario(self->session)->space;
    space.edges = (VtEdges)MIN(gtk_drop_down_get_selected(self->edges), VT_EDGES_PERIODIC);
    space.fill = (VtFill)MIN(gtk_drop_down_get_selected(self->fill), VT_FILL_RANDOM);
    commit_space(self, &space);
}

static void on_unpaint(VtSpaceSection *self)
{
    VtScenario *draft = vt_session_draft(self->session);
    g_clear_pointer(&draft->patch_edits, g_bytes_unref);
    vt_session_commit(self->session, draft, NULL);
}

static void on_leave_grid(VtSpaceSection *self)
{
    VtScenario *draft = vt_session_draft(self->session);
    vt_views_set_spatial(draft, FALSE);
    if (draft->steps == draft->model->space_steps)
        draft->steps = MIN(draft->model->steps, VT_LIMIT_SHOWN_STEPS);
    vt_session_commit(self->session, draft, NULL);
}

static char *on_count_entered(VtSpaceSection *self, const char *text, VtNumberField *field)
{
    gboolean runs = field == self->runs;
    guint least = runs ? 1 : 0, most = runs ? VT_LIMIT_REPLICATES : G_MAXUINT32;
    double count;
    if (!vt_number_parse(text, &count) || count != floor(count) || count < least || count > most)
        return g_strdup_printf(_("This is a whole number from %u to %u."), least, most);
    VtScenario *draft = vt_session_draft(self->session);
    *(runs ? &draft->replicates : &draft->seed) = (guint)count;
    vt_session_commit(self->session, draft, NULL);
    return NULL;
}

static void on_draw_again(VtSpaceSection *self)
{
    VtScenario *draft = vt_session_draft(self->session);
    draft->seed++;
    vt_session_commit(self->session, draft, NULL);
}

void vt_space_section_attach(VtSpaceSection *self, VtSession *session)
{
    self->session = session;
    vt_session_follow(session, "model-changed", drop_rows, self);
    vt_session_follow(session, "changed", refresh, self);
}

static void vt_space_section_class_init(VtSpaceSectionClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(VT_TYPE_NUMBER_FIELD);
    gtk_widget_class_set_template_from_resource(widget_class, VT_RESOURCE("space-section.ui"));
    gtk_widget_class_bind_template_child(widget_class, VtSpaceSection, grid);
    gtk_widget_class_bind_template_child(widget_class, VtSpaceSection, chance);
    gtk_widget_class_bind_template_child(widget_class, VtSpaceSection, unpaint);
    gtk_widget_class_bind_template_child(widget_class, VtSpaceSection, runs_label);
    gtk_widget_class_bind_template_child(widget_class, VtSpaceSection, dispersals);
    gtk_widget_class_bind_template_child(widget_class, VtSpaceSection, columns);
    gtk_widget_class_bind_template_child(widget_class, VtSpaceSection, rows);
    gtk_widget_class_bind_template_child(widget_class, VtSpaceSection, runs);
    gtk_widget_class_bind_template_child(widget_class, VtSpaceSection, seed);
    gtk_widget_class_bind_template_child(widget_class, VtSpaceSection, edges);
    gtk_widget_class_bind_template_child(widget_class, VtSpaceSection, fill);
    gtk_widget_class_bind_template_callback(widget_class, on_side_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_unpaint);
    gtk_widget_class_bind_template_callback(widget_class, on_leave_grid);
    gtk_widget_class_bind_template_callback(widget_class, on_count_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_draw_again);
}

static void vt_space_section_init(VtSpaceSection *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
