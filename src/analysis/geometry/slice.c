#include "analysis/geometry/slice.h"

#include "analysis/contour.h"

#include <math.h>

enum { COLUMNS = 72, ROWS = 54, BISECTIONS = 9 };

static void load(const VtSlice *slice, VtBlock *block, const VtPoint *points, guint count)
{
    for (guint slot = 0; slot < slice->system->size; slot++) {
        double *lanes = vt_block_state(block, slot);
        for (guint lane = 0; lane < count; lane++)
            lanes[lane] = (int)slot == slice->x   ? points[lane].x
                          : (int)slot == slice->y ? points[lane].y
                                                  : slice->rest[slot];
    }
    vt_block_fill(block, block->program->time, slice->system->model->first_generation);
    for (guint i = block->program->totals; i < block->program->time; i++)
        vt_block_fill(block, i, 0);
}

static void drop_negative(const VtModel *model, VtBlock *block, guint count)
{
    for (guint slot = 0; slot < model->n_variables; slot++) {
        double *lanes = vt_block_state(block, slot);
        for (guint lane = 0; model->variables[slot].population && lane < count; lane++)
            lanes[lane] = lanes[lane] < 0 ? NAN : lanes[lane];
    }
}

void vt_slice_map(const VtSlice *slice, const VtPoint *points, guint count, guint steps, VtPoint *images)
{
    g_auto(VtBlock) block;
    vt_block_init(&block, slice->system->map, slice->values);
    for (guint first = 0; first < count; first += VT_LANES) {
        guint lanes = MIN(VT_LANES, count - first);
        load(slice, &block, points + first, lanes);
        for (guint step = 0; step < steps; step++) {
            drop_negative(slice->system->model, &block, lanes);
            vt_block_run(&block, lanes, 1);
        }
        for (guint lane = 0; lane < lanes; lane++)
            images[first + lane] = (VtPoint){vt_block_state(&block, (guint)slice->x)[lane],
                                             slice->y < 0 ? 0 : vt_block_state(&block, (guint)slice->y)[lane]};
    }
}

void vt_slice_derived(const VtSlice *slice, const VtPoint *points, guint count, guint derived, double *results)
{
    g_auto(VtBlock) block;
    vt_block_init(&block, slice->system->rows, slice->values);
    for (guint first = 0; first < count; first += VT_LANES) {
        guint lanes = MIN(VT_LANES, count - first);
        load(slice, &block, points + first, lanes);
        vt_block_run(&block, lanes, 1);
        memcpy(results + first, vt_block_output(&block, derived), lanes * sizeof *results);
    }
}

static void measure_change(const VtSlice *slice, gboolean of_y, const VtPoint *points, guint count, double *changes)
{
    g_autofree VtPoint *images = g_new0(VtPoint, count);
    vt_slice_map(slice, points, count, 1, images);
    for (guint i = 0; i < count; i++)
        changes[i] = of_y ? images[i].y - points[i].y : images[i].x - points[i].x;
}

/* Finds the zero on each cut. A pole or a jump also changes sign, but the change does not shrink there. */
static void locate(const VtSlice *slice, gboolean of_y, const GArray *cuts, const VtPoint *nodes, const double *changes,
                   VtPoint *zeros)
{
    guint count = cuts->len;
    g_autofree VtPoint *ends = g_new(VtPoint, 2 * count);
    g_autofree double *found = g_new0(double, count);
    for (guint i = 0; i < count; i++) {
        VtCut cut = g_array_index(cuts, VtCut, i);
        ends[2 * i] = nodes[cut.inner];
        ends[2 * i + 1] = nodes[cut.outer < 0 ? cut.inner : (guint)cut.outer];
    }
    for (guint round = 0; round < BISECTIONS; round++) {
        for (guint i = 0; i < count; i++)
            zeros[i] = (VtPoint){(ends[2 * i].x + ends[2 * i + 1].x) / 2, (ends[2 * i].y + ends[2 * i + 1].y) / 2};
        measure_change(slice, of_y, zeros, count, found);
        for (guint i = 0; i < count; i++)
            ends[2 * i + !(found[i] > 0)] = zeros[i];
    }
    for (guint i = 0; i < count; i++) {
        VtCut cut = g_array_index(cuts, VtCut, i);
        if (cut.outer < 0 || !(fabs(found[i]) < 0.1 * (changes[cut.inner] - changes[cut.outer])))
            zeros[i] = (VtPoint){NAN, NAN};
    }
}

GArray *vt_slice_nullcline(const VtSlice *slice, gboolean of_y, VtPoint low, VtPoint high)
{
    const double inset = 1e-6;
    g_autofree VtPoint *nodes = g_new(VtPoint, COLUMNS * ROWS);
    g_autofree double *changes = g_new(double, COLUMNS *ROWS);
    g_autofree guint8 *rises = g_new(guint8, COLUMNS * ROWS);
    for (guint row = 0; row < ROWS; row++)
        for (guint column = 0; column < COLUMNS; column++)
            nodes[row * COLUMNS + column] = (VtPoint){low.x + (high.x - low.x) * (inset + column / (COLUMNS - 1.0)),
                                                      low.y + (high.y - low.y) * (inset + row / (ROWS - 1.0))};
    measure_change(slice, of_y, nodes, COLUMNS * ROWS, changes);
    for (guint node = 0; node < COLUMNS * ROWS; node++)
        rises[node] = changes[node] > 0;

    g_autoptr(GArray) cuts = vt_contour_trace(rises, COLUMNS, ROWS);
    g_autofree VtPoint *zeros = g_new0(VtPoint, cuts->len);
    locate(slice, of_y, cuts, nodes, changes, zeros);
    GArray *curves = g_array_new(FALSE, FALSE, sizeof(VtPoint));
    for (guint i = 0, first = 0; i < cuts->len; i++) {
        g_array_append_val(curves, zeros[i]);
        if (g_array_index(cuts, VtCut, i).last) {
            g_array_append_vals(curves, (VtPoint[]){zeros[first], {NAN, NAN}}, 2);
            first = i + 1;
        }
    }
    return curves;
}
