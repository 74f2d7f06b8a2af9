#include "analysis/equilibria/confirm.h"

#include "analysis/equilibria/cycle.h"
#include "analysis/equilibria/seeds.h"
#include "analysis/matrices/matrix.h"
#include "base/number.h"
#include "engine/machine.h"
#include "engine/series.h"

#include <float.h>
#include <math.h>

enum { REFINEMENTS = 8 };
/* Relative uncertainties: from the first a root may be multiple, and from the second it is not determined at all. */
static const double ILL_CONDITIONED = 1e-11, UNDETERMINED = 1e-3;
/* A bound on rounding is itself rough. */
static const double NOISE_MARGIN = 64;
/* The most that the last digit of a state may change a slope. */
static const double BLUR = 1e-6;
/* Fractions of a coordinate's size: how far a multiple root may be from where it was reported, the reach within which
 * it must stand alone, and the step of the secant that looks for a fold. */
static const double FARTHEST_MOVE = 0.02, NEIGHBOURHOOD = 0.1, SECANT_STEP = 1e-5;
/* The size of a coordinate that is near zero, as a fraction of its natural scale. */
static const double LEAST_SIZE = 1e-3;

typedef struct {
    const VtSystem *system;
    const double *values;
    guint n;
    VtExpander *map;
    VtSeries *point, *image;
} Trial;

static double size_of(const Trial *trial, const double *state, guint slot)
{
    return fmax(fabs(state[slot]), LEAST_SIZE * vt_natural_scale(trial->system->model, trial->values, slot));
}

static gboolean is_fixed(const Trial *trial, const double *state)
{
    vt_series_along(trial->n, state, NULL, trial->point);
    vt_expander_run(trial->map, 0, trial->point, trial->image);
    for (guint i = 0; i < trial->n; i++)
        if (!isfinite(trial->image[i].noise) || !(fabs(trial->image[i].terms[0] - state[i]) <=
                                                  NOISE_MARGIN * (trial->image[i].noise + trial->point[i].noise)))
            return FALSE;
    return TRUE;
}

static gboolean is_blurred(const Trial *trial, const double *state)
{
    guint n = trial->n;
    const VtModel *model = trial->system->model;
    g_autoptr(VtExpander) jacobian = vt_expander_new(model, trial->values, model->jacobian, n * n);
    g_autofree VtSeries *slopes = g_new(VtSeries, n * n);
    vt_series_along(n, state, NULL, trial->point);
    vt_expander_run(jacobian, 0, trial->point, slopes);
    for (guint i = 0; i < n * n; i++)
        if (slopes[i].noise > BLUR * (fabs(slopes[i].terms[0]) + fabs(state[i / n] / state[i % n])))
            return TRUE;
    return FALSE;
}

/* Each step must give the next point with ties taken as exact, and the last must come back within rounding. */
static gboolean closes(const Trial *trial, const double *state, guint period)
{
    guint n = trial->n;
    g_autoptr(VtCycle) cycle = vt_cycle_new(trial->system, trial->values, state, period);
    g_autofree double *noise = g_new0(double, n);
    for (guint turn = 0; turn < period; turn++) {
        vt_series_along(n, vt_cycle_point(cycle, turn), NULL, trial->point);
        for (guint i = 0; i < n; i++)
            trial->point[i].noise *= period;
        vt_expander_run(trial->map, 0, trial->point, trial->image);
        for (guint i = 0; i < n; i++) {
            noise[i] += NOISE_MARGIN * (trial->image[i].noise + trial->point[i].noise);
            if (!(fabs(trial->image[i].terms[0] - vt_cycle_point(cycle, turn + 1)[i]) <= noise[i]))
                return FALSE;
        }
    }
    for (guint i = 0; i < n; i++)
        if (fabs(vt_cycle_point(cycle, period)[i] - state[i]) > noise[i] * (1 + cycle->spectrum.radius))
            return FALSE;
    return TRUE;
}

/* A root of multiplicity m is a simple one of the derivative of order m − 1. */
static gboolean refine_on_line(const Trial *trial, double *state)
{
    double size = size_of(trial, state, 0);
    VtSeries *gap = trial->image;
    for (guint m = VT_SERIES_TERMS - 1; m >= 2; m--) {
        double x = state[0];
        for (guint i = 0; i < REFINEMENTS && fabs(x - state[0]) <= FARTHEST_MOVE * size; i++) {
            vt_series_along(1, &x, &(double){1}, trial->point);
            vt_expander_run(trial->map, m, trial->point, gap);
            gap->terms[1] -= 1;
            x -= gap->terms[m - 1] / (m * gap->terms[m]);
        }
        x = fabs(x) < NOISE_MARGIN * DBL_EPSILON * size / LEAST_SIZE ? 0 : x;
        if (fabs(x - state[0]) <= FARTHEST_MOVE * size && fabs(gap->terms[1]) < NOISE_MARGIN * DBL_EPSILON &&
            fabs(gap->terms[m]) * pow(NEIGHBOURHOOD * size, m) > NOISE_MARGIN * DBL_EPSILON * fabs(x) &&
            is_fixed(trial, &x)) {
            state[0] = x;
            return TRUE;
        }
    }
    return FALSE;
}

