#include "lesson/task.h"

#include "lesson/condition.h"
#include "model/name.h"
#include "words/words.h"

#include <glib/gi18n.h>
#include <math.h>

/* How near a student must come to a teacher's number. A growth rate is near 1, so its digits count for more. */
static const double NEAR = 0.05, NEAR_GROWTH = 0.01;
enum { MOST_NAMED = 6 };

VtTaskState vt_task_judge(const VtLessonStep *step, VtStudy *study)
{
    const VtScenario *scenario = study->scenario;
    const VtScenario *set = step->scenario;
    if (!g_str_equal(scenario->model->text, set->model->text) || (set->data && scenario->data != set->data))
        return VT_TASK_ELSEWHERE;
    for (guint i = 0; i < set->model->n_sliders; i++)
        if (scenario->values[i] != set->values[i] && !vt_lesson_step_lets_move(step, i))
            return VT_TASK_STRAYED;
    if (study->depth != VT_STUDY_REFINED)
        return VT_TASK_PENDING;
    return vt_condition_holds(step->goal, study) ? VT_TASK_DONE : VT_TASK_OPEN;
}

gboolean vt_task_holds(const char *condition, const VtScenario *scenario)
{
    g_autoptr(VtStudy) study = vt_study_new_refined(scenario);
    return vt_condition_holds(condition, study);
}

typedef struct {
    GArray *goals;
    VtStudy *study;
} Offer;

static void goal_clear(gpointer data)
{
    g_free(((VtGoal *)data)->label);
    g_free(((VtGoal *)data)->condition);
}

/* Takes both texts, and keeps them only if the condition holds. */
static void offer(Offer *offered, char *label, char *condition)
{
    VtGoal goal = {label, condition};
    if (vt_condition_holds(condition, offered->study))
        g_array_append_val(offered->goals, goal);
    else
        goal_clear(&goal);
}

static void append_near(GString *condition, const char *quantity, double value, double fraction)
{
    char low[G_ASCII_DTOSTR_BUF_SIZE], high[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append_printf(condition, "%s%s <= %s <= %s", condition->len ? " and " : "",
                           g_ascii_formatd(low, sizeof low, "%.4g", value - fraction * fabs(value)), quantity,
                           g_ascii_formatd(high, sizeof high, "%.4g", value + fraction * fabs(value)));
}

/* Without this, extinction would pass for any stable state. */
static char *with_populations(const char *words, const char *function, const VtModel *model, const double *state)
{
    GString *condition = g_string_new(words);
    for (guint i = 0; i < MIN(model->n_variables, MOST_NAMED); i++)
        if (model->variables[i].population)
            g_string_append_printf(condition, " and %s(%s) %s 0", function, model->variables[i].name,
                                   state[i] > 0 ? ">" : "=");
    return g_string_free(condition, FALSE);
}

static void offer_fates(Offer *offered)
{
    static const char *const fates[][2] = {
        {"extinct", N_("Extinction, as now")},
        {"chaos", N_("Chaos, as now")},
        {"quasiperiodic", N_("A closed curve, as now")},
        {"unbounded", N_("Growth without limit, as now")},
        {"crashes", N_("A crash, as now")},
        {"stops", N_("The orbit stops, as now")},
    };
    const VtModel *model = offered->study->scenario->model;
    const VtCycle *cycle = offered->study->attractor->cycle;
    for (guint i = 0; i < G_N_ELEMENTS(fates); i++)
        offer(offered, g_strdup(_(fates[i][1])), g_strdup(fates[i][0]));
    if (cycle && cycle->period > 1)
        offer(offered, g_strdup_printf(_("A cycle of period %u, as now"), cycle->period),
              g_strdup_printf("period = %u", cycle->period));
    if (!cycle || cycle->period > 1 || vt_state_support(model, cycle->points) == 0)
        return;
    offer(offered, g_strdup(_("It settles, as now")), with_populations("settles", "limit", model, cycle->points));
    GString *near = g_string_new(NULL);
    for (guint i = 0; i < MIN(model->n_variables, MOST_NAMED); i++) {
        g_autofree char *limit = g_strdup_printf("limit(%s)", model->variables[i].name);
        append_near(near, limit, cycle->points[i], NEAR);
    }
    g_autofree char *where = vt_words_state(model, cycle->points);
    offer(offered, g_strdup_printf(_("It settles near %s"), where), g_string_free(near, FALSE));
}

static void offer_numbers(Offer *offered)
{
    const VtScenario *scenario = offered->study->scenario;
    const VtLinear *linear = offered->study->linear;
    if (linear && isfinite(linear->growth_rate)) {
        GString *near = g_string_new(NULL);
        append_near(near, "growth", linear->growth_rate, NEAR_GROWTH);
        offer(offered, g_strdup_printf(_("A growth rate near %s"), vt_format(linear->growth_rate, 4).text),
              g_string_free(near, FALSE));
    }
    for (guint i = 0; i < MIN(scenario->model->n_parameters, MOST_NAMED); i++) {
        const char *name = scenario->model->sliders[i].name;
        g_autofree char *quoted = g_strdup_printf("\"%s\"", name), *shown = vt_name_display(name);
        GString *near = g_string_new(NULL);
        append_near(near, vt_quantity_find(name) ? quoted : name, scenario->values[i], NEAR);
        offer(offered, g_strdup_printf(_("%s is near %s"), shown, vt_format(scenario->values[i], 4).text),
              g_string_free(near, FALSE));
    }
}

GArray *vt_task_goals(const VtScenario *scenario)
{
    g_autoptr(VtStudy) study = vt_study_new_refined(scenario);
    Offer offered = {g_array_new(FALSE, FALSE, sizeof(VtGoal)), study};
    g_array_set_clear_func(offered.goals, goal_clear);
    offer_fates(&offered);
    if (study->followed) {
        const VtSpectrum *spectrum = &study->followed->spectrum;
        g_autofree char *words = spectrum->stability == VT_STABILITY_MARGINAL
                                     ? g_strdup("marginal")
                                     : g_strconcat(vt_stability_key(spectrum->stability), " and ",
                                                   vt_equilibrium_type_key(spectrum->type), NULL);
        offer(&offered, g_strdup_printf(_("The equilibrium is as now: %s"), vt_words_stability(study->followed)),
              with_populations(words, "equilibrium", scenario->model, study->followed->points));
    }
    offer(&offered, g_strdup(_("The model is fitted to the data")), g_strdup("fitted"));
    offer_numbers(&offered);
    return offered.goals;
}
