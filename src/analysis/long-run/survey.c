#include "analysis/long-run/survey.h"

#include "analysis/equilibria/newton.h"
#include "analysis/equilibria/seeds.h"
#include "analysis/matrices/matrix.h"

#include <math.h>

enum { TILE = 4 * VT_LANES, BAND = 64 * TILE, WINDOW = VT_SURVEY_LONGEST_PERIOD, ITERATIONS = 20, SHORT_PERIOD = 16 };
enum { EXTRA_STAGES = 4, LONGEST_EXTRA = 1 << 16 };
/* Relative gaps. An orbit that returns within the first has settled. Its period is then the first lag within the
 * second, because an alternating approach returns after two steps long before it does after one. */
static const double SETTLED = 1e-8, SAME = 1e-5;
/* A population below this fraction of its scale, and falling, is on its way out. */
static const double VANISHED = 1e-12;
/* The logarithm of how much a tangent vector's length can vary on a closed curve. */
static const double BOUNDED_GROWTH = 5, DOUBTFUL_GROWTH = 15;

typedef struct {
    const VtPlane *plane;
    VtSurveyPlan plan;
    const VtPoint *points;
    guint count;
    VtFinding *findings;
    double *states;
    const VtProgress *progress;
} Job;

typedef struct {
    const Job *job;
    guint n, n_open, open[TILE]; /* the cells that are not yet judged */
    const VtPoint *points;
    VtFinding *findings;
    double *states, *starts; /* of each cell */
    double *tiny;            /* for each slot */
    double *history;         /* WINDOW + 1 states of a block */
    guint best_lags[TILE];
    gboolean dwindling[TILE];
    VtSweep sweep;
} Tile;

static double *past(const Tile *tile, guint ago, guint slot)
{
    return tile->history + ((gsize)ago * tile->n + slot) * VT_LANE_STRIDE;
}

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

static void record(Tile *tile, guint count, guint steps)
{
    for (guint ago = steps + 1; ago-- > 0;) {
        vt_block_run(&tile->sweep.block, count, ago < steps);
        memcpy(past(tile, ago, 0), vt_block_state(&tile->sweep.block, 0),
               (gsize)tile->n * VT_LANE_STRIDE * sizeof(double));
    }
}

static inline gboolean returns(const Tile *tile, guint lane, guint lag, double tolerance)
{
    for (guint i = 0; i < tile->n; i++) {
        double now = past(tile, 0, i)[lane], before = past(tile, lag, i)[lane];
        if (!(fabs(now - before) <= tolerance * fabs(now)) &&
            !(fabs(before) < tile->tiny[i] && fabs(now) <= fabs(before)))
            return FALSE;
    }
    return TRUE;
}

static guint first_return(const Tile *tile, guint lane, guint longest, double tolerance)
{
    for (guint lag = 1; lag <= longest; lag++)
        if (returns(tile, lane, lag, tolerance))
            return lag;
    return 0;
}

/* A population is gone if it is negligible throughout the window, or at both ends of a period over which it falls. */
static gboolean has_extinction(const Tile *tile, guint cell, guint lane, guint window, gboolean periodic)
{
    const VtModel *model = tile->job->plane->system->model;
    for (guint i = 0; i < model->n_variables; i++) {
        double now = past(tile, 0, i)[lane], before = past(tile, window, i)[lane];
        gboolean gone = model->variables[i].population && tile->starts[cell * tile->n + i] > 0 && now <= before &&
                        before < tile->tiny[i];
        gboolean falling = periodic && now < (1 - SAME) * before;
        for (guint ago = 1; gone && !falling && ago < window; ago++)
            gone = past(tile, ago, i)[lane] < tile->tiny[i];
        if (gone)
            return TRUE;
    }
    return FALSE;
}

/* Whether one of several populations has fallen steadily through the window, over a lag that short cycles divide. */
static gboolean is_dwindling(const Tile *tile, guint lane)
{
    enum { LAG = 24 };
    const VtModel *model = tile->job->plane->system->model;
    for (guint i = 0; tile->n > 1 && i < model->n_variables; i++) {
        gboolean falling = model->variables[i].population;
        for (guint ago = 0; falling && ago + LAG <= WINDOW; ago++)
            falling = past(tile, ago, i)[lane] < 0.999 * past(tile, ago + LAG, i)[lane];
        if (falling)
            return TRUE;
    }
    return FALSE;
}

