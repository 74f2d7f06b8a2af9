/* Lyapunov exponents along an orbit, by repeated orthogonalisation of a frame of tangent vectors. */
#pragma once

#include <glib.h>

typedef struct {
    guint size, count; /* coordinates, and exponents followed */
    guint steps;
    double *frame, *next, *logs, *products;
} VtLyapunov;

void vt_lyapunov_init(VtLyapunov *lyapunov, guint size, guint count);
void vt_lyapunov_clear(VtLyapunov *lyapunov);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(VtLyapunov, vt_lyapunov_clear)

void vt_lyapunov_step(VtLyapunov *lyapunov, const double *jacobian);

/* Forgets the growth so far, but keeps the directions found. */
void vt_lyapunov_restart(VtLyapunov *lyapunov);

/* The logarithm of the growth of one direction since the last restart. */
double vt_lyapunov_growth(const VtLyapunov *lyapunov, guint i);
