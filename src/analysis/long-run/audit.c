#include "analysis/long-run/audit.h"

#include "engine/precise.h"

#include <math.h>

/* Three times a double's, so that its own horizon lies far beyond the one that it measures. */
enum { BITS = 192 };

/* An error shows in a plot once it reaches this fraction of the variable's largest size. */
static const double VISIBLE_ERROR = 0.02;

static double logarithm_of(mpfr_srcptr value)
{
    if (!mpfr_regular_p(value))
        return log10(mpfr_get_d(value, MPFR_RNDN));
    long exponent;
    double mantissa = mpfr_get_d_2exp(&exponent, value, MPFR_RNDN);
    return log10(mantissa) + (double)exponent * (G_LN2 / G_LN10);
}

static void extend(VtAudit *audit, VtPrecise *precise, guint steps, guint width, VtProgress *progress)
{
    VtOrbit *orbit = audit->extended = g_new0(VtOrbit, 1);
    orbit->width = width;
    orbit->values = g_new(double, ((gsize)steps + 1) * width);
    audit->logarithms = g_new(double, ((gsize)steps + 1) * width);
    for (gsize at = 0; orbit->n_rows <= steps && !vt_progress_is_cancelled(progress) && vt_precise_next(precise);
         orbit->n_rows++) {
        for (guint column = 0; column < width; column++, at++) {
            orbit->values[at] = mpfr_get_d(vt_precise_value(precise, column), MPFR_RNDN);
            audit->logarithms[at] = logarithm_of(vt_precise_value(precise, column));
        }
    }
    orbit->ending = *vt_precise_ending(precise);
}

static int find_horizon(VtPrecise *precise, const VtOrbit *orbit, guint variables, VtProgress *progress)
{
    g_autofree double *sizes = g_new0(double, variables);
    for (guint row = 0; row < orbit->n_rows; row++)
        for (guint i = 0; i < variables; i++)
            sizes[i] = fmax(sizes[i], fabs(vt_orbit_row(orbit, row)[i]));
    for (guint row = 0; row < orbit->n_rows && !vt_progress_is_cancelled(progress); row++) {
        if (!vt_precise_next(precise))
            return (int)row;
        for (guint i = 0; i < variables; i++)
            if (fabs(mpfr_get_d(vt_precise_value(precise, i), MPFR_RNDN) - vt_orbit_row(orbit, row)[i]) >
                VISIBLE_ERROR * sizes[i])
                return (int)row;
    }
    return -1;
}

VtAudit *vt_audit_new(const VtSystem *system, const double *values, const char *const *typed, guint steps,
                      const VtOrbit *orbit, VtProgress *progress)
{
    VtAudit *audit = g_new0(VtAudit, 1);
    g_autoptr(VtPrecise) precise = vt_precise_new(system->model, values, typed, BITS);
    audit->horizon = -1;
    if (orbit->underflow.kind || orbit->ending.kind == VT_ENDING_OVERFLOW)
        extend(audit, precise, steps, orbit->width, progress);
    else
        audit->horizon = find_horizon(precise, orbit, system->model->n_variables, progress);
    return audit;
}

void vt_audit_free(VtAudit *audit)
{
    g_clear_pointer(&audit->extended, vt_orbit_free);
    g_free(audit->logarithms);
    g_free(audit);
}
