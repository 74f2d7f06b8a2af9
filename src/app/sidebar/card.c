#include "app/sidebar/card.h"

#include "app/sidebar/genotype-counts.h"
#include "app/toolkit/formula-label.h"
#include "app/toolkit/menu.h"
#include "model/kinds.h"
#include "words/words.h"
#include "words/working.h"

struct _VtCard {
    GtkBox parent;
    GtkMenuButton *picker;
    GtkLabel *title, *verdict;
    GtkBox *summary, *details;
    GtkExpander *working;
    GtkWidget *life_table, *counts;
    GActionMap *actions;
    VtSession *session;
};
G_DEFINE_FINAL_TYPE(VtCard, vt_card, GTK_TYPE_BOX)

static GtkWidget *add_line(GtkBox *lines)
{
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_box_append(GTK_BOX(line), g_object_new(GTK_TYPE_LABEL, "width-request", 14, NULL));
    gtk_box_append(GTK_BOX(line), GTK_WIDGET(vt_formula_label_new(NULL, FALSE)));
    gtk_box_append(GTK_BOX(line), GTK_WIDGET(vt_formula_label_new(NULL, TRUE)));
    gtk_box_append(lines, line);
    return line;
}

static void show_step(GtkWidget *line, const VtStep *step)
{
    static const char *const signs[] = {"", "", "✓", "✗", "◐"};
    static const char *const meanings[] = {"", "", N_("holds"), N_("fails"), N_("borderline")};
    GtkWidget *sign = gtk_widget_get_first_child(line);
    gtk_widget_set_visible(sign, *signs[step->kind] != '\0');
    if (*signs[step->kind] && !g_str_equal(gtk_label_get_text(GTK_LABEL(sign)), signs[step->kind])) {
        gtk_label_set_text(GTK_LABEL(sign), signs[step->kind]);
        vt_widget_set_name(sign, _(meanings[step->kind]));
    }
    vt_widget_set_class(sign, "success", step->kind == VT_STEP_HOLDS);
    vt_widget_set_class(line, "error", step->kind == VT_STEP_FAILS);
    vt_widget_set_class(line, "step-heading", step->kind == VT_STEP_HEADING);
    vt_formula_label_set(VT_FORMULA_LABEL(gtk_widget_get_next_sibling(sign)), step->markup);
    vt_formula_label_set(VT_FORMULA_LABEL(gtk_widget_get_last_child(line)), step->numbers);
}

/* Lines are reused, since this runs on each frame of a drag. */
static void show_steps(GtkBox *lines, GArray *steps)
{
    GtkWidget *line = gtk_widget_get_first_child(GTK_WIDGET(lines));
    for (guint i = 0; i < steps->len || line; i++, line = gtk_widget_get_next_sibling(line)) {
        line = line ? line : add_line(lines);
        gtk_widget_set_visible(line, i < steps->len);
        if (i < steps->len)
            show_step(line, &g_array_index(steps, VtStep, i));
    }
    g_array_unref(steps);
}

static void show_verdict(VtCard *self, VtStudy *study)
{
    static const char *const dots[] = {"●", "◐", "○"}, *const classes[] = {"success", "warning", "error"};
    const VtCycle *at = study->followed;
    g_autofree char *where = at ? vt_words_state(study->scenario->model, at->points) : NULL;
    g_autofree char *title = at ? g_strdup_printf(_("Equilibrium %s"), where) : g_strdup(_("Equilibrium"));
    g_autofree char *verdict = at ? g_strconcat(dots[vt_cycle_verdict(at)], " ", vt_words_stability(at), NULL)
                                  : g_strdup(study->depth == VT_STUDY_SKETCH ? _("Computing…") : _("No equilibrium"));
    gtk_label_set_label(self->title, title);
    gtk_label_set_label(self->verdict, verdict);
    for (VtStability stability = VT_STABLE; stability <= VT_UNSTABLE; stability++)
        vt_widget_set_class(self->verdict, classes[stability], at && vt_cycle_verdict(at) == stability);
}

