#include "analysis/long-run/survey.h"

#include "analysis/equilibria/newton.h"
#include "analysis/equilibria/pull.h"
#include "analysis/long-run/review.h"
#include "analysis/matrices/matrix.h"

#include <math.h>

enum { TILE = 4 * VT_LANES, BAND = 64 * TILE, WINDOW = VT_SURVEY_LONGEST_PERIOD, ITERATIONS = 20, SHORT_PERIOD = 16 };
enum { EXTRA_STAGES = 4, LONGEST_EXTRA = 1 << 16, GROWING_STAGES = 3, WATCHED_WINDOWS = 8, USUAL_STEPS = 512 };
/* Relative gaps. An orbit that returns within the first has settled. Its period is then the first lag within the
 * second, because an alternating approach returns after two steps long before it does after one. */
static const double SETTLED = 1e-8, SAME = 1e-5;
/* Multiples of the natural scale: beyond the first an orbit may be running away, and beyond the second it has. */
static const double LARGE = 2, REMOTE = 1e12;
/* A population that is seen within this many times its vanishing size is watched for a deep trough. */
static const double NEARLY_VANISHED = 1e5;
/* The logarithm of how much a tangent vector's length can vary on a closed curve. */
static const double BOUNDED_GROWTH = 5, DOUBTFUL_GROWTH = 15;
/* Over four times the steps, chaos multiplies that logarithm by more than this. Shear between curves only adds to it.
 */
static const double CHAOS_SPEEDS_UP = 1.6;

typedef struct {
    const VtPlane *plane;
    VtSurveyPlan plan;
    const VtPoint *points;
    guint count;
    VtFinding *findings;
    double *states;
    const VtProgress *progress;
} Job;

/* What the latest stage showed of an orbit that has not settled. */
typedef struct {
    guint best_lag;
    guint growing;                /* stages in a row through which its peak kept pace */
    gboolean drifting;            /* it dwindles, grows or goes only one way */
    gboolean lured;               /* a cycle that could hold it lies near, but does not explain its exponent */
    gboolean was_gone, came_back; /* of a population */
    double peak, depth;
    double growth; /* of a tangent vector, in the round before */
} Hints;

typedef struct {
    const Job *job;
    guint n, n_open, open[TILE]; /* the cells that are not yet judged */
    const VtPoint *points;
    VtFinding *findings;
    double *states, *starts; /* of each cell */
    Hints hints[TILE];
    VtWatch *watch;
    VtSweep sweep;
} Tile;

static void load(const Tile *tile, VtSweep *sweep, const guint *cells, guint count)
{
    VtPoint points[VT_LANES];
    for (guint lane = 0; lane < count; lane++) {
        points[lane] = tile->points[cells[lane]];
        for (guint i = 0; i < tile->n; i++)
            vt_block_state(&sweep->block, i)[lane] = tile->states[cells[lane] * tile->n + i];
    }
    vt_plane_load(sweep->plane, &sweep->block, points, count);
}

static void store(Tile *tile, const VtSweep *sweep, const guint *cells, guint count)
{
    for (guint lane = 0; lane < count; lane++)
        for (guint i = 0; i < tile->n; i++)
            tile->states[cells[lane] * tile->n + i] = vt_block_state(&sweep->block, i)[lane];
}

static gboolean is_present(const Tile *tile, guint cell, guint variable)
{
    return tile->job->plane->system->model->variables[variable].population &&
           tile->starts[cell * tile->n + variable] > 0;
}

static gboolean lacks_a_population(const Tile *tile, guint cell, const double *points, guint period)
{
    for (guint i = 0; i < tile->job->plane->system->model->n_variables; i++) {
        gboolean gone = is_present(tile, cell, i);
        for (guint phase = 0; gone && phase < period; phase++)
            gone = points[phase * tile->n + i] < tile->watch->vanishing[i];
        if (gone)
            return TRUE;
    }
    return FALSE;
}

static VtFinding cycle_finding(guint period, double lyapunov, gboolean extinction)
{
    return (VtFinding){
        .fate = vt_fate_of_cycle(period), .period = period, .lyapunov = lyapunov, .extinction = extinction};
}

