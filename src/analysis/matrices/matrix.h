/* Small dense matrices, stored by rows. One and two dimensions are written out, since scans meet them millions of
 * times; GSL does the rest. */
#pragma once

#include <glib.h>

/* Turns off GSL's aborting error handler. Call it once, before any thread starts. */
void vt_numerics_init(void);

/* Solves matrix · x = vector in place, destroying the matrix. FALSE when it is singular. */
gboolean vt_matrix_solve(guint n, double *matrix, double *vector);

/* The shortest least-squares solution, in place. Returns the dimension of the kernel, and stores in `kernel` the
 * unit vector that the matrix shrinks most. */
guint vt_matrix_solve_singular(guint n, const double *matrix, double *vector, double *kernel);

/* The largest row sum of the inverse's magnitudes; infinite for a singular matrix. */
double vt_matrix_inverse_norm(guint n, const double *matrix);

/* det(matrix + shift · I) */
double vt_matrix_determinant(guint n, const double *matrix, double shift);

/* `product` must be neither factor. */
void vt_matrix_multiply(guint n, const double *left, const double *right, double *product);

gboolean vt_all_finite(const double *values, guint count);
double *vt_doubles_copy(const double *values, gsize count);
