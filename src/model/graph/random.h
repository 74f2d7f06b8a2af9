/* Random numbers without a generator's state. A draw is a function of its key, which is mixed from the seed, the run
 * or patch, the generation and the place in the text. It is its law's quantile at a chance that the key sets, so it
 * moves steadily with the law's arguments. Keys are whole numbers that a double holds. */
#pragma once

#include <glib.h>

double vt_random_mix(double key, double part);

/* Strictly between 0 and 1. */
double vt_random_uniform(double key);
double vt_random_normal(double key);

/* Each is NaN for impossible arguments. */
double vt_random_poisson(double key, double mean);
double vt_random_binomial(double key, double trials, double probability);

/* Whether this is a whole number, to within rounding, and not negative. */
gboolean vt_random_is_count(double trials);