static void take_hints(Tile *tile, guint cell, gboolean last)
{
    const VtWatch *watch = tile->watch;
    Hints *hints = &tile->hints[cell];
    double peak = vt_watch_peak(watch);
    hints->growing = peak > LARGE && vt_peak_keeps_pace(peak, hints->peak) ? hints->growing + 1 : 0;
    hints->peak = peak;
    hints->depth = vt_watch_depth(watch);
    gboolean gone = vt_watch_has_extinction(watch);
    hints->came_back |= last && (hints->depth < 1 ? vt_watch_has_recovery(watch) : hints->was_gone && !gone);
    hints->was_gone |= gone;
    if (!last)
        return;
    hints->drifting = hints->growing || vt_watch_drifts(watch);
    hints->best_lag = vt_watch_best_lag(watch);
    tile->findings[cell].extinction = gone && !hints->came_back;
}

/* Judges the orbit that the watch is on. FALSE if it stays open. */
static gboolean close_cell(Tile *tile, guint cell)
{
    const VtSystem *system = tile->job->plane->system;
    VtWatch *watch = tile->watch;
    VtFinding *finding = &tile->findings[cell];
    guint period = vt_watch_first_return(watch, SETTLED) ? vt_watch_first_return(watch, SAME) : 0;
    /* Only an underflow, or the exact arithmetic of a piecewise map, puts many orbits on something unstable. */
    gboolean sunk = system->steep && vt_watch_has_sunk(watch);
    gboolean false_rest = period ? (sunk || system->piecewise) && !vt_watch_can_hold(watch, tile->points[cell], period)
                                 : sunk && vt_watch_would_recover(watch, tile->points[cell]);
    if (false_rest)
        *finding = (VtFinding){.fate = VT_FATE_UNDECIDED, .lyapunov = NAN, .trough = sunk};
    else if (period)
        *finding = cycle_finding(period, NAN, vt_watch_has_extinction(watch));
    return false_rest || period;
}

/* Runs the open cells for `steps`, of which the last `window` are watched, and closes those that it can. */
static void run_stage(Tile *tile, guint steps, guint window, gboolean last)
{
    guint total = tile->n_open, cells[VT_LANES];
    tile->n_open = 0;
    for (guint block = 0; block < vt_blocks_for(total); block++) {
        guint count = vt_lanes_in(block, total);
        memcpy(cells, tile->open + block * VT_LANES, count * sizeof *cells);
        load(tile, &tile->sweep, cells, count);
        vt_sweep_advance(&tile->sweep, count, steps - window, tile->job->progress);
        vt_watch_record(tile->watch, &tile->sweep.block, count, window);
        for (guint lane = 0; lane < count; lane++) {
            guint cell = cells[lane];
            double *state = tile->states + cell * tile->n, depth = tile->hints[cell].depth;
            if (!vt_watch_choose(tile->watch, lane, tile->starts + cell * tile->n)) {
                tile->findings[cell].fate = VT_FATE_OUT_OF_DOMAIN;
                tile->findings[cell].trough = depth < NEARLY_VANISHED &&
                                              vt_watch_ends_after_trough(tile->watch, tile->points[cell], state, steps);
                continue;
            }
            for (guint i = 0; i < tile->n; i++)
                state[i] = vt_block_state(&tile->sweep.block, i)[lane];
            if (!close_cell(tile, cell)) {
                tile->open[tile->n_open++] = cell;
                take_hints(tile, cell, last);
            }
        }
    }
}

/* In logarithms, a slow decline is as neutral as a closed curve, and so is slow growth. Such orbits get more stages,
 * which end the drift or turn it. */
static void wait_for_drifts(Tile *tile, guint done)
{
    guint others[TILE], n_others = 0;
    for (guint stage = 0; stage < EXTRA_STAGES && tile->n_open > 0; stage++) {
        guint total = tile->n_open;
        tile->n_open = 0;
        for (guint i = 0; i < total; i++) {
            guint cell = tile->open[i];
            if (tile->hints[cell].drifting && !tile->hints[cell].came_back && tile->hints[cell].peak < REMOTE)
                tile->open[tile->n_open++] = cell;
            else
                others[n_others++] = cell;
        }
        run_stage(tile, MIN(done, (guint)LONGEST_EXTRA >> stage) << stage, WINDOW, TRUE);
    }
    memcpy(tile->open + tile->n_open, others, n_others * sizeof *others);
    tile->n_open += n_others;
}

