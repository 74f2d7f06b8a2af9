#include "analysis/equilibria/newton.h"

#include "analysis/matrices/matrix.h"

#include <float.h>
#include <math.h>

/* Residuals, as fractions of what the rounding of x alone would explain. */
static const double EXACT_RESIDUAL = 2 * DBL_EPSILON, ACCEPTED_RESIDUAL = 1e-10;
/* Beside a pole the slope explains any residual, so it must also be small beside x itself. */
static const double POLE_RESIDUAL = 1e-6;
/* Below this, a step that fails to shrink has reached the noise of the map. */
static const double SMALL_STEP = 1e-7;
/* A coordinate that falls by this factor in one step is heading for exactly zero. */
static const double COLLAPSE = 1e-12;
/* The most that a relative step may multiply or divide by. */
static const double LARGEST_FACTOR = 100;

typedef enum { SEARCHING, FOUND, LOST } Outcome;

struct VtNewton {
    VtPlane plane;
    guint size;
    VtBlock block;
    gboolean *population;
    double *image, *matrix, *step, *scratch;
    guint *unknowns;
};

void vt_roots_init(VtRoots *roots, guint size, guint capacity)
{
    *roots = (VtRoots){.size = size,
                       .count = 0,
                       .capacity = capacity,
                       .roots = g_new(VtRoot, capacity),
                       .storage = g_new(double, (gsize)capacity *size *(size + 1))};
}

void vt_roots_clear(VtRoots *roots)
{
    g_free(roots->roots);
    g_free(roots->storage);
}

VtRoot *vt_roots_add(VtRoots *roots, VtPoint point, VtNewtonMode mode, const double *start)
{
    g_assert(roots->count < roots->capacity);
    double *state = roots->storage + (gsize)roots->count * roots->size * (roots->size + 1);
    memmove(state, start, roots->size * sizeof *state);
    roots->roots[roots->count] =
        (VtRoot){.point = point, .mode = mode, .state = state, .jacobian = state + roots->size, .found = FALSE};
    return &roots->roots[roots->count++];
}

VtNewton *vt_newton_new(const VtPlane *plane)
{
    guint n = plane->system->size;
    VtNewton *newton = g_new(VtNewton, 1);
    *newton = (VtNewton){.plane = *plane,
                         .size = n,
                         .population = g_new(gboolean, n),
                         .unknowns = g_new(guint, n),
                         .image = g_new(double, 2 * n * (n + 1))};
    newton->step = newton->image + n;
    newton->matrix = newton->step + n;
    newton->scratch = newton->matrix + n * n;
    for (guint i = 0; i < n; i++)
        newton->population[i] = vt_model_slot_is_population(plane->system->model, i);
    vt_block_init(&newton->block, plane->system->tangent, plane->values);
    return newton;
}

void vt_newton_free(VtNewton *newton)
{
    vt_block_clear(&newton->block);
    g_free(newton->population);
    g_free(newton->unknowns);
    g_free(newton->image);
    g_free(newton);
}

static gboolean is_relative(const VtNewton *newton, const VtRoot *root, guint i)
{
    return root->mode == VT_NEWTON_ORTHANT || (root->mode == VT_NEWTON_FOLLOW && newton->population[i]);
}

static gboolean residual_within(const VtNewton *newton, const VtRoot *root, double tolerance)
{
    guint n = newton->size;
    for (guint i = 0; i < n; i++) {
        double residual = fabs(newton->image[i] - root->state[i]), explained = fabs(root->state[i]);
        for (guint j = 0; j < n; j++)
            if (root->state[j] != 0 && isfinite(root->jacobian[i * n + j]))
                explained += fabs(root->jacobian[i * n + j] * root->state[j]);
        if (residual > tolerance * explained ||
            (root->state[i] != 0 && residual > POLE_RESIDUAL * fabs(root->state[i]) &&
             fabs(root->jacobian[i * n + i]) * POLE_RESIDUAL > 1))
            return FALSE;
    }
    return TRUE;
}

/* Fills the linear system of one step, and returns its size. */
static guint linearise(VtNewton *newton, const VtRoot *root)
{
    guint n = newton->size, count = 0;
    const double *x = root->state;
    for (guint i = 0; i < n; i++)
        if (x[i] != 0 || !is_relative(newton, root, i))
            newton->unknowns[count++] = i;

    for (guint row = 0; row < count; row++) {
        guint i = newton->unknowns[row];
        double weight = 1, diagonal = 1, ratio = newton->image[i] / x[i];
        if (!is_relative(newton, root, i)) {
            newton->step[row] = x[i] - newton->image[i];
        } else if (ratio > 0 && fabs(ratio - 1) > 0.1) {
            weight = 1 / newton->image[i];
            newton->step[row] = -log(ratio);
        } else {
            weight = 1 / x[i];
            diagonal = ratio;
            newton->step[row] = (x[i] - newton->image[i]) * weight;
        }
        for (guint column = 0; column < count; column++) {
            guint j = newton->unknowns[column];
            double slope = root->jacobian[i * n + j] * (is_relative(newton, root, j) ? x[j] : 1);
            newton->matrix[row * count + column] = slope * weight - (row == column ? diagonal : 0);
        }
    }
    return count;
}

