/* The sentence for a grid of patches, and for many runs. It tells what happened in the generations that are shown, and
 * claims nothing of the long run. */
#include "words/sentence.h"
#include "words/words.h"

#include <glib/gi18n.h>
#include <math.h>

/* A population counts as lost below this fraction of its first size, and as exploded above the inverse of it. */
static const double NEGLIGIBLE = 1e-6;
/* With fewer runs fixed or lost, the spread of the others says more. */
static const double NOTABLE_SHARE = 0.1;

/* The row from which a variable stays negligible, or 0. */
static guint find_loss(const VtOrbit *means, guint variable)
{
    guint row = means->n_rows;
    while (row > 1 && vt_orbit_row(means, row - 1)[variable] < NEGLIGIBLE * vt_orbit_row(means, 0)[variable])
        row--;
    return row < means->n_rows ? row : 0;
}

static char *tell_change(VtStudy *study, const char *grid)
{
    const VtModel *model = study->scenario->model;
    const VtOrbit *means = study->course->means;
    guint lost = 0, first = 0, earliest = G_MAXUINT, latest = 0;
    for (guint i = 0; i < model->n_variables; i++) {
        guint row = model->variables[i].population ? find_loss(means, i) : 0;
        if (row == 0)
            continue;
        lost++;
        first = row < earliest ? i : first;
        earliest = MIN(earliest, row);
        latest = MAX(latest, row);
    }
    if (lost > 1 && lost == model->n_variables)
        return g_strdup_printf(_("On %s, <b>the populations all but vanish</b> by generation %d."), grid,
                               model->first_generation + (int)latest);
    if (lost > 0) {
        g_autofree char *name = vt_sentence_name(model, first);
        return g_strdup_printf(_("On %s, <b>%s all but vanishes</b> by generation %d."), grid, name,
                               model->first_generation + (int)earliest);
    }
    double start = 0, end = 0;
    for (guint i = 0; i < model->n_variables; i++) {
        start = fmax(start, study->orbit->n_rows ? fabs(vt_orbit_row(study->orbit, 0)[i]) : 0);
        end = fmax(end, fabs(vt_orbit_row(means, means->n_rows - 1)[i]));
    }
    if (end == 0)
        return g_strdup_printf(_("On %s, <b>every patch is empty</b> in the end."), grid);
    return start > 0 && end * NEGLIGIBLE > start && !means->ending.kind
               ? g_strdup_printf(_("On %s, <b>the numbers grow more than a millionfold</b>."), grid)
               : NULL;
}

char *vt_sentence_of_grid(VtStudy *study)
{
    const VtScenario *scenario = study->scenario;
    const VtModel *model = scenario->model;
    g_autofree char *grid =
        g_strdup_printf(_("a grid of %u × %u patches"), scenario->space.columns, scenario->space.rows);
    if (!study->course)
        return g_strdup_printf(_("On %s, the generations are being computed…"), grid);
    const VtOrbit *means = study->course->means;
    char *change = means->n_rows > 0 ? tell_change(study, grid) : NULL;
    if (change)
        return change;
    if (means->ending.kind) {
        g_autofree char *cause = vt_ending_describe(&means->ending, model);
        return g_markup_printf_escaped(_("On %s, <b>one patch leaves the model’s domain</b>. %s"), grid, cause);
    }
    if (study->course->frozen)
        return g_strdup_printf(_("On %s, <b>a pattern freezes</b>: the patches differ, but no longer change."), grid);
    int last = model->first_generation + (int)scenario->steps;
    if (!model->variables[0].population || model->variables[0].frequency) {
        g_autofree char *where = vt_words_state(model, vt_orbit_row(means, means->n_rows - 1));
        return g_strdup_printf(_("On %s, <b>the mean is %s</b> at generation %d."), grid, where, last);
    }
    if (model->n_variables == 1)
        return g_strdup_printf(_("On %s, <b>the population persists</b> to generation %d."), grid, last);
    return g_strdup_printf(
        study->attractor->crashes && !model->random
            ? _("On %s, <b>the populations persist</b> to generation %d, though in one patch alone they crash.")
            : _("On %s, <b>the populations persist</b> to generation %d."),
        grid, last);
}

static VtNumeral per_cent(double share)
{
    return vt_format(100 * share, share > 0.99 ? 4 : 2);
}

char *vt_sentence_of_runs(VtStudy *study)
{
    const VtModel *model = study->scenario->model;
    const VtEnsemble *ensemble = study->ensemble;
    guint steps = study->scenario->steps;
    int last = model->first_generation + (int)steps;
    if (!ensemble) {
        g_autofree char *cause = study->orbit->ending.kind ? vt_ending_describe(&study->orbit->ending, model) : NULL;
        return cause ? g_markup_escape_text(cause, -1)
                     : g_strdup(_("This is <b>one run among many</b> that chance allows."));
    }
    if (ensemble->ending.kind) {
        g_autofree char *cause = vt_ending_describe(&ensemble->ending, model);
        return g_markup_printf_escaped(_("<b>%s%% of the runs stop early</b>. The first: %s"),
                                       per_cent((double)ensemble->stopped[steps] / ensemble->replicates).text, cause);
    }
    for (guint i = 0; i < model->n_variables; i++) {
        const VtSummary *end = vt_ensemble_at(ensemble, steps, i);
        g_autofree char *name = vt_sentence_name(model, i);
        if (model->variables[i].frequency && end->at_zero + end->at_one >= NOTABLE_SHARE)
            return g_strdup_printf(
                _("By generation %d, %s is <b>fixed at 1 in %s%% of the runs</b>, and lost in %s%%."), last, name,
                per_cent(end->at_one).text, per_cent(end->at_zero).text);
        if (model->variables[i].population && !model->variables[i].frequency && end->at_zero > 0)
            return g_strdup_printf(_("At generation %d, %s is <b>extinct in %s%% of the runs</b>."), last, name,
                                   per_cent(end->at_zero).text);
    }
    g_autofree char *name = vt_sentence_name(model, 0);
    const double *quantiles = vt_ensemble_at(ensemble, steps, 0)->quantiles;
    double low = quantiles[VT_QUANTILE_5], high = quantiles[VT_QUANTILE_95];
    if (low == high)
        return g_strdup_printf(_("At generation %d, <b>the runs agree</b> that %s is %s."), last, name,
                               vt_format(low, 3).text);
    int digits = vt_format_digits_apart(low, high, 2);
    return g_strdup_printf(_("At generation %d, %s lies <b>between %s and %s</b> in nine runs out of ten."), last, name,
                           vt_format(low, digits).text, vt_format(high, digits).text);
}
