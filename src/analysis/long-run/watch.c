#include "analysis/long-run/watch.h"

#include "analysis/equilibria/pull.h"
#include "analysis/equilibria/seeds.h"
#include "analysis/long-run/fate.h"
#include "analysis/matrices/matrix.h"

#include <float.h>
#include <math.h>

/* A population falls steadily if it keeps less than this over each lag, which short cycles divide. */
enum { FALLING_LAG = 24 };
static const double FALLING = 0.999;
/* A factor that is more than the good years of a population that is dying out. */
static const double FAR = 1e6;

VtWatch *vt_watch_new(const VtPlane *plane)
{
    const VtModel *model = plane->system->model;
    guint n = plane->system->size;
    VtWatch *watch = g_new(VtWatch, 1);
    *watch = (VtWatch){.plane = plane,
                       .size = n,
                       .scales = g_new(double, 2 * n),
                       .gone = g_new(gboolean, n),
                       .history = g_new(double, n *(VT_WATCH_STEPS + 3) * VT_LANE_STRIDE),
                       .values = vt_doubles_copy(plane->values, model->n_sliders),
                       .matrices = g_new(double, 3 * n * n)};
    watch->vanishing = watch->scales + n;
    watch->lows = watch->history + n * (VT_WATCH_STEPS + 1) * VT_LANE_STRIDE;
    watch->highs = watch->lows + n * VT_LANE_STRIDE;
    for (guint i = 0; i < n; i++) {
        watch->scales[i] = vt_natural_scale(model, plane->values, i);
        watch->vanishing[i] = vt_vanishing_size(model, plane->values, i);
    }
    vt_machine_init(&watch->machine, plane->system->tangent, plane->values);
    return watch;
}

void vt_watch_free(VtWatch *watch)
{
    vt_machine_clear(&watch->machine);
    g_free(watch->scales);
    g_free(watch->gone);
    g_free(watch->history);
    g_free(watch->values);
    g_free(watch->matrices);
    g_free(watch);
}

static inline double past(const VtWatch *watch, guint ago, guint slot)
{
    return watch->history[((gsize)ago * watch->size + slot) * VT_LANE_STRIDE + watch->lane];
}

static double largest(const VtWatch *watch, guint slot)
{
    gsize at = slot * VT_LANE_STRIDE + watch->lane;
    return MAX(watch->highs[at], -watch->lows[at]);
}

static void widen(guint count, const double *restrict values, double *restrict lows, double *restrict highs)
{
    for (guint lane = 0; lane < count; lane++) {
        lows[lane] = MIN(lows[lane], values[lane]);
        highs[lane] = MAX(highs[lane], values[lane]);
    }
}

void vt_watch_record(VtWatch *watch, VtBlock *block, guint count, guint steps)
{
    gsize row = (gsize)watch->size * VT_LANE_STRIDE;
    watch->steps = steps;
    for (guint ago = steps + 1; ago-- > 0;) {
        vt_block_run(block, count, ago < steps);
        memcpy(watch->history + ago * row, vt_block_state(block, 0), row * sizeof(double));
        if (ago == steps) {
            memcpy(watch->lows, watch->history + ago * row, row * sizeof(double));
            memcpy(watch->highs, watch->lows, row * sizeof(double));
        }
        for (guint i = 0; i < watch->size; i++)
            widen(count, vt_block_state(block, i), watch->lows + i * VT_LANE_STRIDE, watch->highs + i * VT_LANE_STRIDE);
    }
}

gboolean vt_watch_choose(VtWatch *watch, guint lane, const double *start)
{
    watch->lane = lane;
    watch->start = start;
    for (guint i = 0; i < watch->size; i++) {
        double now = fabs(past(watch, 0, i)), most = largest(watch, i);
        if (!isfinite(now))
            return FALSE;
        watch->gone[i] = most < watch->vanishing[i] && (now < most || now <= fabs(past(watch, 1, i)) || most < DBL_MIN);
    }
    return TRUE;
}

