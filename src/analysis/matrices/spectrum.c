#include "analysis/matrices/spectrum.h"

#include "analysis/matrices/characteristic.h"
#include "analysis/matrices/matrix.h"

#include <float.h>
#include <gsl/gsl_complex_math.h>
#include <gsl/gsl_eigen.h>
#include <math.h>

/* A slope this small is rounding, and so is its square root in a pair of eigenvalues. Neither has a sign to go by. */
static const double NO_SLOPE = 1e-13, NO_TURN = 1e-7;

static double modulus(VtComplex z)
{
    return z.im == 0 ? fabs(z.re) : hypot(z.re, z.im);
}

static int compare_eigenvalues(const void *first, const void *second)
{
    const VtComplex *a = first, *b = second;
    double order = modulus(*b) - modulus(*a);
    if (order == 0)
        order = b->re != a->re ? b->re - a->re : b->im - a->im;
    return (order > 0) - (order < 0);
}

static void solve_plane(const double *m, VtComplex *values)
{
    double mean = (m[0] + m[3]) / 2, half = (m[0] - m[3]) / 2, coupling = m[1] * m[2];
    double discriminant = half * half + coupling;
    if (coupling == 0) {
        values[0] = (VtComplex){m[0], 0};
        values[1] = (VtComplex){m[3], 0};
    } else if (fabs(discriminant) <= 8 * DBL_EPSILON * fabs(coupling)) {
        values[0] = values[1] = (VtComplex){mean, 0};
    } else if (discriminant < 0) {
        values[0] = (VtComplex){mean, sqrt(-discriminant)};
        values[1] = (VtComplex){mean, -values[0].im};
        return;
    } else {
        /* The smaller root comes from the product, which does not cancel. */
        values[0] = (VtComplex){mean + copysign(sqrt(discriminant), mean), 0};
        values[1] = (VtComplex){(m[0] * m[3] - coupling) / values[0].re, 0};
    }
    if (compare_eigenvalues(&values[0], &values[1]) > 0) {
        VtComplex smaller = values[0];
        values[0] = values[1];
        values[1] = smaller;
    }
}

static gboolean solve_general(guint n, const double *matrix, VtComplex *values)
{
    g_autofree double *copy = vt_doubles_copy(matrix, (gsize)n * n);
    gsl_matrix_view view = gsl_matrix_view_array(copy, n, n);
    gsl_vector_complex_view out = gsl_vector_complex_view_array(&values->re, n);
    gsl_eigen_nonsymm_workspace *workspace = gsl_eigen_nonsymm_alloc(n);
    /* Balancing makes the result independent of the variables' units. */
    gsl_eigen_nonsymm_params(0, 1, workspace);
    int status = gsl_eigen_nonsymm(&view.matrix, &out.vector, workspace);
    gsl_eigen_nonsymm_free(workspace);
    if (status != GSL_SUCCESS)
        return FALSE;
    vt_roots_rejoin(n, matrix, values);
    qsort(values, n, sizeof *values, compare_eigenvalues);
    return TRUE;
}

VtSpectrum vt_spectrum_of(guint n, const double *matrix, VtComplex *eigenvalues)
{
    gboolean known = vt_all_finite(matrix, n * n);
    if (known && n == 1)
        eigenvalues[0] = (VtComplex){matrix[0], 0};
    else if (known && n == 2)
        solve_plane(matrix, eigenvalues);
    else if (known)
        known = solve_general(n, matrix, eigenvalues);
    for (guint i = 0; i < n; i++)
        if (!known || isnan(eigenvalues[i].re))
            eigenvalues[i] = (VtComplex){INFINITY, 0};
    return vt_spectrum_from(n, eigenvalues);
}

