/* What the words of a condition measure. */
#include "lesson/condition.h"

#include <math.h>

/* An orbit that falls exactly on something unstable has not been drawn to it. */
static const VtCycle *attracting(const VtFindings *findings)
{
    const VtCycle *cycle = findings->attractor->cycle;
    return cycle && cycle->spectrum.stability != VT_UNSTABLE ? cycle : NULL;
}

static double has_fate(const VtFindings *findings, int fate)
{
    const VtAttractor *attractor = findings->attractor;
    if (attractor->fate == VT_FATE_UNDECIDED || (attractor->cycle && !attracting(findings)))
        return NAN;
    return attractor->fate == (VtFate)fate && !attractor->crashes;
}

static double crashes(const VtFindings *findings, int unused)
{
    return findings->attractor->crashes ? 1 : findings->attractor->fate == VT_FATE_UNDECIDED ? NAN : 0;
}

static double is_extinct(const VtFindings *findings, int unused)
{
    double settles = has_fate(findings, VT_FATE_EQUILIBRIUM);
    if (findings->attractor->fades)
        return 1;
    return settles == 1 ? vt_state_support(findings->scenario->model, attracting(findings)->points) == 0 : settles;
}

static double period(const VtFindings *findings, int unused)
{
    return attracting(findings) ? (double)attracting(findings)->period : NAN;
}

static double lyapunov(const VtFindings *findings, int unused)
{
    return findings->attractor->lyapunov ? findings->attractor->lyapunov[0] : NAN;
}

static double last_generation(const VtFindings *findings, int unused)
{
    return findings->attractor->ending.kind ? (double)findings->attractor->ending.generation : NAN;
}

static double has_stability(const VtFindings *findings, int stability)
{
    return findings->equilibrium ? (double)(findings->equilibrium->spectrum.stability == (VtStability)stability) : NAN;
}

static double has_type(const VtFindings *findings, int type)
{
    return findings->equilibrium ? (double)(findings->equilibrium->spectrum.type == (VtEquilibriumType)type) : NAN;
}

enum { SLOPE, RADIUS, TRACE, DETERMINANT };

static double of_jacobian(const VtFindings *findings, int which)
{
    const VtCycle *rest = findings->equilibrium;
    if (!rest)
        return NAN;
    const double values[] = {rest->spectrum.leading.im == 0 ? rest->spectrum.leading.re : NAN, rest->spectrum.radius,
                             rest->trace, rest->determinant};
    return values[which];
}

static double growth(const VtFindings *findings, int unused)
{
    return findings->linear ? findings->linear->growth_rate : NAN;
}

static double is_fitted(const VtFindings *findings, int unused)
{
    const VtFit *fit = findings->scenario->fit;
    for (guint i = 0; fit && i < fit->count; i++)
        if (fit->values[fit->sliders[i]] != findings->scenario->values[fit->sliders[i]])
            return 0;
    return fit != NULL;
}

static double at_equilibrium(const VtFindings *findings, int variable)
{
    return findings->equilibrium ? findings->equilibrium->points[variable] : NAN;
}

static double at_limit(const VtFindings *findings, int variable)
{
    return period(findings, 0) == 1 ? attracting(findings)->points[variable] : NAN;
}

static double share(const VtFindings *findings, int variable)
{
    const VtLinear *linear = findings->linear;
    return linear && linear->stable_structure ? linear->stable_structure[variable] : NAN;
}

static double extreme(const VtFindings *findings, int variable, double (*better)(double, double))
{
    double found = NAN;
    for (guint row = 0; row < findings->orbit->n_rows; row++)
        found = better(found, vt_orbit_row(findings->orbit, row)[variable]);
    return found;
}

static double highest(const VtFindings *findings, int variable)
{
    return extreme(findings, variable, fmax);
}

static double lowest(const VtFindings *findings, int variable)
{
    return extreme(findings, variable, fmin);
}

static const VtSummary *last_summary(const VtFindings *findings, int variable)
{
    const VtEnsemble *ensemble = findings->ensemble;
    guint row = findings->scenario->steps;
    return ensemble && row < ensemble->n_rows ? vt_ensemble_at(ensemble, row, (guint)variable) : NULL;
}

static double last_mean(const VtFindings *findings, int variable)
{
    const VtOrbit *means = findings->course ? findings->course->means : NULL;
    if (means)
        return findings->scenario->steps < means->n_rows ? vt_orbit_row(means, findings->scenario->steps)[variable]
                                                         : NAN;
    return last_summary(findings, variable) ? last_summary(findings, variable)->mean : NAN;
}

static double share_fixed(const VtFindings *findings, int variable)
{
    return last_summary(findings, variable) ? last_summary(findings, variable)->at_one : NAN;
}

static double share_lost(const VtFindings *findings, int variable)
{
    return last_summary(findings, variable) ? last_summary(findings, variable)->at_zero : NAN;
}

static double is_frozen(const VtFindings *findings, int unused)
{
    return findings->course ? (double)findings->course->frozen : NAN;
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

double vt_findings_cell(const VtFindings *findings, guint row, guint column)
{
    const VtScenario *scenario = findings->scenario;
    g_autoptr(VtOrbit) longer = row > scenario->steps ? vt_orbit_new(scenario->system, scenario->values, row) : NULL;
    const VtOrbit *orbit = longer ? longer : findings->orbit;
    return row < orbit->n_rows ? vt_orbit_row(orbit, row)[column] : NAN;
}
