#include "analysis/long-run/follow.h"

#include "analysis/equilibria/confirm.h"
#include "analysis/equilibria/continuum.h"
#include "analysis/equilibria/pull.h"
#include "analysis/equilibria/seeds.h"
#include "analysis/long-run/lyapunov.h"
#include "analysis/long-run/trend.h"
#include "analysis/matrices/matrix.h"
#include "engine/stepper.h"

#include <float.h>
#include <math.h>

enum { FIRST_STAGE = 128, WINDOW = 1024, MOST_CANDIDATES = 4, PARTS = 8, STAGES = 32, AIMING_STAGE = 3 };
enum { EQUILIBRIUM_ITERATIONS = 60, CYCLE_ITERATIONS = 12 };

/* Distances to a cycle, as fractions of each coordinate's size: on it, certainly caught, and worth watching. */
static const double AT_REST = 1e-12, CAUGHT = 1e-7, NEAR = 0.05;
/* Relative distances within which two points of a cycle are one, and two cycles from different stages are. */
static const double SAME_POINT = 1e-9, SAME_CYCLE = 1e-4;
/* The logarithm of how much a tangent vector's length can vary on a closed curve. Shear between nested curves may
 * stretch it further, but only in proportion to the steps. */
static const double BOUNDED_GROWTH = 8;
/* Swings of this many times a variable's scale are taken as unbounded. */
static const double DWARFING = 1e6;
/* A population that underflows is kept here instead, only to learn whether it would come back. */
static const double FLOOR = 1e-300;
/* It has once it climbs to this. One that is dying out among chaotic others also has good years. */
static const double OFF_THE_FLOOR = 1e-270;

typedef struct {
    const VtSystem *system;
    const double *values;
    guint size, season;
    VtMachine machine;
    VtLyapunov lyapunov;
    double *jacobian;
    double *window; /* the latest WINDOW states, as a ring */
    guint steps;
    double *least;        /* each coordinate's smallest size so far */
    double *reach;        /* each coordinate's largest size so far */
    double *low, *high;   /* each coordinate's range over the current stage */
    double peaks[STAGES]; /* the largest size in each stage */
    double spans[STAGES]; /* the ranges' total width in each stage */
    double growth[PARTS]; /* of the leading direction, over each part of the current stage */
    guint stage;
    gboolean floored, came_back, fades;
    VtCycle *suspect; /* a cycle that the orbit is near */
    double distances[STAGES];
    guint watched; /* consecutive stages for which the suspect is the same */
} Run;

static const double *past(const Run *run, guint ago)
{
    return run->window + (gsize)((run->steps - ago) % WINDOW) * run->size;
}

/* Whether everything is dwindling toward an origin where the map is not defined, and so cannot be an equilibrium. */
static gboolean fades_away(const Run *run, const double *state)
{
    for (guint i = 0; i < run->size; i++)
        if (fabs(state[i]) > sqrt(FLOOR))
            return FALSE;
    g_autofree double *origin = g_new0(double, run->size);
    g_autoptr(VtCycle) there = vt_cycle_new(run->system, run->values, origin, 1);
    return !vt_all_finite(vt_cycle_point(there, 1), run->size);
}

static gboolean advance(Run *run, gboolean measuring)
{
    double *state = run->machine.state, *kept = run->window + (gsize)((run->steps + 1) % WINDOW) * run->size;
    const double *before = past(run, 0);
    vt_machine_run(&run->machine);
    for (guint i = 0; i < run->size; i++) {
        double size = fabs(state[i]);
        if (!(size <= DBL_MAX) || (state[i] < 0 && vt_model_slot_is_population(run->system->model, i)))
            return FALSE;
        if (size < FLOOR && before[i] != 0 && (size > 0 || vt_step_underflows(run->system, run->values, before, i))) {
            run->fades = !run->floored && fades_away(run, before);
            if (run->fades)
                return FALSE;
            state[i] = copysign(FLOOR, state[i]);
            run->floored = TRUE;
        }
        run->least[i] = MIN(run->least[i], fabs(state[i]));
        run->came_back |=
            run->least[i] == FLOOR && size > OFF_THE_FLOOR && vt_model_slot_is_population(run->system->model, i);
        kept[i] = state[i];
        run->low[i] = MIN(run->low[i], state[i]);
        run->high[i] = MAX(run->high[i], state[i]);
    }
    if (measuring) {
        vt_machine_read_outputs(&run->machine, run->jacobian);
        vt_lyapunov_step(&run->lyapunov, run->jacobian);
    }
    run->steps++;
    return TRUE;
}

