/* The followed equilibrium's Jacobian over the whole range of the slider that was moved last. */
#pragma once

#include "views/panels/view.h"

typedef struct {
    VtAxis axis;
    guint size, count;
    gboolean *exists;
    double *states, *traces, *determinants;
    VtComplex *eigenvalues; /* count × size */
} VtLocus;

gboolean vt_locus_request(const VtScene *scene, const VtAxes *axes, double scale, VtRequest *request);
extern const VtWork vt_locus_work;

/* "as $k$ varies". It also says so if the orbit has led the study to another equilibrium. */
char *vt_locus_name(const VtScene *scene, const VtLocus *locus);
