/* Chooses the means by which a fate is sought. */
#include "analysis/long-run/attractor.h"

#include "analysis/equilibria/equilibria.h"
#include "analysis/long-run/follow.h"
#include "analysis/long-run/review.h"
#include "analysis/long-run/season.h"
#include "analysis/long-run/trend.h"

#include <math.h>

enum { LEAST_EFFORT = 2048 };

static void find_with_seasons(const VtSystem *system, const double *values, guint effort, VtAttractor *attractor,
                              VtProgress *progress)
{
    attractor->season = vt_season_find(system, values);
    if (attractor->season) {
        VtSystem seasonal = *system;
        seasonal.tangent = system->timed;
        vt_follow_orbit(&seasonal, values, effort, attractor, progress);
    } else {
        vt_trend_find(system, values, effort, attractor, progress);
    }
}

/* On a line, an orbit that creeps one way stops at the first equilibrium ahead, however long that takes. */
static void look_ahead(const VtSystem *system, const double *values, guint effort, VtAttractor *attractor)
{
    double last, heading = vt_trend_creep(system, values, effort, &last);
    g_autoptr(VtEquilibria) equilibria = heading != 0 ? vt_equilibria_find(system, values, NULL) : NULL;
    const VtCycle *ahead = NULL;
    for (guint i = 0; equilibria && i < equilibria->list->len; i++) {
        const VtCycle *next = vt_equilibria_get(equilibria, i);
        if ((next->points[0] - last) * heading > 0 && (!ahead || (next->points[0] - ahead->points[0]) * heading < 0))
            ahead = next;
    }
    if (!ahead || ahead->jacobian[0] < 0 || !vt_cycle_can_draw_in(ahead, &last))
        return;
    VtCycle *cycle = vt_cycle_new(system, values, ahead->points, 1);
    cycle->pull = ahead->pull;
    vt_attractor_settle(attractor, cycle);
}

static void find_autonomous(const VtSystem *system, const double *values, guint effort, VtAttractor *attractor,
                            VtProgress *progress)
{
    vt_follow_orbit(system, values, effort, attractor, progress);
    if (attractor->crashes || vt_progress_is_cancelled(progress))
        return;
    gboolean by_trend = attractor->fate == VT_FATE_UNBOUNDED && !attractor->ending.kind;
    if ((by_trend || attractor->fate == VT_FATE_UNDECIDED) && system->size == 1 && !system->piecewise)
        look_ahead(system, values, effort, attractor);
    if (attractor->fate == VT_FATE_UNDECIDED)
        vt_trend_find(system, values, effort, attractor, progress);
    if (!attractor->trough)
        vt_review_fate(system, values, attractor);
}

static int find_extinct(const VtSystem *system, const double *values, const VtCycle *cycle)
{
    g_autofree double *start = g_new(double, system->size);
    vt_system_first_state(system, values, start);
    for (guint i = 0; i < system->model->n_variables; i++) {
        gboolean absent = system->model->variables[i].population && start[i] != 0;
        for (guint point = 0; point < cycle->period; point++)
            absent &= vt_cycle_point(cycle, point)[i] == 0;
        if (absent)
            return (int)i;
    }
    return -1;
}

VtAttractor *vt_attractor_find(const VtSystem *system, const double *values, guint effort, VtProgress *progress)
{
    guint n = system->size;
    VtAttractor *attractor = g_new0(VtAttractor, 1);
    attractor->fate = VT_FATE_UNDECIDED;
    attractor->extinct = -1;
    /* Each step of a large model costs more, so it gets fewer. */
    effort = MAX(effort / MAX(1, n * n / 16), LEAST_EFFORT);
    if (!vt_trend_find_ending(system, values, 0, attractor))
        (system->tangent ? find_autonomous : find_with_seasons)(system, values, effort, attractor, progress);
    if (attractor->fate == VT_FATE_UNBOUNDED)
        vt_trend_find_heading(system, values, effort, attractor);
    if (attractor->cycle)
        attractor->extinct = find_extinct(system, values, attractor->cycle);
    return attractor;
}

void vt_attractor_free(VtAttractor *attractor)
{
    g_clear_pointer(&attractor->cycle, vt_cycle_free);
    g_free(attractor->lyapunov);
    g_free(attractor);
}

void vt_attractor_settle(VtAttractor *attractor, VtCycle *cycle)
{
    g_clear_pointer(&attractor->cycle, vt_cycle_free);
    g_clear_pointer(&attractor->lyapunov, g_free);
    attractor->cycle = cycle;
    attractor->fate = vt_fate_of_cycle(cycle->period);
    attractor->ending = (VtEnding){0};
    if (isnan(cycle->spectrum.radius))
        return;
    attractor->lyapunov = g_new(double, cycle->size);
    for (guint i = 0; i < cycle->size; i++)
        attractor->lyapunov[i] = log(hypot(cycle->eigenvalues[i].re, cycle->eigenvalues[i].im)) / cycle->period;
    if (cycle->kink)
        attractor->lyapunov[0] = log(cycle->spectrum.radius) / cycle->period;
}

const char *vt_heading_key(VtHeading heading)
{
    static const char *const keys[] = {"+infinity", "-infinity", "swinging"};
    return keys[heading];
}
