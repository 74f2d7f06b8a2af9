#include "analysis/genes/genotypes.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sf_gamma.h>
#include <math.h>

/* The logarithm of the probability of so many heterozygotes, up to a constant. */
static double weigh(guint rare, guint common, guint mixed)
{
    return mixed * G_LN2 - gsl_sf_lnfact(mixed) - gsl_sf_lnfact((rare - mixed) / 2) -
           gsl_sf_lnfact((common - mixed) / 2);
}

static double test_exactly(const guint counts[3])
{
    guint rare = 2 * MIN(counts[0], counts[2]) + counts[1], common = 2 * MAX(counts[0], counts[2]) + counts[1];
    double mean = (double)rare * common / (rare + common), reach = 40 * sqrt(mean) + 400;
    /* Farther than `reach` from the mean, probabilities are below what a double holds. */
    guint first = rare % 2 + 2 * (guint)(fmax(mean - reach, 0) / 2), last = (guint)fmin(mean + reach, rare);
    double peak = weigh(rare, common, MIN(rare % 2 + 2 * (guint)(mean / 2), rare)),
           observed = weigh(rare, common, counts[1]), tail = 0, all = 0;
    for (guint mixed = first; mixed <= last; mixed += 2) {
        double weight = weigh(rare, common, mixed);
        all += exp(weight - peak);
        tail += weight <= observed + 1e-14 * (1e4 + fabs(peak)) ? exp(weight - peak) : 0;
    }
    return tail / all;
}

VtGenotypeTest vt_genotypes_test(const guint counts[3])
{
    double total = counts[0] + counts[1] + counts[2];
    double p = (counts[0] + counts[1] / 2.0) / total, q = (counts[2] + counts[1] / 2.0) / total;
    VtGenotypeTest test = {
        .p = p, .expected = {total * p * p, 2 * total * p * q, total * q * q}, .exact_p_value = test_exactly(counts)};
    for (guint i = 0; i < 3; i++)
        test.chi_square += test.expected[i] > 0 ? pow(counts[i] - test.expected[i], 2) / test.expected[i] : 0;
    test.p_value = gsl_cdf_chisq_Q(test.chi_square, 1);
    return test;
}
