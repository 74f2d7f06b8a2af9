/* The nodes of an atlas, which atlas.c lays out and atlas-answers.c starts from. */
#pragma once

#include "analysis/continuation/atlas.h"
#include "analysis/continuation/carry.h"

enum { ITERATIONS = 24 };
/* The relative difference of two states that are one, and the uncertainty of a root that is lost in rounding. */
static const double SAME_STATE = 1e-5, SPURIOUS = 1e-2;

typedef struct {
    double *states, *slopes; /* for each node */
    guint8 *solved;          /* or one of the two below */
} Layer;

/* Where two sheets overlap: a node that the winning one took over, and the last node of a sheet before its fold. */
enum { TAKEN_OVER = 2, BRINK };

struct VtAtlas {
    VtPlane plane;
    guint size, columns, rows;
    Layer known;
    double *seed;
    guint capped; /* a bit for each of the first variables that is a frequency, and cannot pass 1 */
    gboolean on_curve, has_others, has_brinks;
};

/* Nodes lie near the centres of cells, since a slider's very end is often degenerate, and so is the diagonal. */
static inline VtFoothold hold_of(const VtAtlas *atlas, const Layer *layer, guint node)
{
    guint row = node / atlas->columns;
    return (VtFoothold){.point = {vt_axis_at(&atlas->plane.x, (node % atlas->columns + 0.513) / atlas->columns),
                                  vt_axis_at(&atlas->plane.y, (row + 0.479) / atlas->rows)},
                        .state = layer->states + (gsize)node * atlas->size,
                        .slopes = layer->slopes + (gsize)node * 2 * atlas->size};
}

static inline guint cell_of(const VtAxis *axis, double value, guint count)
{
    return (guint)CLAMP(vt_axis_fraction(axis, value) * count, 0, count - 1);
}

static inline guint node_near(const VtAtlas *atlas, VtPoint point)
{
    return cell_of(&atlas->plane.y, point.y, atlas->rows) * atlas->columns +
           cell_of(&atlas->plane.x, point.x, atlas->columns);
}

/* The node itself, then its eight neighbours. -1 off the atlas. */
static inline int neighbour(const VtAtlas *atlas, guint node, guint which)
{
    static const int steps[9][2] = {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}, {1, -1}, {-1, 1}};
    int column = (int)(node % atlas->columns) + steps[which][0], row = (int)(node / atlas->columns) + steps[which][1];
    return column < 0 || row < 0 || column >= (int)atlas->columns || row >= (int)atlas->rows
               ? -1
               : row * (int)atlas->columns + column;
}