static void refresh(VtCard *self)
{
    VtStudy *study = vt_session_study(self->session);
    gboolean classes = vt_study_has_classes(study);
    gtk_widget_set_visible(self->life_table, classes && study->scenario->model->n_variables > 1);
    gtk_widget_set_visible(self->counts, vt_model_has_genotypes(study->scenario->model));
    gtk_widget_set_visible(GTK_WIDGET(self->verdict), !classes);
    if (classes)
        gtk_label_set_label(self->title, _("Growth and structure"));
    else
        show_verdict(self, study);
    show_steps(self->summary, vt_working_summary(study));
    gtk_widget_set_visible(GTK_WIDGET(self->working), study->followed != NULL);
    if (gtk_expander_get_expanded(self->working))
        show_steps(self->details, vt_working_details(study));
}

static void on_pick(GSimpleAction *action, GVariant *target, gpointer data)
{
    VtCard *self = data;
    const VtEquilibria *equilibria = vt_session_study(self->session)->equilibria;
    guint index = g_variant_get_uint32(target);
    VtScenario *draft = vt_session_draft(self->session);
    vt_scenario_pick(draft, index < equilibria->list->len ? vt_equilibria_get(equilibria, index)->points : NULL);
    vt_session_commit(self->session, draft, NULL);
}

static void list_equilibria(GtkMenuButton *button, gpointer data)
{
    VtCard *self = data;
    VtStudy *study = vt_session_study(self->session);
    g_autoptr(GMenu) menu = g_menu_new();
    guint chosen = G_MAXUINT;
    vt_menu_add_choice(menu, _("Choose for me"), "card.pick", g_variant_new_uint32(G_MAXUINT));
    for (guint i = 0; i < study->equilibria->list->len; i++) {
        const VtCycle *equilibrium = vt_equilibria_get(study->equilibria, i);
        g_autofree char *where = vt_words_state(study->scenario->model, equilibrium->points);
        g_autofree char *label = g_strconcat(where, "\u2003", vt_words_stability(equilibrium), NULL);
        vt_menu_add_choice(menu, label, "card.pick", g_variant_new_uint32(i));
        chosen = study->scenario->picked_state && equilibrium == study->followed ? i : chosen;
    }
    g_simple_action_set_state(vt_action(self->actions, "pick"), g_variant_new_uint32(chosen));
    vt_menu_show(button, menu);
}

void vt_card_attach(VtCard *self, VtSession *session)
{
    self->session = session;
    vt_session_follow(session, "changed", refresh, self);
}

static void vt_card_class_init(VtCardClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(VT_TYPE_GENOTYPE_COUNTS);
    gtk_widget_class_set_template_from_resource(widget_class, VT_RESOURCE("card.ui"));
    gtk_widget_class_bind_template_child(widget_class, VtCard, picker);
    gtk_widget_class_bind_template_child(widget_class, VtCard, title);
    gtk_widget_class_bind_template_child(widget_class, VtCard, verdict);
    gtk_widget_class_bind_template_child(widget_class, VtCard, summary);
    gtk_widget_class_bind_template_child(widget_class, VtCard, details);
    gtk_widget_class_bind_template_child(widget_class, VtCard, working);
    gtk_widget_class_bind_template_child(widget_class, VtCard, life_table);
    gtk_widget_class_bind_template_child(widget_class, VtCard, counts);
    gtk_widget_class_bind_template_callback(widget_class, refresh);
}

static void vt_card_init(VtCard *self)
{
    static const GActionEntry entries[] = {{"pick", on_pick, "u", "uint32 0"}};
    gtk_widget_init_template(GTK_WIDGET(self));
    self->actions = vt_widget_add_actions(self, "card", entries, G_N_ELEMENTS(entries));
    gtk_menu_button_set_create_popup_func(self->picker, list_equilibria, self, NULL);
}
