/* Aᵐx is a sum, over the distinct roots μ, of C(m, j) μ^(m−j) Nʲ P x. Each vector Nʲ P x is the integral of
 * (z − μ)ʲ (zI − A)⁻¹ x round μ, which needs no eigenvectors and so treats repeated roots like any other. */
#include "analysis/linear/closed-form.h"

#include "analysis/matrices/matrix.h"
#include "engine/machine.h"
#include "engine/orbit.h"
#include "model/linearity.h"

#include <complex.h>
#include <math.h>

/* On a circle a quarter of the way to the next root, the trapezium rule's error is 4^−POINTS. */
enum { POINTS = 28 };
static const double NOISE = 1e-12, AGREEMENT = 1e-8;

typedef struct {
    guint n, columns;
    const double *matrix;
    double *start, *weights; /* of each slot in each column */
    int origin;              /* the start's generation */
    double complex *work;
} Problem;

static double rough_size(double complex z)
{
    return fabs(creal(z)) + fabs(cimag(z));
}

/* Elimination that skips zeros, so that a life table takes n² steps. The solution ends up in the last column. */
static void resolve(const Problem *problem, double complex z)
{
    guint n = problem->n, width = n + 1;
    double complex *a = problem->work;
    for (guint i = 0; i < n; i++)
        for (guint j = 0; j <= n; j++)
            a[i * width + j] = j == n ? problem->start[i] : (i == j ? z : 0) - problem->matrix[i * n + j];
    for (guint k = 0; k < n; k++) {
        guint best = k;
        for (guint i = k + 1; i < n; i++)
            best = rough_size(a[i * width + k]) > rough_size(a[best * width + k]) ? i : best;
        for (guint j = k; best != k && j <= n; j++) {
            double complex moved = a[k * width + j];
            a[k * width + j] = a[best * width + j];
            a[best * width + j] = moved;
        }
        for (guint i = k + 1; i < n; i++) {
            double complex multiple = a[i * width + k] == 0 ? 0 : a[i * width + k] / a[k * width + k];
            for (guint j = k + 1; multiple != 0 && j <= n; j++)
                a[i * width + j] -= multiple * a[k * width + j];
        }
    }
    for (guint i = n; i-- > 0;) {
        for (guint j = i + 1; j < n; j++)
            a[i * width + n] -= a[i * width + j] * a[j * width + n];
        a[i * width + n] /= a[i * width + i];
    }
}

/* Turns one column's moments about `root` into terms in powers of n. */
static void add_terms(const Problem *problem, double complex root, const double complex *moments, guint multiplicity,
                      GArray *terms)
{
    g_autofree double complex *sums = g_new0(double complex, multiplicity);
    g_autofree double *binomial = g_new0(double, multiplicity + 1);
    binomial[0] = 1;
    for (guint j = 0; j < (root == 0 ? problem->origin == 0 : multiplicity); j++) {
        for (guint p = 0; p <= j && moments[j] != 0; p++)
            sums[p] += binomial[p] * moments[j] * (root == 0 ? 1 : cpow(root, -problem->origin - (double)j));
        for (guint p = j + 2; p-- > 0;)
            binomial[p] = ((p ? binomial[p - 1] : 0) - (problem->origin + (double)j) * binomial[p]) / (j + 1);
    }
    gboolean real = cimag(root) == 0;
    double largest = 0;
    for (guint p = 0; p < multiplicity; p++)
        largest = fmax(largest, rough_size(sums[p]));
    for (guint p = multiplicity; p-- > 0;) {
        if (rough_size(sums[p]) < NOISE * largest)
            continue;
        VtTerm term = {.modulus = cabs(root),
                       .angle = real ? (creal(root) < 0 ? G_PI : 0) : carg(root),
                       .power = p,
                       .cosine = (real ? 1 : 2) * creal(sums[p]),
                       .sine = real ? 0 : -2 * cimag(sums[p])};
        term.cosine *= fabs(term.cosine) > NOISE * fabs(term.sine);
        term.sine *= fabs(term.sine) > NOISE * fabs(term.cosine);
        if (term.cosine != 0 || term.sine != 0)
            g_array_append_val(terms, term);
    }
}

static void add_root(const Problem *problem, double complex root, guint multiplicity, double radius,
                     VtClosedForms *forms)
{
    guint n = problem->n, points = POINTS + 2 * multiplicity;
    g_autofree double complex *moments = g_new0(double complex, problem->columns *multiplicity);
    g_autofree double *sizes = g_new0(double, problem->columns);
    for (guint point = 0; point < points; point++) {
        double complex offset = radius * cexp(2 * G_PI * I * (point + 0.5) / points);
        resolve(problem, root + offset);
        for (guint column = 0; column < problem->columns; column++) {
            double complex value = column < n ? problem->work[column * (n + 1) + n] : 0;
            for (guint i = 0; column >= n && i < n; i++)
                value += problem->weights[(column - n) * n + i] * problem->work[i * (n + 1) + n];
            sizes[column] = fmax(sizes[column], rough_size(value));
            for (guint j = 0; j < multiplicity; j++)
                moments[column * multiplicity + j] += (value *= offset) / points;
        }
    }
    for (guint column = 0; column < problem->columns; column++) {
        double complex *own = moments + column * multiplicity;
        for (guint j = 0; j < multiplicity; j++)
            own[j] *= cabs(own[j]) > NOISE * sizes[column] * pow(radius, j + 1);
        if (forms->terms[column])
            add_terms(problem, root, own, multiplicity, forms->terms[column]);
    }
}

