#include "analysis/continuation/bifurcations.h"

#include "analysis/matrices/matrix.h"
#include "engine/series.h"

#include <complex.h>
#include <math.h>

/* A coefficient is zero below the first, or below the second as a fraction of the terms that it is made of. */
static const double NO_TERM = 1e-8, CANCELLED = 1e-6;
/* How near a second multiplier may come to the circle, and an angle to a strong resonance. */
static const double ALSO_CRITICAL = 1e-6, RESONANT = 1e-4;

/* Vectors are in the slots' units. */
typedef struct {
    const VtCycle *cycle;
    const double *sizes;
    guint n;
    VtExpander *map;
    VtSeries *series;
    double *jacobian;
    double complex *right, *left; /* the critical eigenvectors, with left · right = 1 */
} Form;

static void clear_bifurcation(gpointer data)
{
    g_free(((VtBifurcation *)data)->points);
}

GArray *vt_bifurcations_new(void)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(VtBifurcation));
    g_array_set_clear_func(list, clear_bifurcation);
    return list;
}

/* Adds to `sum` a multiple of the term of one degree, along Re(u_part u + v_part v). */
static void add_term(const Form *form, guint degree, const double complex *u, double complex u_part,
                     const double complex *v, double complex v_part, double complex factor, double complex *sum)
{
    double *direction = g_newa(double, form->n);
    for (guint i = 0; i < form->n; i++)
        direction[i] = creal(u_part * u[i] + v_part * v[i]) * form->sizes[i];
    vt_series_along(form->n, form->cycle->points, direction, form->series);
    for (guint turn = 0; turn < form->cycle->period; turn++) {
        for (guint i = 0; i < form->n; i++)
            form->series[i].noise = 0;
        vt_expander_run(form->map, degree, form->series, form->series);
    }
    for (guint i = 0; i < form->n; i++)
        sum[i] += factor * form->series[i].terms[degree] / form->sizes[i];
}

/* B(u, v), the second derivative, from terms along real directions. Re(−i z) is the imaginary part of z. */
static void second(const Form *form, const double complex *u, const double complex *v, double complex *out)
{
    double length = DBL_MIN;
    for (guint i = 0; i < form->n; i++) {
        length = fmax(length, cabs(v[i]));
        out[i] = 0;
    }
    for (guint parts = 0; parts < 8; parts++) {
        double complex u_unit = parts & 1 ? I : 1, v_unit = parts & 2 ? I : 1;
        double sign = parts & 4 ? -1 : 1;
        add_term(form, 2, u, conj(u_unit), v, sign * conj(v_unit) / length, sign * u_unit * v_unit * length / 2, out);
    }
}

/* C(q, q, q̄), the third derivative along the critical eigenvector q = a + ib. */
static void third(const Form *form, double complex *out)
{
    const double complex *q = form->right;
    memset(out, 0, form->n * sizeof *out);
    add_term(form, 3, q, 1, q, 0, 4, out);
    add_term(form, 3, q, 0, q, -I, 4 * I, out);
    add_term(form, 3, q, 1, q, -I, 1 + I, out);
    add_term(form, 3, q, 1, q, I, 1 - I, out);
}

static double complex project(const Form *form, const double complex *vector)
{
    double complex sum = 0;
    for (guint i = 0; i < form->n; i++)
        sum += form->left[i] != 0 ? form->left[i] * vector[i] : 0;
    return sum;
}

/* Solves (shift − J) x = vector in place. With `bordered`, away from the critical direction. */
static void resolve(const Form *form, double complex shift, gboolean bordered, double complex *vector)
{
    guint n = form->n;
    g_autofree double *matrix = g_new(double, 4 * n * n);
    for (guint i = 0; i < n; i++) {
        for (guint j = 0; j < n; j++) {
            double complex entry =
                (i == j ? shift : 0) - form->jacobian[i * n + j] + (bordered ? form->right[i] * form->left[j] : 0);
            double *block = matrix + 4 * i * n + 2 * j;
            block[0] = block[2 * n + 1] = creal(entry);
            block[1] = -cimag(entry);
            block[2 * n] = cimag(entry);
        }
    }
    if (!vt_matrix_solve(2 * n, matrix, (double *)vector))
        vector[0] = NAN;
}

/* The projection of B(u, (shift − J)⁻¹ B(q, v)). */
static double complex feedback(const Form *form, const double complex *u, const double complex *v, double complex shift,
                               gboolean bordered)
{
    g_autofree double complex *inner = g_new(double complex, 2 * form->n);
    second(form, form->right, v, inner);
    resolve(form, shift, bordered, inner);
    second(form, u, inner, inner + form->n);
    return project(form, inner + form->n);
}

