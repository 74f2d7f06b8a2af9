/* The classroom method: a least-squares line through the counts, on the axes that the model declares. */
#pragma once

#include "analysis/fit/data.h"

typedef struct {
    double slope, intercept;
} VtStraight;

typedef struct {
    guint count;
    double *x, *y;
    guint *rows;                                   /* of the data */
    double mean_x, mean_y, variance_x, covariance; /* the last two divide by the count */
    VtStraight best;
    double rss, r_squared;
    double uncertainty[2][2]; /* the covariance of the slope and the intercept */
} VtRegression;

VtRegression *vt_regression_new(const VtModel *model, const VtData *data, GError **error);
void vt_regression_free(VtRegression *regression);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtRegression, vt_regression_free)

/* The sum of the squared upright distances from the points to any line. */
double vt_regression_error(const VtRegression *regression, VtStraight line);

/* Evaluates a node of one of the model's ways back. */
double vt_regression_back(const VtModel *model, VtNode node, VtStraight line);

/* FALSE, with the reason, if the line gives a value that means nothing in the model. */
gboolean vt_regression_check(const VtModel *model, VtStraight line, GError **error);
