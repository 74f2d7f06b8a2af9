#include "analysis/continuation/bifurcations.h"

#include "analysis/equilibria/equilibria.h"
#include "analysis/equilibria/newton.h"
#include "analysis/equilibria/seeds.h"
#include "analysis/long-run/attractor.h"
#include "analysis/matrices/matrix.h"

#include <math.h>

enum { ITERATIONS = 25, MOST_REFUSALS = 400 };
/* Margins are 1 − spectral radius. From the first, the rest of the way is extrapolated, before the root becomes too
 * ill-conditioned; slopes are compared with those at the second. */
static const double LAST_MARGIN = 1e-6, NEAR_MARGIN = 1e-3;
/* A slope that grows by this between those margins follows a square root. */
static const double STEEPENING = 5;
/* Fractions of a coordinate's size: the longest move in one step, and the push that leaves an unstable cycle. */
static const double LONGEST_MOVE = 0.2, PUSH = 1e-3;

typedef struct {
    const VtPlane *plane;
    VtBifurcationPlan plan;
    const VtProgress *progress;
    guint n;
    double spacing; /* signed */
    VtNewton *newton;
    VtRoots roots;
    GArray *found;
} Search;

/* A stable cycle at one place. */
typedef struct {
    double at, margin;
    guint period;
    VtComplex leading;
    double state[VT_LIMIT_STATE];
} Foothold;

static VtCycle *cycle_at(const Search *search, const Foothold *hold)
{
    g_autofree double *values = vt_plane_values(search->plane, (VtPoint){hold->at, 0});
    return vt_cycle_new(search->plane->system, values, hold->state, hold->period);
}

static double distance(const Search *search, const double *a, const double *b)
{
    double farthest = 0;
    for (guint i = 0; i < search->n; i++)
        farthest =
            fmax(farthest, fabs(a[i] - b[i]) / fmax(fabs(a[i]), 0.05 * vt_natural_scale(search->plane->system->model,
                                                                                        search->plane->values, i)));
    return farthest;
}

/* Polishes the foothold's state at its place. FALSE if there is no cycle near; it may be unstable. */
static gboolean polish(Search *search, Foothold *hold)
{
    search->roots.count = 0;
    VtRoot *root = vt_roots_add(&search->roots, (VtPoint){hold->at, 0}, VT_NEWTON_FOLLOW, hold->state);
    vt_newton_solve(search->newton, &search->roots, hold->period, ITERATIONS);
    if (!root->found || distance(search, hold->state, root->state) > LONGEST_MOVE)
        return FALSE;
    memcpy(hold->state, root->state, search->n * sizeof(double));
    g_autoptr(VtCycle) limit = vt_all_finite(root->jacobian, search->n * search->n) ? NULL : cycle_at(search, hold);
    VtSpectrum spectrum =
        limit ? limit->spectrum : vt_spectrum_of(search->n, root->jacobian, g_newa(VtComplex, search->n));
    hold->margin = 1 - spectrum.radius;
    hold->leading = spectrum.leading;
    /* Every cycle of half the period solves the same equation. */
    g_autoptr(VtCycle) cycle = hold->period > 1 ? cycle_at(search, hold) : NULL;
    return !cycle || vt_cycle_least_period(cycle, 1e-8) == hold->period;
}

/* Whether the map, along the direction that is losing stability, has no quadratic term. */
static gboolean is_symmetric(const Search *search, const Foothold *hold, const VtCycle *cycle)
{
    guint n = search->n;
    g_autofree double *transposed = g_new(double, n *n);
    g_autofree VtComplex *right = g_new(VtComplex, 2 * n * n);
    VtComplex *left = right + n * n;
    for (guint i = 0; i < n * n; i++)
        transposed[i] = cycle->jacobian[i % n * n + i / n];
    if (!vt_spectrum_vectors(n, cycle->jacobian, right) || !vt_spectrum_vectors(n, transposed, left))
        return FALSE;
    double reach = INFINITY, changes[2] = {0, 0};
    for (guint i = 0; i < n; i++)
        reach = fmin(reach, 0.01 * vt_natural_scale(search->plane->system->model, search->plane->values, i) /
                                fabs(right[i].re));
    for (guint side = 0; side < 2; side++) {
        Foothold pushed = *hold;
        for (guint i = 0; i < n; i++)
            pushed.state[i] += (side ? reach : -reach) * right[i].re;
        g_autoptr(VtCycle) turn = cycle_at(search, &pushed);
        for (guint i = 0; i < n; i++)
            changes[side] += left[i].re * (vt_cycle_point(turn, hold->period)[i] - hold->state[i] -
                                           hold->leading.re * (pushed.state[i] - hold->state[i]));
    }
    return fabs(changes[0] + changes[1]) < 0.1 * fabs(changes[1] - changes[0]);
}