static gboolean run_stage(Run *run, guint length, gboolean measuring, VtProgress *progress)
{
    memcpy(run->low, past(run, 0), run->size * sizeof(double));
    memcpy(run->high, past(run, 0), run->size * sizeof(double));
    vt_lyapunov_restart(&run->lyapunov);
    for (guint part = 0; part < PARTS && !vt_progress_is_cancelled(progress); part++) {
        double before = vt_lyapunov_growth(&run->lyapunov, 0);
        for (guint step = 0; step < length / PARTS; step++)
            if (!advance(run, measuring))
                return FALSE;
        run->growth[part] = vt_lyapunov_growth(&run->lyapunov, 0) - before;
    }
    for (guint i = 0; i < run->size; i++) {
        double size = fmax(fabs(run->low[i]), fabs(run->high[i]));
        run->reach[i] = fmax(run->reach[i], size);
        run->peaks[run->stage] = fmax(run->peaks[run->stage], size);
        run->spans[run->stage] += run->high[i] - run->low[i];
    }
    return TRUE;
}

/* A coordinate is measured against its size on the cycle; one that vanishes there, against the size that it has had. */
static double distance_to(const Run *run, const VtCycle *cycle)
{
    guint n = run->size, span = MIN(MIN(run->steps, WINDOW) / 2, 64 + cycle->period);
    double *scale = g_newa0(double, n), farthest = 0;
    for (guint i = 0; i < cycle->period * n; i++)
        scale[i % n] = fmax(scale[i % n], fabs(cycle->points[i]));
    for (guint ago = 0; ago < span; ago++) {
        const double *point = vt_cycle_point(cycle, (cycle->period - ago % cycle->period) % cycle->period);
        for (guint i = 0; i < n; i++)
            if (past(run, ago)[i] != point[i])
                farthest =
                    fmax(farthest, fabs(past(run, ago)[i] - point[i]) / (scale[i] > 0 ? scale[i] : run->reach[i]));
    }
    return farthest;
}

/* Lags at which the orbit returns much nearer than at any shorter one. An equilibrium is always worth a try. */
static guint suggest_periods(const Run *run, guint periods[MOST_CANDIDATES])
{
    guint count = 1;
    double best = NEAR;
    periods[0] = run->season;
    for (guint lag = run->season; lag < MIN(run->steps, WINDOW) / 2 && best > AT_REST / 10; lag += run->season) {
        double gap = 0;
        for (guint i = 0; i < run->size; i++)
            gap = fmax(gap, fabs(past(run, 0)[i] - past(run, lag)[i]) /
                                (fmax(fabs(run->low[i]), fabs(run->high[i])) + DBL_MIN));
        if (gap < best / 2) {
            best = gap;
            count += lag > run->season && count < MOST_CANDIDATES;
            periods[count - 1] = lag;
        }
    }
    return count;
}

static VtCycle *make_cycle(const Run *run, const double *state, guint period, double tolerance)
{
    g_autoptr(VtCycle) whole = vt_cycle_new(run->system, run->values, state, period);
    guint least = vt_cycle_least_period(whole, tolerance), turn = least;
    while (turn % run->season)
        turn += least;
    return turn == period ? g_steal_pointer(&whole) : vt_cycle_new(run->system, run->values, state, turn);
}

/* NULL unless the root is true and isolated, and worth a look. */
static VtCycle *make_isolated_cycle(const Run *run, VtRoot *root, guint period)
{
    const VtSystem *system = run->system;
    double radius = vt_spectrum_of(run->size, root->jacobian, g_newa(VtComplex, run->size)).radius;
    if (isfinite(radius) && radius > 1 + NEAR && !system->piecewise &&
        vt_state_difference(run->size, root->state, past(run, 0)) > CAUGHT)
        return NULL;
    double uncertainty = vt_root_uncertainty(run->size, root);
    if (system->model->autonomous ? vt_root_confirm(system, run->values, root, period, &uncertainty) != VT_ROOT_ISOLATED
                                  : !(uncertainty < SAME_CYCLE))
        return NULL;
    VtCycle *cycle = make_cycle(run, root->state, period, fmax(SAME_POINT, VT_UNCERTAINTY_MARGIN * uncertainty));
    if (system->model->autonomous)
        vt_cycle_judge(cycle, system, run->values);
    return cycle;
}

