/* A model on a grid of patches. In each generation every patch takes the model's update, as one lane of the block
 * interpreter; then a fraction of each variable leaves it, in equal shares for its eight neighbours. */
#pragma once

#include "engine/ending.h"
#include "engine/system.h"

#define VT_LIMIT_PATCH_EDITS 20000

/* A touch of the brush: at one generation, a disc of patches is given the start's values, or emptied. */
typedef struct {
    guint32 row;  /* of the orbit */
    guint32 x, y; /* from the top left */
    guint32 clears;
} VtPatchEdit;

/* In patches, beside the one at the centre. */
double vt_patch_edit_radius(const VtSpace *space);

/* All that sets a lattice's future. */
typedef struct {
    VtSystem *system;
    const double *values;
    const VtSpace *space;
    GBytes *patch_edits; /* VtPatchEdit, in the order in which they were made; may be NULL */
    guint32 seed;
} VtLandscape;

/* What one variable does over the grid. */
typedef struct {
    double mean, least, most;
} VtSpread;

typedef struct {
    guint row;         /* of the orbit that the patches hold; none is good if `ending` is at the first generation */
    VtSpread *spreads; /* for each variable */
    VtEnding ending;
    VtEnding underflow; /* the first time that a variable was rounded away in all patches */

    VtLandscape landscape;
    const VtSystem *system; /* with its draws */
    gsize patches;
    guint width;          /* the state's slots, then the running sums */
    double *state, *next; /* for each of those, the patches by rows from the top */
    double *starts;       /* the state of one patch in each row that is given */
    guint n_starts;
    VtEnding bad_start;
} VtLattice;

/* What `landscape` points to must outlive the lattice. */
VtLattice *vt_lattice_new(const VtLandscape *landscape);
void vt_lattice_free(VtLattice *lattice);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtLattice, vt_lattice_free)

/* FALSE if the next generation is not good in some patch. The lattice then stays as it is, and `ending` says why. */
gboolean vt_lattice_step(VtLattice *lattice);

/* Goes to a row whose state was kept. The spreads are out of date until the next step. */
void vt_lattice_restore(VtLattice *lattice, guint row, const double *state);

/* The mean of each derived quantity over the patches. */
void vt_lattice_average_derived(const VtLattice *lattice, double *means);

static inline double *vt_lattice_plane(const VtLattice *lattice, guint slot)
{
    return lattice->state + slot * lattice->patches;
}
