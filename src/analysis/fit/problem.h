/* A least-squares problem: its errors, and their exact derivatives. For fit*.c, on one thread at a time. */
#pragma once

#include "analysis/fit/fit.h"
#include "engine/machine.h"

typedef struct {
    const VtModel *model;
    const VtData *data;
    VtFitPlan plan;
    VtProgress *progress;

    guint count;      /* of unknowns */
    guint *sliders;   /* which they are */
    guint8 *positive; /* for each, whether it is sought through its logarithm */
    guint observations;
    guint horizon;             /* an orbit's errors after this many generations count as zero */
    double *errors, *jacobian; /* as last evaluated: predicted less observed, and its derivatives by rows */

    guint width;    /* the slots, then for an orbit the running sums */
    GArray *states; /* for one step: each whole state, then its generation */
    GArray *counts; /* VtFitCount */
    VtProgram *step_program, *start_program;
    VtMachine step, starts;
    double *slopes; /* of an orbit's state by the unknowns, then room for the next */
} VtFitProblem;

VtFitProblem *vt_fit_problem_new(const VtModel *model, const VtData *data, const VtFitPlan *plan, VtProgress *progress,
                                 GError **error);
void vt_fit_problem_free(VtFitProblem *problem);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtFitProblem, vt_fit_problem_free)

/* Fills `errors` and `jacobian`. Returns the sum of squares, which is infinite where the model is undefined. */
double vt_fit_problem_evaluate(VtFitProblem *problem, const double *values);

/* Moves `values`, those of all the sliders, to the best that it finds. */
gboolean vt_fit_search(VtFitProblem *problem, double *values, GError **error);