/* Roots within `tolerance` of one another, relatively, are one root that rounding has split. Returns how many are zero.
 */
static guint add_roots(const Problem *problem, const VtComplex *roots, double tolerance, VtClosedForms *forms)
{
    guint n = problem->n, zeros = 0;
    g_autofree guint8 *used = g_new0(guint8, n);
    double largest = hypot(roots[0].re, roots[0].im);
    for (guint i = 0; i < n; i++) {
        double complex first = roots[i].re + (double complex)I * roots[i].im, sum = 0;
        double gap = largest > 0 ? 2 * largest : 1;
        guint multiplicity = 0;
        for (guint j = 0; !(used[i] && multiplicity == 0) && j < n; j++) {
            double complex other = roots[j].re + (double complex)I * roots[j].im;
            gboolean same = !used[j] && cabs(other - first) <= tolerance * largest;
            gap = same ? gap : fmin(gap, cabs(other - first));
            sum += same ? other : 0;
            multiplicity += same ? 1 : 0;
            used[j] |= (guint8)same;
        }
        double complex root = multiplicity ? sum / multiplicity : 0;
        root = cabs(root) < 1e-9 * largest ? 0 : fabs(cimag(root)) < 1e-12 * largest ? creal(root) : root;
        zeros += root == 0 ? multiplicity : 0;
        if (multiplicity && cimag(root) >= 0)
            add_root(problem, root, multiplicity, gap / 4, forms);
    }
    return zeros;
}

double vt_terms_evaluate(const GArray *terms, double n, double base)
{
    double sum = 0;
    for (guint i = 0; i < terms->len; i++) {
        const VtTerm *term = &g_array_index(terms, VtTerm, i);
        sum += pow(n, term->power) * pow(term->modulus / base, n) *
               (term->cosine * cos(term->angle * n) + term->sine * sin(term->angle * n));
    }
    return sum;
}

/* The first row from which the formulas give the orbit. */
static guint first_agreeing_row(const VtClosedForms *forms, const VtOrbit *orbit, int first_generation, guint n)
{
    guint first = 0;
    for (guint row = 0; row < orbit->n_rows; row++) {
        double size = 0;
        for (guint earlier = row - MIN(row, n); earlier <= row; earlier++)
            for (guint i = 0; i < n; i++)
                size = fmax(size, fabs(vt_orbit_row(orbit, earlier)[i]));
        /* A few columns suffice for a large model, and the last ones hold the total. */
        for (guint column = 0; column < forms->count; column += column + 12 < forms->count ? 9 : 1)
            if (forms->terms[column] &&
                !(fabs(vt_terms_evaluate(forms->terms[column], first_generation + (double)row, 1) -
                       vt_orbit_row(orbit, row)[column]) <=
                  AGREEMENT * (size + fabs(vt_orbit_row(orbit, row)[column]))))
                first = row + 1;
    }
    return first;
}

static double *weigh_derived(const VtSystem *system, const double *values)
{
    guint n = system->size;
    double *weights = g_new(double, system->model->n_derived *n);
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, system->rows, values);
    for (guint slot = 0; slot < n; slot++) {
        for (guint i = 0; i < n; i++)
            machine.state[i] = i == slot;
        vt_machine_run(&machine);
        for (guint i = 0; i < system->model->n_derived; i++)
            weights[i * n + slot] = vt_machine_output(&machine, i);
    }
    return weights;
}

VtClosedForms *vt_closed_forms_new(const VtSystem *system, const double *values, const double *matrix,
                                   const VtComplex *roots)
{
    static const double tolerances[] = {1e-7, 1e-4, 3e-3, 3e-2};
    const VtModel *model = system->model;
    guint n = system->size, given = model->n_start_rows - 1;
    g_autofree double *start = g_new(double, n), *weights = weigh_derived(system, values);
    g_autofree double complex *work = g_new(double complex, n *(n + 1));
    g_autofree guint8 *linear = vt_model_linear_nodes(model);
    g_autoptr(VtOrbit) orbit = vt_orbit_new(system, values, given + n + 8);
    vt_system_first_state(system, values, start);
    Problem problem = {.n = n,
                       .columns = orbit->width,
                       .matrix = matrix,
                       .start = start,
                       .weights = weights,
                       .origin = model->first_generation + (int)given,
                       .work = work};
    for (guint i = 0; i < G_N_ELEMENTS(tolerances); i++) {
        VtClosedForms *forms = g_new(VtClosedForms, 1);
        *forms = (VtClosedForms){.count = orbit->width, .terms = g_new0(GArray *, orbit->width), .from = 0};
        for (guint column = 0; column < forms->count; column++)
            if (column < model->n_variables || (column >= n && linear[model->derived[column - n].node] &&
                                                model->derived[column - n].uses & VT_USES_STATE))
                forms->terms[column] = g_array_new(FALSE, FALSE, sizeof(VtTerm));
        guint zeros = add_roots(&problem, roots, tolerances[i], forms),
              first = first_agreeing_row(forms, orbit, model->first_generation, n);
        forms->from = model->first_generation + (int)first;
        if (first <= given + zeros)
            return forms;
        vt_closed_forms_free(forms);
    }
    return NULL;
}

void vt_closed_forms_free(VtClosedForms *forms)
{
    for (guint i = 0; i < forms->count; i++)
        g_clear_pointer(&forms->terms[i], g_array_unref);
    g_free(forms->terms);
    g_free(forms);
}
