/* The orbit of a linear model as a formula in the generation n. */
#pragma once

#include "analysis/equilibria/cycle.h"

/* n^power · modulusⁿ · (cosine · cos(angle · n) + sine · sin(angle · n)), where 0⁰ is 1. */
typedef struct {
    double modulus, angle;
    guint power;
    double cosine, sine;
} VtTerm;

typedef struct {
    guint count;
    GArray **terms; /* for each column of the orbit, VtTerm by falling modulus; NULL for one that is not linear */
    int from;       /* the generation from which they hold; zero roots leave a trace before it */
} VtClosedForms;

/* NULL if doubles cannot hold formulas that agree with the orbit. */
VtClosedForms *vt_closed_forms_new(const VtSystem *system, const double *values, const double *matrix,
                                   const VtComplex *roots);
void vt_closed_forms_free(VtClosedForms *forms);

/* The sum at any real n, divided by `base`ⁿ. */
double vt_terms_evaluate(const GArray *terms, double n, double base);
