#include "analysis/sweep.h"

#include <math.h>

/* Steps between two looks at the lanes. A tangent vector cannot leave a double's range within the second. */
enum { LEG = 512, STRETCH_LEG = 8 };
static const double PRODUCT_RANGE = 1e100;

void vt_sweep_init(VtSweep *sweep, const VtPlane *plane, const VtProgram *program)
{
    sweep->plane = plane;
    vt_block_init(&sweep->starts, plane->system->starts, plane->values);
    vt_block_init(&sweep->block, program, plane->values);
}

void vt_sweep_clear(VtSweep *sweep)
{
    vt_block_clear(&sweep->starts);
    vt_block_clear(&sweep->block);
}

void vt_sweep_load(VtSweep *sweep, const VtPoint *points, guint count)
{
    const VtProgram *program = sweep->block.program;
    vt_plane_load(sweep->plane, &sweep->starts, points, count);
    vt_plane_load(sweep->plane, &sweep->block, points, count);
    for (guint i = program->totals; i <= program->time; i++)
        vt_block_fill(&sweep->block, i, i == program->time ? sweep->plane->system->model->first_generation : 0);
}

void vt_sweep_set_start_row(VtSweep *sweep, guint row, guint count)
{
    const VtSystem *system = sweep->plane->system;
    for (guint slot = 0; slot < system->size; slot++) {
        const double *starts = vt_block_output(&sweep->starts, vt_system_start_output(system, row, slot));
        gboolean population = vt_model_slot_is_population(system->model, slot);
        for (guint lane = 0; lane < count; lane++)
            vt_block_state(&sweep->block, slot)[lane] = population && starts[lane] < 0 ? NAN : starts[lane];
    }
}

void vt_sweep_start(VtSweep *sweep, const VtPoint *points, guint count)
{
    vt_sweep_load(sweep, points, count);
    for (guint row = 0; row < sweep->plane->system->model->n_start_rows; row++) {
        vt_block_run(&sweep->block, count, row > 0);
        vt_sweep_set_start_row(sweep, row, count);
    }
}

static gboolean any_goes_on(const VtSweep *sweep, guint count)
{
    for (guint lane = 0; lane < count; lane++)
        if (!isnan(vt_block_state(&sweep->block, 0)[lane]))
            return TRUE;
    return FALSE;
}

void vt_sweep_advance(VtSweep *sweep, guint count, guint steps, const VtProgress *progress)
{
    for (guint done = 0; done < steps && any_goes_on(sweep, count) && !vt_progress_is_cancelled(progress); done += LEG)
        vt_block_run(&sweep->block, count, MIN(LEG, steps - done));
}

/* Brings each tangent vector back to length 1, and multiplies `products` by the lengths that they had. */
static void normalise(VtSweep *sweep, guint count, double *products)
{
    const VtBlock *block = &sweep->block;
    guint n = sweep->plane->system->size;
    double lengths[VT_LANES] = {0};
    for (guint i = 0; i < n; i++) {
        const double *coordinate = vt_block_register(block, block->program->vector + i);
        for (guint lane = 0; lane < count; lane++)
            lengths[lane] += fabs(coordinate[lane]);
    }
    for (guint lane = 0; lane < count; lane++) {
        products[lane] *= lengths[lane];
        lengths[lane] = 1 / lengths[lane];
    }
    for (guint i = 0; i < n; i++) {
        double *coordinate = vt_block_register(block, block->program->vector + i);
        for (guint lane = 0; lane < count; lane++)
            coordinate[lane] *= lengths[lane];
    }
}

static double relative_length(const VtSweep *sweep, guint lane)
{
    const VtSystem *system = sweep->plane->system;
    double length = 0;
    for (guint i = 0; i < system->size; i++) {
        double size = vt_model_slot_is_population(system->model, i) ? vt_block_state(&sweep->block, i)[lane] : 1;
        length += size > 0 ? fabs(vt_block_register(&sweep->block, sweep->block.program->vector + i)[lane]) / size : 0;
    }
    return log(length);
}

void vt_sweep_stretch(VtSweep *sweep, guint count, guint steps, double *exponents, double *relative,
                      const VtProgress *progress)
{
    guint n = sweep->plane->system->size, aiming = n > 1 ? 4 * STRETCH_LEG : 0;
    double products[VT_LANES];
    for (guint i = 0; i < n; i++)
        vt_block_fill(&sweep->block, sweep->block.program->vector + i, i ? sin(1.0 + i) : 1);
    for (guint lane = 0; lane < count; lane++) {
        products[lane] = 1;
        exponents[lane] = 0;
        if (relative)
            relative[lane] = 0;
    }
    for (guint done = 0; done < aiming + steps && !vt_progress_is_cancelled(progress); done += STRETCH_LEG) {
        for (guint lane = 0; relative && done == aiming && lane < count; lane++)
            relative[lane] = -relative_length(sweep, lane);
        vt_block_run(&sweep->block, count, MIN(STRETCH_LEG, aiming + steps - done));
        normalise(sweep, count, products);
        for (guint lane = 0; lane < count; lane++) {
            /* A vector that a zero slope has flattened stays flat, and its exponent stays −∞. */
            if (done < aiming && products[lane] > 0) {
                products[lane] = 1;
            } else if (products[lane] > PRODUCT_RANGE || products[lane] < 1 / PRODUCT_RANGE) {
                exponents[lane] += log(products[lane]);
                products[lane] = 1;
            }
        }
    }
    for (guint lane = 0; lane < count; lane++) {
        double growth = exponents[lane] == -INFINITY ? exponents[lane] : exponents[lane] + log(products[lane]);
        exponents[lane] = isfinite(vt_block_state(&sweep->block, 0)[lane]) ? growth / steps : NAN;
        if (relative)
            relative[lane] = exponents[lane] + (relative[lane] + relative_length(sweep, lane)) / steps;
    }
}

void vt_sweep_columns(const VtPlane *plane, guint columns, guint first, guint count, VtPoint *points)
{
    for (guint i = 0; i < count; i++)
        points[i] = (VtPoint){vt_axis_at(&plane->x, (first + i + 0.5) / columns), 0};
}