/* Newton's method has no hold on a continuum, where the orbit alone says which member it stops on. */
static VtCycle *find_rest(const Run *run, guint period)
{
    double *state = memcpy(g_newa(double, run->size), past(run, 0), run->size * sizeof(double));
    for (guint i = 0; i < run->size; i++) {
        double size = fmax(fabs(run->low[i]), fabs(run->high[i]));
        if (fabs(state[i] - past(run, period)[i]) > AT_REST * fmax(size, run->reach[i]))
            return NULL;
        state[i] *= size > AT_REST * run->reach[i];
    }
    g_autoptr(VtCycle) cycle = make_cycle(run, state, period, SAME_POINT);
    if (!(distance_to(run, cycle) <= AT_REST))
        return NULL;
    if (cycle->period == 1 && run->system->model->autonomous)
        return vt_continuum_near(run->system, run->values, state);
    if (run->system->model->autonomous && run->system->piecewise)
        vt_cycle_judge(cycle, run->system, run->values);
    return g_steal_pointer(&cycle);
}

/* The cycle of this period that can hold the orbit and is nearest to it, if it is nearer than `*distance`. */
static VtCycle *polish(const Run *run, VtNewton *newton, guint period, double *distance)
{
    guint n = run->size;
    g_auto(VtRoots) roots;
    vt_roots_init(&roots, n, 2);
    /* The first start takes the coordinates that are fading as gone. */
    VtRoot *faded = vt_roots_add(&roots, (VtPoint){0, 0}, VT_NEWTON_ORTHANT, past(run, 0));
    for (guint i = 0; i < n; i++)
        if (fmax(fabs(run->low[i]), fabs(run->high[i])) < NEAR * run->reach[i])
            faded->state[i] = 0;
    vt_roots_add(&roots, (VtPoint){0, 0}, VT_NEWTON_FOLLOW, past(run, 0));
    vt_newton_solve(newton, &roots, period, period > run->season ? CYCLE_ITERATIONS : EQUILIBRIUM_ITERATIONS);

    VtCycle *best = NULL;
    for (guint i = 0; i <= roots.count; i++) {
        g_autoptr(VtCycle) cycle = i == roots.count       ? best && *distance <= CAUGHT ? NULL : find_rest(run, period)
                                         : roots.roots[i].found ? make_isolated_cycle(run, &roots.roots[i], period)
                                                          : NULL;
        if (!cycle)
            continue;
        double away = distance_to(run, cycle);
        gboolean holds = vt_cycle_can_draw_in(cycle, past(run, 0)) || (away < AT_REST / 100 && !run->floored);
        if (holds && away < *distance && vt_cycle_is_in_domain(cycle, run->system->model)) {
            *distance = away;
            g_clear_pointer(&best, vt_cycle_free);
            best = g_steal_pointer(&cycle);
        }
    }
    return best;
}

/* A chaotic orbit often comes near to where it was, but is stretched on the way, as one near a stable cycle is not. */
static gboolean only_passes_by(const Run *run, guint period)
{
    const double stretched = 4;
    g_autoptr(VtCycle) turn = vt_cycle_new(run->system, run->values, past(run, 0), period);
    return turn->spectrum.radius > stretched &&
           vt_state_difference(run->size, past(run, 0), past(run, period)) > AT_REST / 10;
}

static void look_for_cycle(Run *run, VtNewton *newton)
{
    guint periods[MOST_CANDIDATES], count = suggest_periods(run, periods);
    g_autoptr(VtCycle) earlier = g_steal_pointer(&run->suspect);
    double distance = 1;
    for (guint i = 0; i < count && distance > CAUGHT; i++) {
        if (periods[i] > run->season && only_passes_by(run, periods[i]))
            continue;
        double nearer = run->suspect ? distance * 0.9 : distance;
        VtCycle *cycle = polish(run, newton, periods[i], &nearer);
        if (cycle) {
            g_clear_pointer(&run->suspect, vt_cycle_free);
            run->suspect = cycle;
            distance = nearer;
        }
    }
    gboolean same = earlier && run->suspect && earlier->period == run->suspect->period &&
                    vt_cycle_passes_through(earlier, run->suspect->points, SAME_CYCLE);
    run->watched = same ? run->watched + 1 : run->suspect != NULL;
    run->distances[run->stage] = distance;
}