static gboolean find_eigenvectors(Form *form)
{
    guint n = form->n;
    g_autofree double *transposed = g_new(double, n *n);
    g_autofree VtComplex *vectors = g_new(VtComplex, 2 * n * n);
    for (guint i = 0; i < n * n; i++)
        form->jacobian[i] = transposed[i % n * n + i / n] =
            form->cycle->jacobian[i] * form->sizes[i % n] / form->sizes[i / n];
    if (!vt_spectrum_vectors(n, form->jacobian, vectors) || !vt_spectrum_vectors(n, transposed, vectors + n * n))
        return FALSE;
    for (guint i = 0; i < n; i++) {
        form->right[i] = vectors[i].re + I * vectors[i].im;
        form->left[i] = vectors[n * n + i].re + I * vectors[n * n + i].im;
    }
    double complex product = project(form, form->right);
    for (guint i = 0; i < n; i++)
        form->left[i] /= product;
    return TRUE;
}

/* From the cubic coefficient of the normal form, which is negative where it holds small swings back. */
static VtCriticality criticality_of(double coefficient, double terms)
{
    return !(fabs(coefficient) > NO_TERM + CANCELLED * terms) ? VT_CRITICALITY_NONE
           : coefficient < 0                                  ? VT_SUPERCRITICAL
                                                              : VT_SUBCRITICAL;
}

static void name_turning(const Form *form, double complex cubic, VtBifurcation *bifurcation)
{
    g_autofree double complex *mirrored = g_new(double complex, form->n);
    for (guint i = 0; i < form->n; i++)
        mirrored[i] = conj(form->right[i]);
    double complex turn = form->cycle->spectrum.leading.re + I * form->cycle->spectrum.leading.im;
    double complex mean = 2 * feedback(form, form->right, mirrored, 1, FALSE);
    double complex harmonic = feedback(form, mirrored, form->right, turn * turn, FALSE);
    double terms = cabs(cubic) + cabs(mean) + cabs(harmonic);
    if (terms <= NO_TERM || fabs(cimag(turn)) < RESONANT)
        return;
    bifurcation->type = VT_BIFURCATION_NEIMARK_SACKER;
    if (cabs(cpow(turn, 3) - 1) > RESONANT && cabs(cpow(turn, 4) - 1) > RESONANT)
        bifurcation->criticality = criticality_of(creal(conj(turn) * (cubic + mean + harmonic)), terms);
}

static void name_real(const Form *form, double cubic, gboolean turns, VtBifurcation *bifurcation)
{
    gboolean flips = bifurcation->crossing == VT_CROSSING_MINUS_ONE;
    g_autofree double complex *bend = g_new(double complex, form->n);
    second(form, form->right, form->right, bend);
    if (!flips && cabs(project(form, bend)) > NO_TERM + CANCELLED * fmin(fabs(cubic), 1 / NO_TERM)) {
        bifurcation->type = turns ? VT_BIFURCATION_FOLD : VT_BIFURCATION_TRANSCRITICAL;
        return;
    }
    double indirect = 3 * creal(feedback(form, form->right, form->right, 1, !flips));
    VtCriticality criticality = criticality_of((flips ? -1 : 1) * (cubic + indirect), fabs(cubic) + fabs(indirect));
    if (criticality && (flips || !turns)) {
        bifurcation->type = flips ? VT_BIFURCATION_FLIP : VT_BIFURCATION_PITCHFORK;
        bifurcation->criticality = criticality;
    }
}

void vt_bifurcation_name(VtBifurcation *bifurcation, const VtSystem *system, const double *values, const VtCycle *cycle,
                         const double *sizes, gboolean turns)
{
    guint n = cycle->size;
    bifurcation->type = VT_BIFURCATION_DEGENERATE;
    bifurcation->criticality = VT_CRITICALITY_NONE;
    bifurcation->crossing = vt_spectrum_crossing(&cycle->spectrum);
    guint critical = bifurcation->crossing == VT_CROSSING_COMPLEX ? 2 : 1;
    if (!(fabs(cycle->spectrum.radius - 1) < ALSO_CRITICAL) ||
        (critical < n && hypot(cycle->eigenvalues[critical].re, cycle->eigenvalues[critical].im) > 1 - ALSO_CRITICAL))
        return;
    g_autoptr(VtExpander) map = vt_expander_new(system->model, values, system->model->next, n);
    g_autofree VtSeries *series = g_new(VtSeries, n);
    g_autofree double *jacobian = g_new(double, n *n);
    g_autofree double complex *vectors = g_new0(double complex, 3 * n);
    Form form = {.cycle = cycle,
                 .sizes = sizes,
                 .n = n,
                 .map = map,
                 .series = series,
                 .jacobian = jacobian,
                 .right = vectors,
                 .left = vectors + n};
    if (!find_eigenvectors(&form))
        return;
    third(&form, vectors + 2 * n);
    double complex cubic = project(&form, vectors + 2 * n);
    if (critical == 2)
        name_turning(&form, cubic, bifurcation);
    else
        name_real(&form, creal(cubic), turns, bifurcation);
}

const char *vt_bifurcation_key(VtBifurcationType type)
{
    static const char *const keys[] = {"fold",           "transcritical", "pitchfork", "flip",
                                       "neimark-sacker", "threshold",     "degenerate"};
    return keys[type];
}

const char *vt_criticality_key(VtCriticality criticality)
{
    static const char *const keys[] = {"", "supercritical", "subcritical"};
    return keys[criticality];
}