static gboolean lacks_a_population(const Tile *tile, guint cell, const double *points, guint period)
{
    const VtModel *model = tile->job->plane->system->model;
    for (guint i = 0; i < model->n_variables; i++) {
        gboolean gone = model->variables[i].population && tile->starts[cell * tile->n + i] > 0;
        for (guint phase = 0; gone && phase < period; phase++)
            gone = points[phase * tile->n + i] < tile->tiny[i];
        if (gone)
            return TRUE;
    }
    return FALSE;
}

static VtFinding cycle_finding(guint period, double lyapunov, gboolean extinction)
{
    return (VtFinding){.fate = period == 1 ? VT_FATE_EQUILIBRIUM : VT_FATE_CYCLE,
                       .period = period,
                       .lyapunov = lyapunov,
                       .extinction = extinction};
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
        record(tile, count, window);
        store(tile, &tile->sweep, cells, count);
        for (guint lane = 0; lane < count; lane++) {
            guint cell = cells[lane];
            VtFinding *finding = &tile->findings[cell];
            if (!vt_all_finite(tile->states + cell * tile->n, tile->n)) {
                finding->fate = VT_FATE_OUT_OF_DOMAIN;
            } else if (first_return(tile, lane, window, SETTLED)) {
                guint period = first_return(tile, lane, window, SAME);
                *finding = cycle_finding(period, NAN, has_extinction(tile, cell, lane, period, TRUE));
            } else {
                tile->open[tile->n_open++] = cell;
                finding->extinction = last && has_extinction(tile, cell, lane, window, FALSE);
                tile->dwindling[cell] = last && is_dwindling(tile, lane);
                tile->best_lags[cell] = 0;
                for (guint digits = 6; last && digits > 0 && !tile->best_lags[cell]; digits -= 2)
                    tile->best_lags[cell] = first_return(tile, lane, window, pow(0.1, digits));
            }
        }
    }
}

/* In logarithms, a slow decline is as neutral as a closed curve. Such orbits get more stages, which end it or turn it.
 */
static void wait_for_declines(Tile *tile, guint done)
{
    guint others[TILE], n_others = 0;
    for (guint stage = 0; stage < EXTRA_STAGES && tile->n_open > 0; stage++) {
        guint total = tile->n_open;
        tile->n_open = 0;
        for (guint i = 0; i < total; i++) {
            guint cell = tile->open[i];
            if (tile->dwindling[cell])
                tile->open[tile->n_open++] = cell;
            else
                others[n_others++] = cell;
        }
        run_stage(tile, MIN(done, (guint)LONGEST_EXTRA >> stage) << stage, WINDOW, TRUE);
    }
    memcpy(tile->open + tile->n_open, others, n_others * sizeof *others);
    tile->n_open += n_others;
}

/* Returns whether the growth over so few steps leaves a doubt. */
static gboolean judge(Tile *tile, guint cell, guint steps, double exponent, double relative)
{
    VtFinding *finding = &tile->findings[cell];
    const double *state = tile->states + cell * tile->n;
    gboolean remote = FALSE;
    for (guint i = 0; i < tile->n; i++)
        remote |= fabs(state[i]) * VANISHED * VANISHED > tile->tiny[i];
    /* A long trough passes for extinction until the population comes back. */
    finding->extinction = finding->extinction && lacks_a_population(tile, cell, state, 1);
    finding->lyapunov = fabs(relative) < fabs(exponent) && !finding->extinction ? relative : exponent;
    double growth = finding->lyapunov * steps, bound = BOUNDED_GROWTH + log((double)steps / tile->job->plan.keep);
    finding->fate = !vt_all_finite(state, tile->n)                             ? VT_FATE_OUT_OF_DOMAIN
                    : remote                                                   ? VT_FATE_UNBOUNDED
                    : growth > bound                                           ? VT_FATE_CHAOS
                    : growth > -bound && tile->n > 1 && !tile->dwindling[cell] ? VT_FATE_QUASIPERIODIC
                                                                               : VT_FATE_UNDECIDED;
    return growth > BOUNDED_GROWTH && growth < DOUBTFUL_GROWTH && !remote;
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
    if (!(own < VT_MARGINAL) || finding->lyapunov > 0.3 * own + 2.0 / job->plan.keep)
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
    return period == 1 || (period == tile->best_lags[cell] &&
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
                root->state[slot] *= fabs(root->state[slot]) >= tile->tiny[slot];
        }
        vt_newton_solve(newton, &roots, period, ITERATIONS);
        for (guint i = 0; i < roots.count; i++)
            if (roots.roots[i].found)
                accept_root(tile, cells[i], &roots.roots[i], period);
    }
}