/* Near a bifurcation the approach is too slow to wait for, so at the end a steady one counts. */
static gboolean is_drawn_in(const Run *run, gboolean last)
{
    const double *distance = &run->distances[run->stage];
    if (!run->suspect || distance[0] <= CAUGHT)
        return run->suspect != NULL;
    double pace = run->suspect->pull == VT_PULL_ATTRACTS ? 1 : 0.8;
    return last && run->watched >= 3 && distance[0] < NEAR && distance[0] < pace * distance[-1] &&
           distance[-1] < sqrt(pace) * distance[-2];
}

static int descending(const void *a, const void *b)
{
    return (*(const double *)a < *(const double *)b) - (*(const double *)a > *(const double *)b);
}

static void settle_on_cycle(Run *run, VtAttractor *attractor)
{
    VtCycle *cycle = g_steal_pointer(&run->suspect);
    /* A point on a curve passes for isolated if all that is undetermined in it is zero. */
    gboolean marginal = cycle->period == 1 && !cycle->free && cycle->spectrum.stability == VT_STABILITY_MARGINAL;
    VtCycle *member =
        marginal && run->system->model->autonomous ? vt_continuum_near(run->system, run->values, cycle->points) : NULL;
    if (member)
        vt_cycle_free(cycle);
    vt_attractor_settle(attractor, member ? member : cycle);
    /* The terms can repeat sooner than the seasons do. */
    attractor->cycle->period = vt_cycle_least_period(attractor->cycle, SAME_POINT);
    attractor->fate = vt_fate_of_cycle(attractor->cycle->period);
}

/* The stages double in length, so growth without bound shows as peaks that keep their pace. */
static gboolean keeps_growing(const Run *run)
{
    const double *peak = &run->peaks[run->stage];
    double latest = peak[0] - peak[-1], before = peak[-1] - peak[-2];
    return before > 0 && latest > 1.2 * before && before > 1.2 * (peak[-2] - peak[-3]) &&
           vt_peak_keeps_pace(peak[0], peak[-1]);
}

static void judge_unsettled(const Run *run, VtAttractor *attractor)
{
    guint steps = run->lyapunov.steps;
    double total = vt_lyapunov_growth(&run->lyapunov, 0), variance = 0;
    for (guint part = 0; part < PARTS; part++)
        variance += pow(run->growth[part] - total / PARTS, 2) * PARTS / (PARTS - 1);
    const double *span = &run->spans[run->stage];
    gboolean steady = fabs(span[0] - span[-1]) < 0.01 * span[0];
    gboolean recurs = FALSE;
    for (guint i = 0; i < run->size; i++)
        for (guint ago = 2; ago < WINDOW - 1; ago++)
            recurs |= (past(run, ago)[i] - past(run, 0)[i]) * (past(run, 1)[i] - past(run, 0)[i]) < 0;

    /* Chaos also sets new peaks now and then, but it stretches far more than it grows. */
    double rise = fmax(0, log(run->peaks[run->stage] / run->peaks[run->stage - 1]));
    double bounded = fmax(BOUNDED_GROWTH, log(steps) + 2);
    gboolean lured = run->suspect && run->suspect->spectrum.stability == VT_STABLE && run->distances[run->stage] < NEAR;
    VtEvidence evidence = {.growth = total,
                           .doubt = fabs(total) < bounded ? bounded : fmax(2 * BOUNDED_GROWTH, 3 * sqrt(variance)),
                           .runs_away = keeps_growing(run) && (!recurs || total < 1e-2 * steps + rise),
                           .steady = steady && recurs && !lured && fabs(total) < bounded};
    attractor->fate = vt_fate_of_unsettled(run->system, evidence);
    for (guint i = 0; i < run->size && attractor->fate != VT_FATE_UNDECIDED; i++) {
        double vanishing = vt_vanishing_size(run->system->model, run->values, i);
        if (i >= run->system->model->n_variables || !vt_model_slot_is_population(run->system->model, i) ||
            run->reach[i] == 0)
            continue;
        if (run->high[i] < vanishing &&
            (run->low[i] <= FLOOR || past(run, 0)[i] < sqrt(run->low[i]) * sqrt(run->high[i])))
            attractor->extinct = (int)i;
        attractor->trough |= run->low[i] < vanishing && (run->low[i] > 0 || run->system->steep);
    }
    attractor->trough &= attractor->extinct < 0;
    if (attractor->fate == VT_FATE_UNBOUNDED)
        return;
    attractor->lyapunov = g_new(double, run->size);
    for (guint i = 0; i < run->size; i++)
        attractor->lyapunov[i] = i < run->lyapunov.count ? vt_lyapunov_growth(&run->lyapunov, i) / steps : NAN;
    qsort(attractor->lyapunov, run->lyapunov.count, sizeof(double), descending);
}

