/* Newton's method for f^p(x) = x, on a block of starts at once.
 *
 * A coordinate can be solved for relatively: the equation is then ln(f(x)/x) = 0, and steps are fractions of x. This
 * has no unit, keeps the sign, and is not drawn to the root at 0 that every population has. */
#pragma once

#include "analysis/plane.h"

typedef enum {
    VT_NEWTON_ORTHANT, /* every coordinate keeps its sign, and a zero stays zero */
    VT_NEWTON_FOLLOW,  /* only populations do */
    VT_NEWTON_FREE,
} VtNewtonMode;

typedef struct {
    VtPoint point; /* in the plane */
    VtNewtonMode mode;
    double *state;    /* the start, then the root */
    double *jacobian; /* of f^p at the root */
    gboolean found;
} VtRoot;

/* A list of roots to look for, which owns their states and Jacobians. */
typedef struct {
    guint size, count, capacity;
    VtRoot *roots;
    double *storage;
} VtRoots;

void vt_roots_init(VtRoots *roots, guint size, guint capacity);
void vt_roots_clear(VtRoots *roots);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(VtRoots, vt_roots_clear)

/* Copies `start`. The list must have room. */
VtRoot *vt_roots_add(VtRoots *roots, VtPoint point, VtNewtonMode mode, const double *start);

typedef struct VtNewton VtNewton;

/* The system must have a `tangent`. One thread at a time. */
VtNewton *vt_newton_new(const VtPlane *plane);
void vt_newton_free(VtNewton *newton);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtNewton, vt_newton_free)

void vt_newton_solve(VtNewton *newton, VtRoots *roots, guint period, guint most_iterations);

/* How far, relatively, rounding leaves a root undetermined. It nears 1 where f(x) = x holds only because the
 * difference is lost in rounding, as for u − u² at 1e-17. */
double vt_root_uncertainty(guint size, const VtRoot *root);

/* Two roots within this many times their uncertainty are one. */
#define VT_UNCERTAINTY_MARGIN 30
