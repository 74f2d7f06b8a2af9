/* The language of a lesson's goals and facts: "period = 4 and r < 3". docs/lessons.md lists its words.
 *
 * What has no value, such as the period of chaos, is NaN, and so is all that depends on it: neither true nor false. */
#pragma once

#include "study/study.h"

/* FALSE, with the reason, unless `text` is a condition on this model. */
gboolean vt_condition_check(const char *text, const VtModel *model, GError **error);
/* TRUE only if it is a condition, and is known to be true. */
gboolean vt_condition_holds(const char *text, VtStudy *study);

/* quantity.c. A word of the language. */
typedef struct {
    const char *name;
    enum { VT_QUANTITY_TRUTH, VT_QUANTITY_NUMBER, VT_QUANTITY_OF_VARIABLE } kind;
    double (*measure)(VtStudy *study, int which);
    int which; /* for the last kind, the variable takes its place */
} VtQuantity;

const VtQuantity *vt_quantity_find(const char *name);
/* A column of the orbit, even past the generations that are drawn. */
double vt_quantity_cell(VtStudy *study, guint row, guint column);