/* How fast the margin and the state change along the slider. */
typedef struct {
    double margin, state;
} Slopes;

static VtBifurcation classify(const Search *search, const Foothold *hold, double at, Slopes near, Slopes last)
{
    g_autoptr(VtCycle) cycle = cycle_at(search, hold);
    VtBifurcation found = {.at = at, .type = VT_BIFURCATION_TRANSCRITICAL, .period = hold->period, .height = -INFINITY};
    for (guint i = 0; i < cycle->period; i++)
        found.height = fmax(found.height, vt_cycle_point(cycle, i)[search->plan.slot]);
    if (hold->leading.im != 0 || hold->leading.re < 0) {
        found.type = hold->leading.im != 0 ? VT_BIFURCATION_NEIMARK_SACKER : VT_BIFURCATION_FLIP;
    } else if (last.margin > STEEPENING * near.margin) {
        found.type = VT_BIFURCATION_FOLD;
    } else if (hold->period % 2 == 0 &&
               distance(search, hold->state, vt_cycle_point(cycle, hold->period / 2)) < 10 * sqrt(LAST_MARGIN)) {
        /* The cycle has shrunk on to the one whose flip made it. */
        found.type = VT_BIFURCATION_FLIP;
        found.period /= 2;
    } else if ((last.state > STEEPENING * near.state && last.state > 1e-3 * last.margin) ||
               is_symmetric(search, hold, cycle)) {
        found.type = VT_BIFURCATION_PITCHFORK;
    }
    return found;
}

static void note(Search *search, VtBifurcation found)
{
    const VtAxis *axis = &search->plane->x;
    double fraction = vt_axis_fraction(axis, found.at), tolerance = 1e-7 * fmax(fabs(axis->from), fabs(axis->to));
    guint place = 0;
    for (guint i = 0; i < search->found->len; i++) {
        const VtBifurcation *known = &g_array_index(search->found, VtBifurcation, i);
        if (fabs(known->at - found.at) < tolerance && known->period == found.period)
            return;
        place += vt_axis_fraction(axis, known->at) < fraction;
    }
    if (found.period <= search->plan.longest_period && fraction > 1e-9 && fraction < 1 + 1e-9)
        g_array_insert_val(search->found, place, found);
}

/* Moves `hold` toward `end` for as long as it is stable. If it stops being so through a multiplier, notes that and
 * returns it in `loss`, whose period is otherwise 0. */
static void follow(Search *search, Foothold *hold, double end, VtBifurcation *loss)
{
    double direction = copysign(1, end - hold->at), longest = fabs(search->spacing), step = 1e-3 * longest,
           remaining = INFINITY;
    double least = 1e-14 * fmax(fabs(hold->at), longest);
    Foothold before = *hold;
    Slopes near = {0, 0}, last = {0, 0};
    *loss = (VtBifurcation){.period = 0};
    for (guint refusals = 0;
         hold->at != end && step > least && refusals < MOST_REFUSALS && !vt_progress_is_cancelled(search->progress);) {
        Foothold next = *hold;
        next.at = step < fabs(end - hold->at) ? hold->at + direction * step : end;
        for (guint i = 0; before.at != hold->at && i < search->n; i++) {
            double guess =
                hold->state[i] + (hold->state[i] - before.state[i]) * (next.at - hold->at) / (hold->at - before.at);
            next.state[i] = guess * hold->state[i] > 0 ? guess : hold->state[i];
        }
        if (!polish(search, &next) || !(next.margin > 0.1 * fmin(hold->margin, 0.1))) {
            step /= 2;
            refusals++;
            continue;
        }
        double moved = fabs(next.at - hold->at), fall = hold->margin - next.margin;
        /* This near a fold, the margin changes by less than its own noise. */
        if (fall <= 0 && next.margin < NEAR_MARGIN / 10 && isfinite(remaining)) {
            step = 0;
            break;
        }
        last = (Slopes){fall / moved, distance(search, hold->state, next.state) / moved};
        near = next.margin > NEAR_MARGIN || near.margin <= 0 ? last : near;
        remaining = fall > 0 ? next.margin / last.margin : INFINITY;
        before = *hold;
        *hold = next;
        if (hold->margin < LAST_MARGIN && fall > 0)
            break;
        step = fmin(fmin(2 * step, longest), 0.45 * remaining);
    }
    if (hold->margin < (step > least ? LAST_MARGIN : NEAR_MARGIN) && isfinite(remaining)) {
        *loss = classify(search, hold, hold->at + direction * remaining, near, last);
        note(search, *loss);
    }
}