/* After a crash the numbers mean nothing. Swings that dwarf every scale of the model are taken as unbounded; a map of
 * one variable always comes back to the same peak, so it is not. */
static void judge_crash(const Run *run, VtAttractor *attractor)
{
    attractor->crashes = attractor->trough = TRUE;
    for (guint i = 0; i < run->size && run->size > 1; i++)
        if (fmax(run->reach[i], run->high[i]) > DWARFING * vt_natural_scale(run->system->model, run->values, i))
            attractor->fate = VT_FATE_UNBOUNDED;
}

static gboolean is_climbing(const Run *run)
{
    for (guint i = 0; i < run->size; i++) {
        gboolean climbs = run->least[i] == FLOOR && vt_model_slot_is_population(run->system->model, i);
        for (guint ago = 0; climbs && ago < FIRST_STAGE; ago++)
            climbs = past(run, ago)[i] > past(run, ago + 1)[i];
        if (climbs)
            return TRUE;
    }
    return FALSE;
}

static void follow(Run *run, guint effort, VtAttractor *attractor, VtProgress *progress)
{
    VtPlane plane = vt_plane_fixed(run->system, run->values);
    g_autoptr(VtNewton) newton = vt_newton_new(&plane);
    for (gboolean last = FALSE; !last && !vt_progress_is_cancelled(progress); run->stage++) {
        guint unit = PARTS * run->season, length = MAX(run->steps, (FIRST_STAGE + unit - 1) / unit * unit);
        last = run->steps + length >= effort && run->stage > AIMING_STAGE;
        if (!run_stage(run, length, last || run->stage == AIMING_STAGE, progress)) {
            attractor->fades = run->fades;
            if (run->fades)
                attractor->fate = VT_FATE_OUT_OF_DOMAIN;
            else if (run->came_back || !vt_trend_find_ending(run->system, run->values, run->steps + 1, attractor))
                judge_crash(run, attractor);
            return;
        }
        look_for_cycle(run, newton);
        if (is_drawn_in(run, last) && !(run->came_back && run->suspect->period > run->season)) {
            settle_on_cycle(run, attractor);
            return;
        }
        if (last && (run->came_back || is_climbing(run)))
            judge_crash(run, attractor);
        else if (last)
            judge_unsettled(run, attractor);
    }
}

void vt_follow_orbit(const VtSystem *system, const double *values, guint effort, VtAttractor *attractor,
                     VtProgress *progress)
{
    guint n = system->size;
    g_autofree double *space = g_new0(double, n *(WINDOW + n + 4));
    Run run = {.system = system,
               .values = values,
               .size = n,
               .season = MAX(attractor->season, 1),
               .reach = space,
               .low = space + n,
               .high = space + 2 * n,
               .least = space + 3 * n,
               .jacobian = space + 4 * n,
               .window = space + n * (n + 4)};
    vt_machine_init(&run.machine, system->tangent, values);
    vt_lyapunov_init(&run.lyapunov, n, MIN(n, 16));
    vt_system_first_state(system, values, run.window);
    vt_machine_set_state(&run.machine, run.window);
    for (guint i = 0; i < n; i++)
        run.least[i] = INFINITY;
    follow(&run, effort, attractor, progress);
    vt_machine_clear(&run.machine);
    vt_lyapunov_clear(&run.lyapunov);
    g_clear_pointer(&run.suspect, vt_cycle_free);
}