static void make_sure(Tile *tile, guint cell)
{
    const Job *job = tile->job;
    VtFinding *finding = &tile->findings[cell];
    const double *state = tile->states + cell * tile->n;
    g_autofree double *values = vt_plane_values(job->plane, tile->points[cell]);
    g_autoptr(VtCycle) cycle =
        finding->period ? vt_cycle_new(job->plane->system, values, state, finding->period) : NULL;
    if (cycle && cycle->spectrum.stability == VT_STABLE) {
        finding->lyapunov = log(cycle->spectrum.radius) / cycle->period;
        return;
    }
    double growth = finding->lyapunov * job->plan.keep;
    gboolean plain =
        (finding->fate == VT_FATE_CHAOS && growth > DOUBTFUL_GROWTH) || finding->fate == VT_FATE_QUASIPERIODIC;
    /* Steady growth and an underflow both need a closer look. */
    for (guint i = 0; i < tile->n; i++)
        plain &= (isnormal(state[i]) || tile->starts[cell * tile->n + i] == 0) &&
                 fabs(state[i]) * VANISHED < 30 * tile->tiny[i];
    if (plain)
        return;
    g_autoptr(VtAttractor) attractor = vt_attractor_find(job->plane->system, values, job->plan.transient, NULL);
    *finding = (VtFinding){.fate = attractor->fate,
                           .period = attractor->cycle ? attractor->cycle->period : 0,
                           .lyapunov = attractor->lyapunov ? attractor->lyapunov[0] : NAN,
                           .extinction = finding->extinction};
}

static void survey_tile(guint index, gpointer data)
{
    const Job *job = data;
    const VtSystem *system = job->plane->system;
    guint n = system->size, first = index * TILE, count = MIN(TILE, job->count - first);
    g_autofree double *space = g_new(double, n *(2 * TILE + 1 + (WINDOW + 1) * VT_LANE_STRIDE));
    Tile tile = {.job = job,
                 .n = n,
                 .n_open = count,
                 .points = job->points + first,
                 .findings = job->findings + first,
                 .states = space,
                 .starts = space + n * TILE,
                 .tiny = space + 2 * n * TILE,
                 .history = space + n * (2 * TILE + 1)};
    for (guint i = 0; i < n; i++)
        tile.tiny[i] = VANISHED * vt_natural_scale(system->model, job->plane->values, i);
    for (guint cell = 0; cell < count; cell++) {
        tile.open[cell] = cell;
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
    wait_for_declines(&tile, MAX(job->plan.transient, WINDOW));
    vt_sweep_clear(&tile.sweep);
    if (tile.n_open > 0) {
        measure_exponents(&tile);
        polish(&tile);
    }
    for (guint cell = 0; job->plan.thorough && cell < count; cell++)
        make_sure(&tile, cell);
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
        for (guint i = 0; i < count; i++) {
            guint row = (first + i) / columns;
            points[i] = (VtPoint){vt_axis_at(&plane->x, ((first + i) % columns + 0.5) / columns),
                                  vt_axis_at(&plane->y, 1 - (row + 0.5) / rows)};
        }
        if (!vt_survey(plane, plan, points, count, findings, states, progress))
            return FALSE;
        take(first, count, findings, states, data);
    }
    return TRUE;
}
