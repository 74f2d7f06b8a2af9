#include "analysis/matrices/characteristic.h"

#include "analysis/matrices/matrix.h"

#include <float.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

/* In Hessenberg form, the polynomial of each leading block follows from those of the smaller ones. */
double *vt_characteristic_recurrence(guint n, const double *matrix)
{
    g_autofree double *h = vt_doubles_copy(matrix, n * n), *tau = g_new(double, n),
                      *table = g_new0(double, (n + 1) * (n + 1));
    gsl_matrix_view view = gsl_matrix_view_array(h, n, n);
    gsl_vector_view reflections = gsl_vector_view_array(tau, n);
    gsl_linalg_hessenberg_decomp(&view.matrix, &reflections.vector);
    table[0] = 1;
    for (guint k = 1; k <= n; k++) {
        double *polynomial = table + k * (n + 1), below = 1;
        memcpy(polynomial, polynomial - (n + 1), k * sizeof *polynomial);
        for (guint i = k; i-- > 0;) {
            for (guint j = 0; j <= i; j++)
                polynomial[k - i + j] -= h[i * n + k - 1] * below * table[i * (n + 1) + j];
            below *= i > 0 ? h[i * n + i - 1] : 0;
        }
    }
    double *recurrence = g_new(double, n);
    for (guint i = 0; i < n; i++)
        recurrence[i] = 0 - table[n * (n + 1) + i + 1];
    return recurrence;
}

/* Fills `taylor` with the polynomial's coefficients about `at`, lowest first. With `sizes`, those that the same sums
 * would give without any cancelling. */
static void expand_about(guint n, const double *recurrence, double at, gboolean sizes, double *taylor)
{
    for (guint i = 0; i <= n; i++)
        taylor[i] = i == n ? 1 : sizes ? fabs(recurrence[n - 1 - i]) : -recurrence[n - 1 - i];
    for (guint done = 0; done < n; done++)
        for (guint i = n; i-- > done;)
            taylor[i] += (sizes ? fabs(at) : at) * taylor[i + 1];
}

/* Polishes `root` as one of this multiplicity, and says whether it is one, as far as rounding lets anyone tell. */
static gboolean polish_repeated(guint n, const double *recurrence, guint multiplicity, double *root)
{
    double taylor[VT_MOST_REJOINED + 1], sizes[VT_MOST_REJOINED + 1];
    for (guint step = 0; step < 3; step++) {
        expand_about(n, recurrence, *root, FALSE, taylor);
        *root -= step < 2 ? taylor[multiplicity - 1] / (multiplicity * taylor[multiplicity]) : 0;
    }
    expand_about(n, recurrence, *root, TRUE, sizes);
    for (guint i = 0; i < multiplicity; i++)
        if (!(fabs(taylor[i]) <= 4 * n * DBL_EPSILON * sizes[i]))
            return FALSE;
    return TRUE;
}

void vt_roots_rejoin(guint n, const double *matrix, VtComplex *roots)
{
    /* Rounding splits a root of multiplicity k by about ε^(1/k). */
    static const double reaches[] = {2e-2, 1e-3, 1e-4, 1e-6};
    g_autofree double *recurrence = NULL;
    for (guint attempt = 0; n <= VT_MOST_REJOINED && attempt < n * G_N_ELEMENTS(reaches); attempt++) {
        VtComplex first = roots[attempt % n];
        double reach = reaches[attempt / n] * fabs(first.re), mean = 0;
        guint members = 0, count = 0, apart = 0;
        for (guint i = 0; fabs(first.im) < reach && i < n; i++) {
            if (fabs(roots[i].re - first.re) + fabs(roots[i].im) > 2 * reach)
                continue;
            members |= 1U << i;
            mean += (roots[i].re - mean) / ++count;
            apart += roots[i].re != first.re || roots[i].im != 0;
        }
        if (count < 2 || apart == 0)
            continue;
        recurrence = recurrence ? recurrence : vt_characteristic_recurrence(n, matrix);
        if (!polish_repeated(n, recurrence, count, &mean) || fabs(mean - first.re) > 2 * reach)
            continue;
        for (guint i = 0; i < n; i++)
            roots[i] = members >> i & 1 ? (VtComplex){mean, 0} : roots[i];
    }
}

int *vt_matrix_distances(guint n, const double *matrix, guint class, gboolean backward)
{
    int *distances = g_new(int, n);
    g_autofree guint *queue = g_new(guint, n);
    for (guint i = 0; i < n; i++)
        distances[i] = i == class ? 0 : -1;
    queue[0] = class;
    for (guint next = 0, end = 1; next < end; next++) {
        for (guint i = 0, from = queue[next]; i < n; i++) {
            if (distances[i] < 0 && matrix[backward ? from * n + i : i * n + from] != 0) {
                distances[i] = distances[from] + 1;
                queue[end++] = i;
            }
        }
    }
    return distances;
}

static gboolean comes_before(VtComplex a, VtComplex b)
{
    double first = hypot(a.re, a.im), second = hypot(b.re, b.im);
    return fabs(first - second) > 1e-10 * first ? first > second : a.re != b.re ? a.re > b.re : a.im > b.im;
}

/* Most repeated roots belong to classes that do not lead back to one another, so each group that does is solved alone.
 */
VtComplex *vt_characteristic_roots(guint n, const double *matrix, const double *recurrence)
{
    VtComplex *roots = g_new(VtComplex, n);
    g_autofree guint8 *solved = g_new0(guint8, n);
    g_autofree guint *members = g_new(guint, n);
    g_autofree double *block = g_new(double, n *n);
    for (guint class = 0, found = 0, count; class < n; class ++) {
        if (solved[class])
            continue;
        g_autofree int *onward = vt_matrix_distances(n, matrix, class, FALSE),
                       *back = vt_matrix_distances(n, matrix, class, TRUE);
        for (guint i = count = 0; i < n; i++)
            if (onward[i] >= 0 && back[i] >= 0)
                solved[members[count++] = i] = TRUE;
        for (guint i = 0; i < count * count; i++)
            block[i] = matrix[members[i / count] * n + members[i % count]];
        vt_spectrum_of(count, block, roots + found);
        found += count;
    }
    for (guint i = 1; i < n; i++) {
        for (guint j = i; j > 0 && comes_before(roots[j], roots[j - 1]); j--) {
            VtComplex moved = roots[j];
            roots[j] = roots[j - 1];
            roots[j - 1] = moved;
        }
    }
    for (guint i = n;
         i-- > 0 && (recurrence[i] == 0 || hypot(roots[i].re, roots[i].im) < 1e-14 * hypot(roots[0].re, roots[0].im));)
        roots[i] = (VtComplex){0, 0};
    return roots;
}
