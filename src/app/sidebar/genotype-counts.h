/* Three observed counts of genotypes, and their test against Hardy–Weinberg proportions. */
#pragma once

#include "app/toolkit/widgets.h"

#define VT_TYPE_GENOTYPE_COUNTS (vt_genotype_counts_get_type())
G_DECLARE_FINAL_TYPE(VtGenotypeCounts, vt_genotype_counts, VT, GENOTYPE_COUNTS, GtkBox)
