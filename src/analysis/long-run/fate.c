#include "analysis/long-run/fate.h"

#include "analysis/equilibria/seeds.h"

#include <math.h>

/* A fraction of the natural scale. */
static const double VANISHED = 1e-12;
/* A double root is found to half the digits, and so is its slope. */
static const double HOLDING_SLACK = 1e-6;
/* A little less than growth as the square root of time gives. */
static const double PACE = 1.3;

const char *vt_fate_key(VtFate fate)
{
    static const char *const keys[] = {"equilibrium", "cycle",         "quasiperiodic", "chaos",
                                       "unbounded",   "out-of-domain", "undecided"};
    return keys[fate];
}

double vt_vanishing_size(const VtModel *model, const double *values, guint slot)
{
    return VANISHED * vt_natural_scale(model, values, slot);
}

gboolean vt_cycle_can_hold(double radius)
{
    return radius < 1 + HOLDING_SLACK;
}

gboolean vt_cycle_can_draw_in(const VtCycle *cycle, const double *state)
{
    if (cycle->pull == VT_PULL_FROM_BELOW || cycle->pull == VT_PULL_FROM_ABOVE)
        return state[0] == cycle->points[0] || (state[0] < cycle->points[0]) == (cycle->pull == VT_PULL_FROM_BELOW);
    return cycle->pull != VT_PULL_REPELS && vt_cycle_can_hold(cycle->spectrum.radius);
}

gboolean vt_peak_keeps_pace(double peak, double earlier)
{
    return peak > PACE * earlier;
}

VtFate vt_fate_of_unsettled(const VtSystem *system, VtEvidence evidence)
{
    /* A continuous map of a line cannot turn; one that wraps it into a circle can. A linear map is never chaotic. */
    gboolean can_turn = system->size > 1 || system->jumps;
    if (evidence.runs_away || (system->linear && evidence.growth > evidence.doubt))
        return VT_FATE_UNBOUNDED;
    if (evidence.growth > evidence.doubt)
        return VT_FATE_CHAOS;
    return evidence.growth > -evidence.doubt && evidence.steady && can_turn ? VT_FATE_QUASIPERIODIC : VT_FATE_UNDECIDED;
}
