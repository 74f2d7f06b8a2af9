/* Whether counts of AA, Aa and aa are in Hardy and Weinberg's proportions. */
#pragma once

#include <glib.h>

#define VT_LIMIT_GENOTYPE_COUNT 10000000

typedef struct {
    double p, expected[3];
    double chi_square, p_value; /* on one degree of freedom, with no continuity correction */
    double exact_p_value;       /* of every number of heterozygotes that is no likelier, given the alleles */
} VtGenotypeTest;

/* At least one count must be positive. */
VtGenotypeTest vt_genotypes_test(const guint counts[3]);
