/* Three observed counts of genotypes, and their test against Hardy–Weinberg proportions. */
#pragma once

#include "app/toolkit/widgets.h"

#define VT_TYPE_COUNTS (vt_counts_get_type())
G_DECLARE_FINAL_TYPE(VtCounts, vt_counts, VT, COUNTS, GtkBox)
