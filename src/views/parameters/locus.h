/* The followed equilibrium's Jacobian over the whole range of the slider that was moved last. */
#pragma once

#include "views/panels/view.h"

typedef struct {
    guint slider, size, count;
    gboolean *exists;
    double *traces, *determinants;
    VtComplex *eigenvalues; /* count × size */
} VtLocus;

gboolean vt_locus_request(const VtScene *scene, const VtAxes *axes, double scale, VtRequest *request);
extern const VtWork vt_locus_work;

/* "as $k$ varies" */
char *vt_locus_name(const VtScene *scene, const VtLocus *locus);