VtSpectrum vt_spectrum_from(guint n, const VtComplex *eigenvalues)
{
    gboolean turns = FALSE;
    for (guint i = 0; i < n; i++)
        turns |= fabs(eigenvalues[i].im) > NO_TURN;

    VtSpectrum spectrum = {.leading = eigenvalues[0], .radius = modulus(eigenvalues[0])};
    spectrum.stability = fabs(spectrum.radius - 1) <= VT_MARGINAL ? VT_STABILITY_MARGINAL
                         : spectrum.radius < 1                    ? VT_STABLE
                                                                  : VT_UNSTABLE;
    if (n == 1)
        spectrum.type = eigenvalues[0].re < -NO_SLOPE ? VT_TYPE_ALTERNATING : VT_TYPE_MONOTONE;
    else if (spectrum.stability == VT_UNSTABLE && modulus(eigenvalues[n - 1]) < 1 - VT_MARGINAL)
        spectrum.type = VT_TYPE_SADDLE;
    else
        spectrum.type = turns ? VT_TYPE_FOCUS : VT_TYPE_NODE;
    return spectrum;
}

static void normalise_vector(const gsl_matrix_complex *columns, guint column, VtComplex *vector)
{
    gsl_complex largest = gsl_complex_rect(0, 0);
    for (guint i = 0; i < columns->size1; i++)
        if (gsl_complex_abs(gsl_matrix_complex_get(columns, i, column)) > gsl_complex_abs(largest) * (1 + VT_MARGINAL))
            largest = gsl_matrix_complex_get(columns, i, column);
    for (guint i = 0; i < columns->size1; i++) {
        gsl_complex z = gsl_complex_div(gsl_matrix_complex_get(columns, i, column), largest);
        vector[i] =
            (VtComplex){fabs(GSL_REAL(z)) < 1e-14 ? 0 : GSL_REAL(z), fabs(GSL_IMAG(z)) < 1e-14 ? 0 : GSL_IMAG(z)};
    }
}

gboolean vt_spectrum_vectors(guint n, const double *matrix, VtComplex *vectors)
{
    g_autofree VtComplex *ordered = g_new0(VtComplex, n * (n + 2));
    VtComplex *found = ordered + n;
    if (!isfinite(vt_spectrum_of(n, matrix, ordered).radius))
        return FALSE;
    g_autofree double *copy = vt_doubles_copy(matrix, (gsize)n * n);
    gsl_matrix_view view = gsl_matrix_view_array(copy, n, n);
    gsl_vector_complex_view values = gsl_vector_complex_view_array(&found->re, n);
    gsl_matrix_complex_view columns = gsl_matrix_complex_view_array(&found[n].re, n, n);
    gsl_eigen_nonsymmv_workspace *workspace = gsl_eigen_nonsymmv_alloc(n);
    int status = gsl_eigen_nonsymmv(&view.matrix, &values.vector, &columns.matrix, workspace);
    gsl_eigen_nonsymmv_free(workspace);

    for (guint i = 0; status == GSL_SUCCESS && i < n; i++) {
        guint nearest = 0;
        for (guint j = 1; j < n; j++)
            if (hypot(found[j].re - ordered[i].re, found[j].im - ordered[i].im) <
                hypot(found[nearest].re - ordered[i].re, found[nearest].im - ordered[i].im))
                nearest = j;
        found[nearest].re = INFINITY;
        normalise_vector(&columns.matrix, nearest, vectors + i * n);
    }
    return status == GSL_SUCCESS && vt_all_finite(&vectors->re, 2 * n * n);
}

VtCrossing vt_spectrum_crossing(const VtSpectrum *spectrum)
{
    return spectrum->leading.im != 0  ? VT_CROSSING_COMPLEX
           : spectrum->leading.re < 0 ? VT_CROSSING_MINUS_ONE
                                      : VT_CROSSING_PLUS_ONE;
}

const char *vt_stability_key(VtStability stability)
{
    static const char *const keys[] = {"stable", "marginal", "unstable"};
    return keys[stability];
}

const char *vt_equilibrium_type_key(VtEquilibriumType type)
{
    static const char *const keys[] = {"monotone", "alternating", "node", "focus", "saddle"};
    return keys[type];
}
