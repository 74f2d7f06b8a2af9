#include "engine/lattice-private.h"

#include "engine/stepper.h"
#include "model/graph/random.h"

#include <math.h>

enum { CACHE_LINE = 64 };

double vt_patch_edit_radius(const VtSpace *space)
{
    return MAX(space->columns, space->rows) / 24.0;
}

static void set_patch(VtLattice *lattice, gsize patch, gboolean filled, guint width)
{
    const double *start = lattice->starts + (gsize)MIN(lattice->row, lattice->n_starts - 1) * lattice->width;
    for (guint slot = 0; slot < width; slot++)
        vt_lattice_plane(lattice, slot)[patch] = filled ? start[slot] : 0;
}

static void fill(VtLattice *lattice)
{
    const VtSpace *space = lattice->landscape.space;
    gsize centre = (gsize)(space->rows / 2) * space->columns + space->columns / 2;
    /* No patch has this stream. */
    double stream = vt_random_mix(lattice->landscape.seed, -1);
    for (gsize patch = 0; patch < lattice->patches; patch++)
        set_patch(lattice, patch,
                  space->fill == VT_FILL_RANDOM ? vt_random_uniform(vt_random_mix(stream, (double)patch)) < 0.5
                                                : space->fill == VT_FILL_ALL || patch == centre,
                  lattice->width);
}

static void paint(VtLattice *lattice, const VtPatchEdit *edit)
{
    const VtSpace *space = lattice->landscape.space;
    double radius = vt_patch_edit_radius(space);
    guint reach = (guint)radius;
    for (guint y = edit->y - MIN(reach, edit->y); y <= MIN(edit->y + reach, space->rows - 1); y++) {
        guint half = (guint)sqrt(radius * radius - pow((double)y - edit->y, 2));
        for (guint x = edit->x - MIN(half, edit->x); x <= MIN(edit->x + half, space->columns - 1); x++)
            set_patch(lattice, (gsize)y * space->columns + x, !edit->clears, lattice->system->size);
    }
}

static void measure(VtLattice *lattice)
{
    for (guint i = 0; i < lattice->system->model->n_variables; i++) {
        const double *plane = vt_lattice_plane(lattice, i);
        VtSpread spread = VT_SPREAD_EMPTY;
        long double sum = 0;
        for (gsize patch = 0; patch < lattice->patches; patch++) {
            vt_spread_include(&spread, (VtSpread){.mean = 0, .least = plane[patch], .most = plane[patch]});
            sum += plane[patch];
        }
        spread.mean = (double)(sum / lattice->patches);
        lattice->spreads[i] = spread;
    }
}

/* Does to the current row what is not computed: the starts, then the brush. */
static void intervene(VtLattice *lattice)
{
    gsize size = 0;
    const VtPatchEdit *patch_edits =
        lattice->landscape.patch_edits ? g_bytes_get_data(lattice->landscape.patch_edits, &size) : NULL;
    gboolean given = lattice->row < lattice->n_starts, touched = given;
    if (given)
        fill(lattice);
    for (gsize i = 0; patch_edits && i < size / sizeof *patch_edits; i++) {
        if (patch_edits[i].row == lattice->row || (given && patch_edits[i].row < lattice->row)) {
            paint(lattice, &patch_edits[i]);
            touched = TRUE;
        }
    }
    if (touched)
        measure(lattice);
}

VtLattice *vt_lattice_new(const VtLandscape *landscape)
{
    const VtModel *model = landscape->system->model;
    VtLattice *lattice = g_new0(VtLattice, 1);
    lattice->landscape = *landscape;
    lattice->system = landscape->system->random ? landscape->system->random : landscape->system;
    lattice->patches = (gsize)landscape->space->columns * landscape->space->rows;
    lattice->width = model->n_slots + model->n_totals;
    lattice->state = g_aligned_alloc0(lattice->patches * lattice->width, sizeof(double), CACHE_LINE);
    lattice->next = g_aligned_alloc(lattice->patches * lattice->width, sizeof(double), CACHE_LINE);
    lattice->spreads = g_new0(VtSpread, model->n_variables);
    lattice->starts = g_new(double, (gsize)model->n_start_rows * lattice->width);

    g_auto(VtStepper) stepper;
    vt_stepper_init_random(&stepper, landscape->system, landscape->values, vt_random_mix(landscape->seed, 0));
    for (; lattice->n_starts < model->n_start_rows && vt_stepper_next(&stepper); lattice->n_starts++)
        memcpy(lattice->starts + (gsize)lattice->n_starts * lattice->width, stepper.state,
               lattice->width * sizeof(double));
    lattice->bad_start = stepper.ending;
    if (lattice->n_starts > 0)
        intervene(lattice);
    else
        lattice->ending = stepper.ending;
    return lattice;
}

void vt_lattice_free(VtLattice *lattice)
{
    g_aligned_free(lattice->state);
    g_aligned_free(lattice->next);
    g_free(lattice->spreads);
    g_free(lattice->starts);
    g_free(lattice);
}

static void compute(VtLattice *lattice)
{
    const VtModel *model = lattice->system->model;
    g_autofree VtSpread *spreads = g_new(VtSpread, model->n_variables);
    gboolean rounded = FALSE;
    lattice->ending = vt_lattice_compute(lattice, spreads, &rounded);
    if (lattice->ending.kind)
        return;
    for (guint i = 0; i < model->n_variables; i++) {
        spreads[i].mean /= (double)lattice->patches;
        if (rounded && !lattice->underflow.kind && spreads[i].least == 0 && spreads[i].most == 0 &&
            lattice->spreads[i].mean != 0)
            lattice->underflow = (VtEnding){.kind = VT_ENDING_UNDERFLOW,
                                            .generation = model->first_generation + (int)lattice->row + 1,
                                            .variable = i};
        lattice->spreads[i] = spreads[i];
    }
    double *old = lattice->state;
    lattice->state = lattice->next;
    lattice->next = old;
}

gboolean vt_lattice_step(VtLattice *lattice)
{
    if (!lattice->ending.kind && lattice->row + 1 >= lattice->n_starts) {
        lattice->ending = lattice->bad_start;
        if (!lattice->ending.kind)
            compute(lattice);
    }
    if (lattice->ending.kind)
        return FALSE;
    lattice->row++;
    intervene(lattice);
    return TRUE;
}

void vt_lattice_restore(VtLattice *lattice, guint row, const double *state)
{
    memcpy(lattice->state, state, lattice->patches * lattice->width * sizeof *state);
    lattice->row = row;
    lattice->ending = (VtEnding){.kind = VT_ENDING_NONE};
}