static inline gboolean returns(const VtWatch *watch, guint lag, double tolerance, double least_size)
{
    for (guint i = 0; i < watch->size; i++) {
        double now = past(watch, 0, i);
        if (!(fabs(now - past(watch, lag, i)) <= tolerance * (fabs(now) + least_size * watch->scales[i])) &&
            !watch->gone[i])
            return FALSE;
    }
    return TRUE;
}

guint vt_watch_first_return(const VtWatch *watch, double tolerance)
{
    /* Nearly every lag fails on the first slot that counts. */
    guint slot = 0;
    while (slot + 1 < watch->size && watch->gone[slot])
        slot++;
    double now = past(watch, 0, slot), slack = watch->gone[slot] ? INFINITY : tolerance * fabs(now);
    for (guint lag = 1; lag <= watch->steps; lag++)
        if (fabs(now - past(watch, lag, slot)) <= slack && returns(watch, lag, tolerance, 0))
            return lag;
    return 0;
}

guint vt_watch_best_lag(const VtWatch *watch)
{
    /* A cycle may pass through zero, where only rounding is left. */
    static const double tolerances[] = {1e-2, 1e-4, 1e-6}, least_size = 1e-6;
    guint best = 0, level = 0;
    double now = past(watch, 0, 0),
           slack = watch->gone[0] ? INFINITY : tolerances[0] * (fabs(now) + least_size * watch->scales[0]);
    for (guint lag = 1; lag <= watch->steps; lag++)
        for (; fabs(now - past(watch, lag, 0)) <= slack && level < G_N_ELEMENTS(tolerances) &&
               returns(watch, lag, tolerances[level], least_size);
             level++)
            best = lag;
    return best;
}

double vt_watch_peak(const VtWatch *watch)
{
    double peak = 0;
    for (guint i = 0; i < watch->size; i++)
        peak = MAX(peak, largest(watch, i) / watch->scales[i]);
    return peak;
}

static gboolean is_present(const VtWatch *watch, guint variable)
{
    return watch->plane->system->model->variables[variable].population && watch->start[variable] > 0;
}

double vt_watch_depth(const VtWatch *watch)
{
    double depth = INFINITY;
    for (guint i = 0; i < watch->plane->system->model->n_variables; i++) {
        double least = is_present(watch, i) ? watch->lows[i * VT_LANE_STRIDE + watch->lane] : INFINITY;
        /* A class that is empty in some generations is in no trough. */
        if (least > 0 || watch->plane->system->steep)
            depth = MIN(depth, least / watch->vanishing[i]);
    }
    return depth;
}

gboolean vt_watch_has_extinction(const VtWatch *watch)
{
    for (guint i = 0; i < watch->plane->system->model->n_variables; i++)
        if (watch->gone[i] && is_present(watch, i))
            return TRUE;
    return FALSE;
}

gboolean vt_watch_has_recovery(const VtWatch *watch)
{
    for (guint i = 0; i < watch->plane->system->model->n_variables; i++) {
        double least = past(watch, watch->steps, i);
        gboolean steadily = TRUE, far = FALSE;
        for (guint ago = watch->steps; is_present(watch, i) && ago-- > 0;) {
            steadily &= past(watch, ago, i) > past(watch, ago + 1, i);
            far |= least < watch->vanishing[i] && past(watch, ago, i) > watch->vanishing[i] &&
                   past(watch, ago, i) > FAR * least;
            least = MIN(least, past(watch, ago, i));
        }
        if (is_present(watch, i) && least < watch->vanishing[i] && (steadily || far))
            return TRUE;
    }
    return FALSE;
}