/* One window can miss the deepest troughs, which would speckle a map. */
static void watch_for_troughs(Tile *tile)
{
    guint cells[TILE], total = 0;
    for (guint i = 0; i < tile->n_open; i++) {
        double depth = tile->hints[tile->open[i]].depth;
        if (depth >= 1 && depth < NEARLY_VANISHED && !tile->hints[tile->open[i]].drifting)
            cells[total++] = tile->open[i];
    }
    for (guint block = 0; block < vt_blocks_for(total); block++) {
        guint count = vt_lanes_in(block, total), *own = cells + block * VT_LANES;
        load(tile, &tile->sweep, own, count);
        for (guint round = 0; round < WATCHED_WINDOWS; round++) {
            vt_watch_record(tile->watch, &tile->sweep.block, count, WINDOW);
            for (guint lane = 0; lane < count; lane++) {
                vt_watch_choose(tile->watch, lane, tile->starts + own[lane] * tile->n);
                tile->hints[own[lane]].depth = fmin(tile->hints[own[lane]].depth, vt_watch_depth(tile->watch));
            }
        }
    }
}

/* Returns whether the growth over so few steps leaves a doubt. */
static gboolean judge(Tile *tile, guint cell, guint steps, double exponent, double relative)
{
    VtFinding *finding = &tile->findings[cell];
    Hints *hints = &tile->hints[cell];
    const double *state = tile->states + cell * tile->n;
    gboolean remote = FALSE;
    for (guint i = 0; i < tile->n; i++)
        remote |= fabs(state[i]) > REMOTE * tile->watch->scales[i];
    /* A long trough passes for extinction until the population comes back. */
    finding->extinction = finding->extinction && lacks_a_population(tile, cell, state, 1);
    finding->lyapunov = fabs(relative) < fabs(exponent) && !finding->extinction ? relative : exponent;
    VtEvidence evidence = {
        .growth = finding->lyapunov * steps,
        .doubt = fmax(BOUNDED_GROWTH + log(fmax((double)steps / USUAL_STEPS, 1)), CHAOS_SPEEDS_UP * hints->growth),
        .runs_away = remote || hints->growing >= GROWING_STAGES,
        .steady = !hints->drifting};
    finding->fate = vt_all_finite(state, tile->n) ? vt_fate_of_unsettled(tile->job->plane->system, evidence)
                                                  : VT_FATE_OUT_OF_DOMAIN;
    hints->growth = evidence.growth;
    finding->trough = (hints->drifting ? hints->came_back : hints->depth < 1) && !finding->extinction;
    return evidence.growth > BOUNDED_GROWTH && evidence.growth < DOUBTFUL_GROWTH && !evidence.runs_away;
}

static void measure_exponents(Tile *tile)
{
    const Job *job = tile->job;
    g_auto(VtSweep) sweep;
    vt_sweep_init(&sweep, job->plane, job->plane->system->stretching);
    guint doubtful[TILE], n_doubtful = tile->n_open, cells[VT_LANES];
    memcpy(doubtful, tile->open, sizeof doubtful);
    for (guint round = 0, steps = job->plan.keep; round < (job->plan.thorough ? 1 : 2); round++, steps *= 4) {
        guint total = n_doubtful;
        n_doubtful = 0;
        for (guint block = 0; block < vt_blocks_for(total); block++) {
            guint count = vt_lanes_in(block, total);
            double exponents[VT_LANES], relative[VT_LANES];
            memcpy(cells, doubtful + block * VT_LANES, count * sizeof *cells);
            load(tile, &sweep, cells, count);
            vt_sweep_stretch(&sweep, count, steps, exponents, relative, job->progress);
            store(tile, &sweep, cells, count);
            for (guint lane = 0; lane < count; lane++)
                if (judge(tile, cells[lane], steps, exponents[lane], relative[lane]))
                    doubtful[n_doubtful++] = cells[lane];
        }
    }
}

static void accept_root(Tile *tile, guint cell, const VtRoot *root, guint period)
{
    const Job *job = tile->job;
    VtFinding *finding = &tile->findings[cell];
    double own = log(vt_spectrum_of(tile->n, root->jacobian, g_newa(VtComplex, tile->n)).radius) / period;
    tile->hints[cell].lured |= own < VT_MARGINAL;
    /* A marginal cycle holds only what creeps toward it. Where area is kept, orbits go round it for ever. */
    if (!(own < (tile->n == 1 || tile->hints[cell].drifting ? VT_MARGINAL : -VT_MARGINAL)) ||
        finding->lyapunov > 0.3 * own + 2.0 / job->plan.keep)
        return;
    g_autofree double *values = period > 1 ? vt_plane_values(job->plane, root->point) : NULL;
    g_autoptr(VtCycle) cycle = values ? vt_cycle_new(job->plane->system, values, root->state, period) : NULL;
    *finding = cycle_finding(cycle ? vt_cycle_least_period(cycle, SAME) : 1, own,
                             finding->extinction ||
                                 lacks_a_population(tile, cell, cycle ? cycle->points : root->state, period));
    memcpy(tile->states + cell * tile->n, root->state, tile->n * sizeof(double));
}

