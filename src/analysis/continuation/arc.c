#include "analysis/continuation/arc.h"

#include "analysis/matrices/matrix.h"

#include <math.h>

enum { ITERATIONS = 12 };
/* A correction that is done, and one below which a failure to shrink is the noise of the map. */
static const double CONVERGED = 1e-11, NOISY = 1e-7;
/* The most that a step may turn, in radians. The curve then stays within an eighth of that from its chord. */
static const double SHARPEST_TURN = 0.12;

void vt_arc_init(VtArc *arc, guint size, VtArcEquations equations, gpointer data)
{
    *arc = (VtArc){.size = size, .equations = equations, .data = data, .matrix = g_new0(double, size *(size + 1))};
    arc->vector = arc->matrix + size * size;
}

void vt_arc_clear(VtArc *arc)
{
    g_clear_pointer(&arc->matrix, g_free);
}

static double dot(guint size, const double *a, const double *b)
{
    double sum = 0;
    for (guint i = 0; i < size; i++)
        sum += a[i] * b[i];
    return sum;
}

double vt_arc_distance(guint size, const double *a, const double *b)
{
    double sum = 0;
    for (guint i = 0; i < size; i++)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sqrt(sum);
}

static gboolean linearise(VtArc *arc, const double *at, const double *last_row)
{
    guint m = arc->size;
    memcpy(arc->matrix + (m - 1) * m, last_row, m * sizeof *last_row);
    arc->vector[m - 1] = 0;
    return arc->equations(arc->data, at, arc->vector, arc->matrix);
}

gboolean vt_arc_correct(VtArc *arc, double *at, const double *normal)
{
    guint m = arc->size;
    double last = INFINITY;
    for (guint iteration = 0; iteration < ITERATIONS; iteration++) {
        if (!linearise(arc, at, normal))
            return FALSE;
        if (dot(m, arc->vector, arc->vector) == 0)
            return TRUE;
        if (!vt_matrix_solve(m, arc->matrix, arc->vector))
            return FALSE;
        double length = sqrt(dot(m, arc->vector, arc->vector));
        if (length > 0.9 * last)
            return length < NOISY;
        for (guint i = 0; i < m; i++)
            at[i] -= arc->vector[i];
        if (length < CONVERGED)
            return TRUE;
        last = length;
    }
    return FALSE;
}

gboolean vt_arc_tangent(VtArc *arc, const double *at, const double *hint, double *tangent)
{
    guint m = arc->size;
    if (!linearise(arc, at, hint))
        return FALSE;
    for (guint i = 0; i < m; i++)
        arc->vector[i] = i == m - 1;
    if (!vt_matrix_solve(m, arc->matrix, arc->vector))
        return FALSE;
    double length = sqrt(dot(m, arc->vector, arc->vector));
    for (guint i = 0; i < m; i++)
        tangent[i] = arc->vector[i] / length;
    return TRUE;
}

gboolean vt_arc_step(VtArc *arc, const double *from, double length, double *to)
{
    guint m = arc->size;
    const double *tangent = from + m;
    for (guint i = 0; i < m; i++)
        to[i] = from[i] + length * tangent[i];
    return vt_arc_correct(arc, to, tangent) && vt_arc_distance(m, from, to) * cos(SHARPEST_TURN) < length + CONVERGED &&
           vt_arc_tangent(arc, to, tangent, to + m) && dot(m, tangent, to + m) > cos(SHARPEST_TURN);
}

gboolean vt_arc_passes_through(guint size, const double *from, const double *to, const double *point)
{
    double length = vt_arc_distance(size, from, to);
    return vt_arc_distance(size, from, point) + vt_arc_distance(size, point, to) <
           length * (1 + SHARPEST_TURN * SHARPEST_TURN / 8) + NOISY;
}
