/* What the words of a condition measure. */
#include "lesson/condition.h"

#include <math.h>

/* An orbit that falls exactly on something unstable has not been drawn to it. */
static const VtCycle *attracting(VtStudy *study)
{
    const VtCycle *cycle = study->attractor->cycle;
    return cycle && cycle->spectrum.stability != VT_UNSTABLE ? cycle : NULL;
}

static double has_fate(VtStudy *study, int fate)
{
    const VtAttractor *attractor = study->attractor;
    if (attractor->fate == VT_FATE_UNDECIDED || (attractor->cycle && !attracting(study)))
        return NAN;
    return attractor->fate == (VtFate)fate && !attractor->crashes;
}

static double crashes(VtStudy *study, int unused)
{
    return study->attractor->crashes ? 1 : study->attractor->fate == VT_FATE_UNDECIDED ? NAN : 0;
}

static double is_extinct(VtStudy *study, int unused)
{
    double settles = has_fate(study, VT_FATE_EQUILIBRIUM);
    if (study->attractor->fades)
        return 1;
    return settles == 1 ? vt_state_support(study->scenario->model, attracting(study)->points) == 0 : settles;
}

static double period(VtStudy *study, int unused)
{
    return attracting(study) ? (double)attracting(study)->period : NAN;
}

static double lyapunov(VtStudy *study, int unused)
{
    return study->attractor->lyapunov ? study->attractor->lyapunov[0] : NAN;
}

static double last_generation(VtStudy *study, int unused)
{
    return study->attractor->ending.kind ? (double)study->attractor->ending.generation : NAN;
}

static double has_stability(VtStudy *study, int stability)
{
    return study->followed ? (double)(study->followed->spectrum.stability == (VtStability)stability) : NAN;
}

static double has_type(VtStudy *study, int type)
{
    return study->followed ? (double)(study->followed->spectrum.type == (VtEquilibriumType)type) : NAN;
}

enum { SLOPE, RADIUS, TRACE, DETERMINANT };

static double of_jacobian(VtStudy *study, int which)
{
    const VtCycle *rest = study->followed;
    if (!rest)
        return NAN;
    const double values[] = {rest->spectrum.leading.im == 0 ? rest->spectrum.leading.re : NAN, rest->spectrum.radius,
                             rest->trace, rest->determinant};
    return values[which];
}

static double growth(VtStudy *study, int unused)
{
    return study->linear ? study->linear->growth_rate : NAN;
}

static double is_fitted(VtStudy *study, int unused)
{
    const VtFit *fit = study->scenario->fit;
    for (guint i = 0; fit && i < fit->count; i++)
        if (fit->values[fit->sliders[i]] != study->scenario->values[fit->sliders[i]])
            return 0;
    return fit != NULL;
}

static double at_equilibrium(VtStudy *study, int variable)
{
    return study->followed ? study->followed->points[variable] : NAN;
}

static double at_limit(VtStudy *study, int variable)
{
    return period(study, 0) == 1 ? attracting(study)->points[variable] : NAN;
}

static double share(VtStudy *study, int variable)
{
    const VtLinear *linear = study->linear;
    return linear && linear->stable_structure ? linear->stable_structure[variable] : NAN;
}

static double extreme(VtStudy *study, int variable, double (*better)(double, double))
{
    double found = NAN;
    for (guint row = 0; row < vt_study_mean_orbit(study)->n_rows; row++)
        found = better(found, vt_orbit_row(vt_study_mean_orbit(study), row)[variable]);
    return found;
}

static double highest(VtStudy *study, int variable)
{
    return extreme(study, variable, fmax);
}

static double lowest(VtStudy *study, int variable)
{
    return extreme(study, variable, fmin);
}

static const VtSummary *last_summary(VtStudy *study, int variable)
{
    const VtEnsemble *ensemble = study->ensemble;
    guint row = study->scenario->steps;
    return ensemble && row < ensemble->n_rows ? vt_ensemble_at(ensemble, row, (guint)variable) : NULL;
}

static double last_mean(VtStudy *study, int variable)
{
    const VtOrbit *means = study->course ? study->course->means : NULL;
    if (means)
        return study->scenario->steps < means->n_rows ? vt_orbit_row(means, study->scenario->steps)[variable] : NAN;
    return last_summary(study, variable) ? last_summary(study, variable)->mean : NAN;
}