static gboolean may_have_period(const Tile *tile, guint cell, guint period)
{
    const VtFinding *finding = &tile->findings[cell];
    if (finding->fate != VT_FATE_QUASIPERIODIC && finding->fate != VT_FATE_UNDECIDED)
        return FALSE;
    return period == 1 || (period == tile->hints[cell].best_lag &&
                           (tile->n == 1 || period <= SHORT_PERIOD || finding->lyapunov * tile->job->plan.keep < -1));
}

/* The orbit's own near period is tried first, since a stable equilibrium can stand beside the cycle that it is on. */
static void polish(Tile *tile)
{
    g_autoptr(VtNewton) newton = vt_newton_new(tile->job->plane);
    g_auto(VtRoots) roots;
    vt_roots_init(&roots, tile->n, tile->n_open);
    guint cells[TILE];
    for (guint period = WINDOW; period >= 1; period--) {
        roots.count = 0;
        for (guint i = 0; i < tile->n_open; i++) {
            guint cell = cells[roots.count] = tile->open[i];
            if (!may_have_period(tile, cell, period))
                continue;
            VtRoot *root = vt_roots_add(&roots, tile->points[cell], VT_NEWTON_FOLLOW, tile->states + cell * tile->n);
            /* Beside a threshold, a population dwindles too slowly to be seen to vanish. */
            for (guint slot = 0; slot < tile->n; slot++)
                root->state[slot] *= fabs(root->state[slot]) >= tile->watch->vanishing[slot];
        }
        vt_newton_solve(newton, &roots, period, ITERATIONS);
        for (guint i = 0; i < roots.count; i++)
            if (roots.roots[i].found)
                accept_root(tile, cells[i], &roots.roots[i], period);
    }
}

static gboolean is_plain(Tile *tile, guint cell, const double *values)
{
    const Job *job = tile->job;
    VtFinding *finding = &tile->findings[cell];
    const double *state = tile->states + cell * tile->n;
    g_autoptr(VtCycle) cycle =
        finding->period ? vt_cycle_new(job->plane->system, values, state, finding->period) : NULL;
    if (cycle) {
        if (job->plane->system->piecewise)
            vt_cycle_judge(cycle, job->plane->system, values);
        finding->lyapunov = log(cycle->spectrum.radius) / cycle->period;
        return cycle->spectrum.stability == VT_STABLE && !cycle->kink;
    }
    double growth = finding->lyapunov * job->plan.keep;
    gboolean plain = (finding->fate == VT_FATE_CHAOS && growth > DOUBTFUL_GROWTH) ||
                     (finding->fate == VT_FATE_QUASIPERIODIC && !tile->hints[cell].lured);
    /* Steady growth and an underflow both need a closer look. */
    for (guint i = 0; i < tile->n; i++)
        plain &= (isnormal(state[i]) || tile->starts[cell * tile->n + i] == 0) &&
                 fabs(state[i]) < 15 * LARGE * tile->watch->scales[i];
    return plain;
}

static void make_sure(Tile *tile, guint cell)
{
    const Job *job = tile->job;
    VtFinding *finding = &tile->findings[cell];
    g_autofree double *values = vt_plane_values(job->plane, tile->points[cell]);
    if (is_plain(tile, cell, values) &&
        (finding->trough || !vt_review_is_needed(job->plane->system, values, finding->fate)))
        return;
    g_autoptr(VtAttractor) attractor = vt_attractor_find(job->plane->system, values, job->plan.transient, NULL);
    *finding = vt_finding_of(attractor);
}

VtFinding vt_finding_of(const VtAttractor *attractor)
{
    return (VtFinding){.fate = attractor->fate,
                       .period = attractor->cycle ? attractor->cycle->period : 0,
                       .lyapunov = attractor->lyapunov ? attractor->lyapunov[0] : NAN,
                       .extinction = attractor->extinct >= 0 || attractor->fades,
                       .trough = attractor->trough};
}