/* Traces a cycle back to its birth and, if that is a flip, its parent in turn. */
static void follow_back(Search *search, Foothold hold, double end)
{
    for (VtBifurcation loss;;) {
        double from = hold.at;
        follow(search, &hold, end, &loss);
        if (loss.period == 0 || loss.period == hold.period)
            return;
        hold.period = loss.period;
        hold.at = loss.at + 0.1 * (loss.at - from);
        if ((end - hold.at) * search->spacing >= 0 || !polish(search, &hold) || hold.margin <= 0)
            return;
    }
}

static gboolean take_hold(Search *search, const VtCycle *cycle, double at, Foothold *hold)
{
    if (!cycle || cycle->period > 2 * search->plan.longest_period || !(cycle->spectrum.radius < 1 - 10 * LAST_MARGIN))
        return FALSE;
    Foothold found = {.at = at, .period = cycle->period};
    memcpy(found.state, cycle->points, search->n * sizeof(double));
    gboolean stable = polish(search, &found) && found.margin > 0;
    if (stable)
        *hold = found;
    return stable;
}

/* Finds something stable at `at`: what attracts the foothold just lost, or the start, or else an equilibrium. */
static gboolean pick_up(Search *search, double at, gboolean after_loss, gboolean widely, Foothold *hold)
{
    const VtSystem *system = search->plane->system;
    g_autofree double *values = vt_plane_values(search->plane, (VtPoint){at, 0});
    if (after_loss) {
        double *pushed = g_newa(double, search->n);
        for (guint i = 0; i < search->n; i++)
            pushed[i] = hold->state[i] +
                        PUSH / (1 + i) * (fabs(hold->state[i]) + 0.1 * vt_natural_scale(system->model, values, i));
        g_autoptr(VtCycle) next = vt_attractor_cycle_from(system, values, pushed, search->plan.effort);
        if (take_hold(search, next, at, hold))
            return TRUE;
    }
    g_autoptr(VtAttractor) attractor = vt_attractor_find(system, values, search->plan.effort, NULL);
    if (take_hold(search, attractor->cycle, at, hold))
        return TRUE;
    g_autoptr(VtEquilibria) equilibria = widely ? vt_equilibria_find(system, values, NULL) : NULL;
    return equilibria && take_hold(search, vt_equilibria_default(equilibria, system->model), at, hold);
}

GArray *vt_bifurcations_find(const VtPlane *plane, VtBifurcationPlan plan, const VtProgress *progress)
{
    enum { WIDE_LOOKS = 12 };
    GArray *found = g_array_new(FALSE, FALSE, sizeof(VtBifurcation));
    double from = plane->x.from, to = plane->x.to;
    if (!plane->system->tangent || from == to)
        return found;
    g_autoptr(VtNewton) newton = vt_newton_new(plane);
    Search search = {.plane = plane,
                     .plan = plan,
                     .progress = progress,
                     .n = plane->system->size,
                     .spacing = (to - from) / (MAX(plan.nodes, 2) - 1),
                     .newton = newton,
                     .found = found};
    vt_roots_init(&search.roots, search.n, 1);

    Foothold hold = {.period = 1};
    VtBifurcation loss = {.period = 0};
    double at = from, covered = from, previous = NAN;
    for (guint looks = 0; (to - at) / search.spacing > -0.5 && !vt_progress_is_cancelled(progress); looks++) {
        gboolean widely = looks % (plan.nodes / WIDE_LOOKS + 1) == 0;
        if (!pick_up(&search, (to - at) * search.spacing > 0 ? at : to, loss.period > 0, widely, &hold)) {
            at += search.spacing;
            loss.period = 0;
            continue;
        }
        follow_back(&search, hold, covered);
        follow(&search, &hold, to, &loss);
        if (hold.at == to)
            break;
        /* In a cascade each cycle lasts about a fifth as long as the one before. */
        covered = hold.at;
        gboolean cascades = loss.period > 0 && loss.type == VT_BIFURCATION_FLIP && loss.period < plan.longest_period;
        double leap = cascades ? fmin(fabs(covered - (isnan(previous) ? from : previous)) / 15, fabs(to - from) / 30)
                               : fabs(search.spacing);
        at = covered + copysign(fmax(leap, 1e-6 * fabs(search.spacing)), search.spacing);
        previous = covered;
    }
    vt_roots_clear(&search.roots);
    return found;
}

const char *vt_bifurcation_key(VtBifurcationType type)
{
    static const char *const keys[] = {"fold", "transcritical", "pitchfork", "flip", "neimark-sacker"};
    return keys[type];
}