static double share_fixed(VtStudy *study, int variable)
{
    return last_summary(study, variable) ? last_summary(study, variable)->at_one : NAN;
}

static double share_lost(VtStudy *study, int variable)
{
    return last_summary(study, variable) ? last_summary(study, variable)->at_zero : NAN;
}

static double is_frozen(VtStudy *study, int unused)
{
    return study->course ? (double)study->course->frozen : NAN;
}

const VtQuantity *vt_quantity_find(const char *name)
{
    static const VtQuantity quantities[] = {
        {"settles", VT_QUANTITY_TRUTH, has_fate, VT_FATE_EQUILIBRIUM},
        {"cycles", VT_QUANTITY_TRUTH, has_fate, VT_FATE_CYCLE},
        {"quasiperiodic", VT_QUANTITY_TRUTH, has_fate, VT_FATE_QUASIPERIODIC},
        {"chaos", VT_QUANTITY_TRUTH, has_fate, VT_FATE_CHAOS},
        {"unbounded", VT_QUANTITY_TRUTH, has_fate, VT_FATE_UNBOUNDED},
        {"stops", VT_QUANTITY_TRUTH, has_fate, VT_FATE_OUT_OF_DOMAIN},
        {"crashes", VT_QUANTITY_TRUTH, crashes},
        {"extinct", VT_QUANTITY_TRUTH, is_extinct},
        {"stable", VT_QUANTITY_TRUTH, has_stability, VT_STABLE},
        {"marginal", VT_QUANTITY_TRUTH, has_stability, VT_STABILITY_MARGINAL},
        {"unstable", VT_QUANTITY_TRUTH, has_stability, VT_UNSTABLE},
        {"monotone", VT_QUANTITY_TRUTH, has_type, VT_TYPE_MONOTONE},
        {"alternating", VT_QUANTITY_TRUTH, has_type, VT_TYPE_ALTERNATING},
        {"node", VT_QUANTITY_TRUTH, has_type, VT_TYPE_NODE},
        {"focus", VT_QUANTITY_TRUTH, has_type, VT_TYPE_FOCUS},
        {"saddle", VT_QUANTITY_TRUTH, has_type, VT_TYPE_SADDLE},
        {"fitted", VT_QUANTITY_TRUTH, is_fitted},
        {"frozen", VT_QUANTITY_TRUTH, is_frozen},
        {"period", VT_QUANTITY_NUMBER, period},
        {"lyapunov", VT_QUANTITY_NUMBER, lyapunov},
        {"ending", VT_QUANTITY_NUMBER, last_generation},
        {"slope", VT_QUANTITY_NUMBER, of_jacobian, SLOPE},
        {"radius", VT_QUANTITY_NUMBER, of_jacobian, RADIUS},
        {"trace", VT_QUANTITY_NUMBER, of_jacobian, TRACE},
        {"determinant", VT_QUANTITY_NUMBER, of_jacobian, DETERMINANT},
        {"growth", VT_QUANTITY_NUMBER, growth},
        {"equilibrium", VT_QUANTITY_OF_VARIABLE, at_equilibrium},
        {"limit", VT_QUANTITY_OF_VARIABLE, at_limit},
        {"share", VT_QUANTITY_OF_VARIABLE, share},
        {"mean", VT_QUANTITY_OF_VARIABLE, last_mean},
        {"fixed", VT_QUANTITY_OF_VARIABLE, share_fixed},
        {"lost", VT_QUANTITY_OF_VARIABLE, share_lost},
        {"highest", VT_QUANTITY_OF_VARIABLE, highest},
        {"lowest", VT_QUANTITY_OF_VARIABLE, lowest},
    };
    for (guint i = 0; i < G_N_ELEMENTS(quantities); i++)
        if (g_str_equal(quantities[i].name, name))
            return &quantities[i];
    return NULL;
}

double vt_quantity_cell(VtStudy *study, guint row, guint column)
{
    const VtScenario *scenario = study->scenario;
    g_autoptr(VtOrbit) longer = row > scenario->steps ? vt_orbit_new(scenario->system, scenario->values, row) : NULL;
    const VtOrbit *orbit = longer ? longer : vt_study_mean_orbit(study);
    return row < orbit->n_rows ? vt_orbit_row(orbit, row)[column] : NAN;
}