static void survey_tile(guint index, gpointer data)
{
    const Job *job = data;
    const VtSystem *system = job->plane->system;
    guint n = system->size, first = index * TILE, count = MIN(TILE, job->count - first);
    g_autofree double *space = g_new(double, n * 2 * TILE);
    g_autoptr(VtWatch) watch = vt_watch_new(job->plane);
    Tile tile = {.job = job,
                 .n = n,
                 .n_open = count,
                 .points = job->points + first,
                 .findings = job->findings + first,
                 .states = space,
                 .starts = space + n * TILE,
                 .watch = watch};
    for (guint cell = 0; cell < count; cell++) {
        tile.open[cell] = cell;
        tile.hints[cell].depth = INFINITY;
        tile.findings[cell] = (VtFinding){.fate = VT_FATE_UNDECIDED, .period = 0, .lyapunov = NAN, .extinction = FALSE};
    }
    vt_sweep_init(&tile.sweep, job->plane, system->guarded);
    for (guint block = 0; block < vt_blocks_for(count); block++) {
        vt_sweep_start(&tile.sweep, tile.points + block * VT_LANES, vt_lanes_in(block, count));
        store(&tile, &tile.sweep, tile.open + block * VT_LANES, vt_lanes_in(block, count));
    }
    memcpy(tile.starts, tile.states, (gsize)n * count * sizeof *space);

    /* Long cycles are slow to settle, so the early stages look for short ones only. */
    for (guint done = 0, last = FALSE; !last && tile.n_open > 0;) {
        guint steps = MAX(MIN(done, job->plan.transient - MIN(done, job->plan.transient)), WINDOW);
        done += steps;
        last = done >= job->plan.transient;
        run_stage(&tile, steps, last ? WINDOW : MIN(done / 16, WINDOW), (gboolean)last);
    }
    wait_for_drifts(&tile, MAX(job->plan.transient, WINDOW));
    watch_for_troughs(&tile);
    vt_sweep_clear(&tile.sweep);
    if (tile.n_open > 0) {
        measure_exponents(&tile);
        polish(&tile);
    }
    for (guint cell = 0; job->plan.thorough && cell < count; cell++)
        make_sure(&tile, cell);
    for (guint cell = 0; cell < count; cell++)
        for (guint i = 0; tile.findings[cell].extinction && i < n; i++)
            tile.findings[cell].survivors |= fabs(tile.states[cell * n + i]) >= watch->vanishing[i];
    if (job->states)
        memcpy(job->states + (gsize)first * n, tile.states, (gsize)n * count * sizeof *space);
}

gboolean vt_survey(const VtPlane *plane, VtSurveyPlan plan, const VtPoint *points, guint count, VtFinding *findings,
                   double *states, VtProgress *progress)
{
    return vt_pool_run((count + TILE - 1) / TILE, survey_tile,
                       &(Job){.plane = plane,
                              .plan = plan,
                              .points = points,
                              .count = count,
                              .findings = findings,
                              .states = states,
                              .progress = progress},
                       progress);
}

VtPoint vt_survey_cell(const VtPlane *plane, guint columns, guint rows, guint cell)
{
    guint row = cell / columns;
    return (VtPoint){vt_axis_at(&plane->x, (cell % columns + 0.5) / columns),
                     vt_axis_at(&plane->y, 1 - (row + 0.5) / rows)};
}

gboolean vt_survey_grid(const VtPlane *plane, VtSurveyPlan plan, guint columns, guint rows, VtSurveyTake take,
                        gpointer data, VtProgress *progress)
{
    guint cells = columns * rows, most = MIN(cells, BAND);
    g_autofree VtPoint *points = g_new(VtPoint, most);
    g_autofree VtFinding *findings = g_new(VtFinding, most);
    g_autofree double *states = g_new(double, (gsize)most * plane->system->size);
    vt_progress_expect(progress, (cells + TILE - 1) / TILE);
    for (guint first = 0; first < cells; first += BAND) {
        guint count = MIN(BAND, cells - first);
        for (guint i = 0; i < count; i++)
            points[i] = vt_survey_cell(plane, columns, rows, first + i);
        if (!vt_survey(plane, plan, points, count, findings, states, progress))
            return FALSE;
        take(first, count, findings, states, data);
    }
    return TRUE;
}
