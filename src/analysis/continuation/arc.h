/* Pseudo-arclength continuation of a curve that `size` − 1 equations define among `size` unknowns, all of order 1. */
#pragma once

#include <glib.h>

/* Stores the residuals, and their derivatives by rows of `size`. FALSE where the equations are not defined. */
typedef gboolean (*VtArcEquations)(gpointer data, const double *at, double *residuals, double *derivatives);

typedef struct {
    guint size;
    VtArcEquations equations;
    gpointer data;
    double *matrix, *vector;
} VtArc;

void vt_arc_init(VtArc *arc, guint size, VtArcEquations equations, gpointer data);
void vt_arc_clear(VtArc *arc);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(VtArc, vt_arc_clear)

/* Moves `at` on to the curve, at right angles to `normal`. */
gboolean vt_arc_correct(VtArc *arc, double *at, const double *normal);

/* The unit tangent at a point of the curve, on the side of `hint`. */
gboolean vt_arc_tangent(VtArc *arc, const double *at, const double *hint, double *tangent);

/* A place is a point followed by its tangent. FALSE if the curve bends too much within `length` to be sure that `to` is
 * on the same one. */
gboolean vt_arc_step(VtArc *arc, const double *from, double length, double *to);

/* Whether the curve passes through `point` between two of its points that a step has joined. */
gboolean vt_arc_passes_through(guint size, const double *from, const double *to, const double *point);

double vt_arc_distance(guint size, const double *a, const double *b);
