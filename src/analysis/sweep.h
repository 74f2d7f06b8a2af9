/* A block of orbits, one for each point of a plane. An orbit that leaves the domain holds NaN from then on, if the
 * program is a guarded one. */
#pragma once

#include "analysis/plane.h"
#include "base/pool.h"

/* Of one scan or picture. */
#define VT_LIMIT_CELLS (1 << 24)

typedef struct {
    const VtPlane *plane;
    VtBlock starts, block;
} VtSweep;

void vt_sweep_init(VtSweep *sweep, const VtPlane *plane, const VtProgram *program);
void vt_sweep_clear(VtSweep *sweep);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(VtSweep, vt_sweep_clear)

/* Gives the first `count` lanes their points, and their first whole states. */
void vt_sweep_start(VtSweep *sweep, const VtPoint *points, guint count);

/* The same in parts, for a caller who wants the starts that come before the first whole state: after loading, each of
 * the model's start rows is set in turn, with one run between two. */
void vt_sweep_load(VtSweep *sweep, const VtPoint *points, guint count);
void vt_sweep_set_start_row(VtSweep *sweep, guint row, guint count);

/* Stops early if every orbit has ended, or on cancellation. */
void vt_sweep_advance(VtSweep *sweep, guint count, guint steps, const VtProgress *progress);

/* With the system's `stretching` program: advances, and stores each orbit's mean growth of a tangent vector.
 * `relative`, unless NULL, gets the same with each population's part measured against that population. The two agree in
 * the limit, but the second does so far sooner where populations swing over many decades. */
void vt_sweep_stretch(VtSweep *sweep, guint count, guint steps, double *exponents, double *relative,
                      const VtProgress *progress);

/* How many blocks hold `count` orbits, and how many are in one of them. */
static inline guint vt_blocks_for(guint count)
{
    return (count + VT_LANES - 1) / VT_LANES;
}

static inline guint vt_lanes_in(guint block, guint count)
{
    return MIN(VT_LANES, count - block * VT_LANES);
}

/* The centres of `count` equal cells along the plane's x axis, from cell `first` of `columns`. */
void vt_sweep_columns(const VtPlane *plane, guint columns, guint first, guint count, VtPoint *points);
