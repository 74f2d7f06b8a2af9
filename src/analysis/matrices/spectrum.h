/* What a Jacobian's eigenvalues say about stability. */
#pragma once

#include <glib.h>

/* A spectral radius this near to 1 is marginal. */
#define VT_MARGINAL 1e-9

typedef struct {
    double re, im;
} VtComplex;

typedef enum { VT_STABLE, VT_STABILITY_MARGINAL, VT_UNSTABLE } VtStability;

typedef enum {
    VT_TYPE_MONOTONE, /* these two in one dimension only */
    VT_TYPE_ALTERNATING,
    VT_TYPE_NODE,
    VT_TYPE_FOCUS,
    VT_TYPE_SADDLE,
} VtEquilibriumType;

/* Where the leading eigenvalue meets the unit circle, which is also the Jury quantity that changes sign. */
typedef enum {
    VT_CROSSING_PLUS_ONE,  /* 1 − tr + det */
    VT_CROSSING_MINUS_ONE, /* 1 + tr + det */
    VT_CROSSING_COMPLEX,   /* 1 − det */
} VtCrossing;

typedef struct {
    VtStability stability;
    VtEquilibriumType type;
    VtComplex leading; /* the eigenvalue of largest modulus */
    double radius;
} VtSpectrum;

/* Stores the eigenvalues, largest modulus first. Those of a matrix that is not finite are infinite. */
VtSpectrum vt_spectrum_of(guint n, const double *matrix, VtComplex *eigenvalues);

/* From eigenvalues in that order. */
VtSpectrum vt_spectrum_from(guint n, const VtComplex *eigenvalues);

/* One eigenvector in each row of `vectors`, in the order of vt_spectrum_of(), with its largest coordinate 1. */
gboolean vt_spectrum_vectors(guint n, const double *matrix, VtComplex *vectors);

VtCrossing vt_spectrum_crossing(const VtSpectrum *spectrum);

/* The untranslated words of the command line. */
const char *vt_stability_key(VtStability stability);
const char *vt_equilibrium_type_key(VtEquilibriumType type);