gboolean vt_watch_drifts(const VtWatch *watch)
{
    const VtModel *model = watch->plane->system->model;
    gboolean turns = FALSE;
    for (guint i = 0; i < model->n_variables; i++) {
        gboolean falling = watch->size > 1 && model->variables[i].population;
        for (guint ago = 0; falling && ago + FALLING_LAG <= watch->steps; ago++)
            falling = past(watch, ago, i) < FALLING * past(watch, ago + FALLING_LAG, i);
        if (falling)
            return TRUE;
        double way = past(watch, 0, i) - past(watch, watch->steps, i);
        for (guint ago = 0; !turns && ago < watch->steps; ago++)
            turns = (past(watch, ago, i) - past(watch, ago + 1, i)) * way < 0;
    }
    return !turns;
}

static gboolean is_sunk(const VtWatch *watch, guint slot)
{
    return fabs(past(watch, 0, slot)) < DBL_MIN && fabs(past(watch, 1, slot)) < DBL_MIN && watch->start[slot] != 0;
}

gboolean vt_watch_has_sunk(const VtWatch *watch)
{
    for (guint i = 0; i < watch->size; i++)
        if (is_sunk(watch, i))
            return TRUE;
    return FALSE;
}

static void take_over(VtWatch *watch, VtPoint point)
{
    const VtPlane *plane = watch->plane;
    if (plane->x.slider >= 0)
        watch->values[plane->x.slider] = point.x;
    if (plane->y.slider >= 0)
        watch->values[plane->y.slider] = point.y;
    vt_machine_set_values(&watch->machine, watch->values);
    for (guint i = 0; i < watch->size; i++)
        watch->machine.state[i] = past(watch, 0, i);
}

gboolean vt_watch_would_recover(VtWatch *watch, VtPoint point)
{
    guint n = watch->size;
    double *factors = watch->matrices;
    take_over(watch, point);
    for (guint step = 0; step < VT_WATCH_STEPS; step++) {
        vt_machine_run(&watch->machine);
        for (guint i = 0; i < n; i++)
            factors[i] = (step ? factors[i] : 1) * fabs(vt_machine_output(&watch->machine, i * n + i));
    }
    for (guint i = 0; i < n; i++)
        if (is_sunk(watch, i) && factors[i] > 1)
            return TRUE;
    return FALSE;
}

gboolean vt_watch_ends_after_trough(VtWatch *watch, VtPoint point, const double *state, guint steps)
{
    guint n = watch->size;
    double *before = watch->matrices;
    take_over(watch, point);
    vt_machine_set_state(&watch->machine, state);
    for (guint step = 0; step < steps && vt_all_finite(watch->machine.state, n); step++) {
        memcpy(before, watch->machine.state, n * sizeof *before);
        vt_machine_run(&watch->machine);
        for (guint i = 0; i < watch->plane->system->model->n_variables; i++)
            if (is_present(watch, i) && before[i] < watch->vanishing[i] &&
                vt_machine_output(&watch->machine, i * n + i) > 1)
                return TRUE;
    }
    return FALSE;
}

gboolean vt_watch_can_hold(VtWatch *watch, VtPoint point, guint period)
{
    guint n = watch->size;
    double *whole = watch->matrices, *local = whole + n * n, *product = local + n * n;
    take_over(watch, point);
    for (guint step = 0; step < period; step++) {
        vt_machine_run(&watch->machine);
        vt_machine_read_outputs(&watch->machine, step ? local : whole);
        if (step) {
            vt_matrix_multiply(n, local, whole, product);
            memcpy(whole, product, n * n * sizeof *whole);
        }
    }
    if (vt_all_finite(whole, n * n) && vt_cycle_can_hold(vt_spectrum_of(n, whole, g_newa(VtComplex, n)).radius))
        return TRUE;
    /* The slope at a kink is that of one side, and on the edge of the domain it may be a limit. */
    if (vt_all_finite(whole, n * n) && !watch->plane->system->piecewise)
        return FALSE;
    for (guint i = 0; i < n; i++)
        local[i] = watch->gone[i] ? 0 : past(watch, 0, i);
    g_autoptr(VtCycle) cycle = vt_cycle_new(watch->plane->system, watch->values, local, period);
    vt_cycle_judge(cycle, watch->plane->system, watch->values);
    return vt_cycle_can_draw_in(cycle, local);
}
