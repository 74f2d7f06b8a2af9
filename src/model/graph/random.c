#include "model/graph/random.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <math.h>

/* What arithmetic may have added to a count or to a probability of 1. */
static const double ROUNDING = 1e-12;
/* Below this mean, adding up the law from zero is quicker than one call of its distribution function. */
static const double SMALL_MEAN = 30;
/* Above this variance GSL's series converge too slowly, and the expansion of the quantile errs by some 10⁻⁵. */
static const double LARGE_VARIANCE = 1e4;

/* The output function of SplitMix64. */
static guint64 scramble(guint64 bits)
{
    bits += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

static guint64 bits_of(double value)
{
    guint64 bits;
    value += 0.0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

double vt_random_mix(double key, double part)
{
    return (double)(gint64)(scramble(scramble(bits_of(key)) ^ bits_of(part)) >> 12);
}

double vt_random_uniform(double key)
{
    return (key + 0.5) * 0x1p-52;
}

double vt_random_normal(double key)
{
    return gsl_cdf_ugaussian_Pinv(vt_random_uniform(key));
}

/* A binomial law whose probability is at most ½. Poisson's is its limit, with a probability of 0 and endless trials. */
typedef struct {
    double mean, probability, trials;
} Law;

/* The chance of k + 1 over that of k. */
static double ratio(Law law, double k)
{
    return (law.mean - k * law.probability) / ((k + 1) * (1 - law.probability));
}

/* The Cornish–Fisher expansion of the quantile, corrected for continuity. */
static double expand(Law law, double key)
{
    double p = law.probability, q = 1 - p, w = vt_random_normal(key), spread = sqrt(law.mean * q);
    double quantile = law.mean + spread * w + (2 + 2 * p + (q - p) * w * w) / 6 +
                      ((14 * p * q - 2) * w - (1 + 2 * p * q) * w * w * w) / (72 * spread);
    return CLAMP(floor(quantile), 0, law.trials);
}

/* The least k at which the distribution function reaches the key's chance. */
static double invert(Law law, double key)
{
    double p = law.probability, chance = vt_random_uniform(key), k = 0, mass, below;
    if (law.mean < SMALL_MEAN) {
        below = mass = exp(p > 0 ? law.trials * log1p(-p) : -law.mean);
    } else {
        k = expand(law, key);
        if (law.mean * (1 - p) > LARGE_VARIANCE)
            return k;
        /* GSL counts trials in 32 bits. With more, and this variance, the law is Poisson's to within 10⁻⁵. */
        gboolean few = law.trials <= G_MAXINT32;
        mass = few ? gsl_ran_binomial_pdf((guint)k, p, (guint)law.trials) : gsl_ran_poisson_pdf((guint)k, law.mean);
        below = few ? gsl_cdf_binomial_P((guint)k, p, (guint)law.trials) : gsl_cdf_poisson_P((guint)k, law.mean);
    }
    while (k > 0 && below - mass >= chance && mass > DBL_MIN) {
        below -= mass;
        mass /= ratio(law, --k);
    }
    while (below < chance && k < law.trials && below + mass > below) {
        mass *= ratio(law, k++);
        below += mass;
    }
    return k;
}

double vt_random_poisson(double key, double mean)
{
    return !(mean >= 0)  ? NAN
           : isinf(mean) ? mean
                         : invert((Law){.mean = mean, .probability = 0, .trials = INFINITY}, key);
}

gboolean vt_random_is_count(double trials)
{
    return trials >= 0 && fabs(trials - round(trials)) <= ROUNDING * fmax(trials, 1);
}

double vt_random_binomial(double key, double trials, double probability)
{
    if (!vt_random_is_count(trials) || !(probability >= 0 && probability <= 1 + ROUNDING))
        return NAN;
    double n = round(trials), failure = fmax(1 - probability, 0);
    if (probability <= 0.5)
        return invert((Law){.mean = n * probability, .probability = probability, .trials = n}, key);
    /* Counting the failures at the opposite chance keeps the draw rising with the probability. */
    return n - invert((Law){.mean = n * failure, .probability = failure, .trials = n}, 0x1p52 - 1 - key);
}