/* The step's relative size. */
static double measure_step(const VtNewton *newton, const VtRoot *root, guint count)
{
    double size = 0;
    for (guint row = 0; row < count; row++) {
        guint i = newton->unknowns[row];
        double relative = fabs(newton->step[row]) / (is_relative(newton, root, i) ? 1 : fabs(root->state[i]) + DBL_MIN);
        size = MAX(size, relative);
    }
    return size;
}

static Outcome iterate(VtNewton *newton, VtRoot *root, double *last_step)
{
    if (!vt_all_finite(newton->image, newton->size))
        return LOST;
    if (residual_within(newton, root, EXACT_RESIDUAL))
        return FOUND;
    guint count = linearise(newton, root);
    if (!vt_matrix_solve(count, newton->matrix, newton->step))
        return LOST;
    double size = measure_step(newton, root, count);
    if (size < DBL_EPSILON || (size < SMALL_STEP && size > 0.9 * *last_step))
        return residual_within(newton, root, ACCEPTED_RESIDUAL) ? FOUND : LOST;
    *last_step = size;

    for (guint row = 0; row < count; row++) {
        guint i = newton->unknowns[row];
        double x = root->state[i], step = newton->step[row];
        if (is_relative(newton, root, i))
            root->state[i] = step > -0.75 ? x + x * MIN(step, LARGEST_FACTOR) : x / MIN(1 - 4 * step, LARGEST_FACTOR);
        else
            root->state[i] = fabs(x + step) <= COLLAPSE * fabs(x) ? 0 : x + step;
    }
    return SEARCHING;
}

static void apply_map(VtNewton *newton, VtRoot **lanes, guint count, guint period)
{
    guint n = newton->size;
    VtBlock *block = &newton->block;
    for (guint i = 0; i < n; i++)
        for (guint lane = 0; lane < count; lane++)
            vt_block_state(block, i)[lane] = lanes[lane]->state[i];
    if (!newton->plane.system->model->autonomous)
        vt_block_fill(block, block->program->time, block->program->initial[block->program->time]);
    for (guint turn = 0; turn < period; turn++) {
        vt_block_run(block, count, 1);
        for (guint lane = 0; lane < count; lane++) {
            double *jacobian = turn == 0 ? lanes[lane]->jacobian : newton->matrix;
            for (guint i = 0; i < n * n; i++)
                jacobian[i] = vt_block_output(block, i)[lane];
            if (turn > 0) {
                vt_matrix_multiply(n, jacobian, lanes[lane]->jacobian, newton->scratch);
                memcpy(lanes[lane]->jacobian, newton->scratch, n * n * sizeof(double));
            }
        }
    }
}

static void solve_block(VtNewton *newton, VtRoot *roots, guint count, guint period, guint most_iterations)
{
    VtRoot *lanes[VT_LANES];
    VtPoint points[VT_LANES];
    double last_step[VT_LANES];
    for (guint lane = 0; lane < count; lane++) {
        lanes[lane] = &roots[lane];
        lanes[lane]->found = FALSE;
        last_step[lane] = INFINITY;
    }
    for (guint iteration = 0, loaded = 0; iteration < most_iterations && count > 0; iteration++) {
        for (guint lane = 0; loaded != count && lane < count; lane++)
            points[lane] = lanes[lane]->point;
        if (loaded != count)
            vt_plane_load(&newton->plane, &newton->block, points, loaded = count);
        apply_map(newton, lanes, count, period);
        count = 0;
        for (guint lane = 0; lane < loaded; lane++) {
            for (guint i = 0; i < newton->size; i++)
                newton->image[i] = vt_block_state(&newton->block, i)[lane];
            Outcome outcome = iterate(newton, lanes[lane], &last_step[lane]);
            lanes[lane]->found = outcome == FOUND;
            if (outcome == SEARCHING) {
                last_step[count] = last_step[lane];
                lanes[count++] = lanes[lane];
            }
        }
    }
}

void vt_newton_solve(VtNewton *newton, VtRoots *roots, guint period, guint most_iterations)
{
    for (guint first = 0; first < roots->count; first += VT_LANES)
        solve_block(newton, roots->roots + first, MIN(VT_LANES, roots->count - first), period, most_iterations);
}

double vt_root_uncertainty(guint size, const VtRoot *root)
{
    double small[4], norm = 1;
    g_autofree double *large = size > 2 ? g_new(double, size *size) : NULL;
    double *scaled = large ? large : small;
    guint count = 0, filled = 0;
    for (guint i = 0; i < size; i++) {
        count += root->state[i] != 0;
        for (guint j = 0; root->state[i] != 0 && j < size; j++) {
            if (root->state[j] == 0)
                continue;
            scaled[filled] = root->jacobian[i * size + j] * root->state[j] / root->state[i] - (i == j);
            norm = fmax(norm, fabs(scaled[filled++]));
        }
    }
    if (count == 0 || count > 2)
        return DBL_EPSILON * norm * vt_matrix_inverse_norm(count, scaled);
    double adjugate = count == 1 ? 1 : fmax(fabs(scaled[3]) + fabs(scaled[1]), fabs(scaled[0]) + fabs(scaled[2]));
    double determinant = fabs(vt_matrix_determinant(count, scaled, 0));
    return determinant > 0 ? DBL_EPSILON * norm * adjugate / determinant : INFINITY;
}