static double singularity(const Trial *trial, const double *state)
{
    g_autoptr(VtCycle) there = vt_cycle_new(trial->system, trial->values, state, 1);
    return vt_matrix_determinant(trial->n, there->jacobian, -1);
}

/* Two roots meet where det(J − I) vanishes along the direction in which they are undetermined. */
static gboolean refine_fold(const Trial *trial, VtRoot *root)
{
    guint n = trial->n;
    g_autofree double *scaled = g_new0(double, n *(n + 3));
    double *kernel = scaled + n * n, *moved = kernel + n, *beside = moved + n;
    for (guint i = 0; i < n * n; i++)
        scaled[i] = root->jacobian[i] * size_of(trial, root->state, i % n) / size_of(trial, root->state, i / n) -
                    (i / n == i % n);
    if (!vt_all_finite(scaled, n * n))
        return FALSE;
    vt_matrix_solve_singular(n, scaled, moved, kernel);
    for (guint i = 0; i < n; i++) {
        kernel[i] *= root->state[i] != 0 ? size_of(trial, root->state, i) : 0;
        beside[i] = root->state[i] + SECANT_STEP * kernel[i];
    }
    double here = singularity(trial, root->state), change = singularity(trial, beside) - here;
    if (!(fabs(change) > 2 * fabs(here) + ILL_CONDITIONED))
        return FALSE;
    for (guint i = 0; i < n; i++) {
        moved[i] = root->state[i] - SECANT_STEP * here / change * kernel[i];
        moved[i] *= fabs(moved[i]) > ILL_CONDITIONED / LEAST_SIZE * size_of(trial, moved, i);
    }
    if (!is_fixed(trial, moved))
        return FALSE;
    memcpy(root->state, moved, n * sizeof *moved);
    return TRUE;
}

static double residual(VtMachine *machine, const double *state, guint size)
{
    vt_machine_set_state(machine, state);
    vt_machine_run(machine);
    return vt_all_finite(machine->state, size) ? vt_state_difference(size, state, machine->state) : INFINITY;
}

/* Prefers the shortest decimals that are as good a root. This gives K rather than its neighbour. */
static void shorten(const Trial *trial, double *state, double uncertainty)
{
    guint n = trial->n;
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, trial->system->map, trial->values);
    double *rounded = g_newa(double, n), best = residual(&machine, state, n);
    for (int digits = 2; digits <= 14; digits += 3) {
        for (guint i = 0; i < n; i++)
            rounded[i] = state[i] == 0 ? 0 : vt_number_snap(state[i], pow(10, floor(log10(fabs(state[i]))) - digits));
        if (vt_state_difference(n, state, rounded) <= VT_UNCERTAINTY_MARGIN * uncertainty &&
            residual(&machine, rounded, n) <= fmax(best, DBL_EPSILON)) {
            memcpy(state, rounded, n * sizeof *state);
            return;
        }
    }
}

VtRootKind vt_root_confirm(const VtSystem *system, const double *values, VtRoot *root, guint period,
                           double *uncertainty)
{
    guint n = system->size;
    g_autoptr(VtExpander) map = vt_expander_new(system->model, values, system->model->next, n);
    g_autofree VtSeries *space = g_new(VtSeries, 2 * n);
    Trial trial = {.system = system, .values = values, .n = n, .map = map, .point = space, .image = space + n};
    *uncertainty = vt_root_uncertainty(n, root);
    if (period == 1 && !(*uncertainty < ILL_CONDITIONED) &&
        (n == 1 ? refine_on_line(&trial, root->state) : refine_fold(&trial, root)))
        *uncertainty = n == 1 ? DBL_EPSILON : ILL_CONDITIONED;
    gboolean determined = *uncertainty < UNDETERMINED;
    if (period == 1 && determined)
        shorten(&trial, root->state, *uncertainty);
    if (!(period == 1 ? is_fixed(&trial, root->state) : closes(&trial, root->state, period)) ||
        is_blurred(&trial, root->state))
        return VT_ROOT_FALSE;
    return determined ? VT_ROOT_ISOLATED : VT_ROOT_FLAT;
}
