/* Why the followed equilibrium is stable or not, line by line. */
#pragma once

#include "study/study.h"

typedef enum {
    VT_STEP_FACT,
    VT_STEP_HEADING,
    VT_STEP_HOLDS, /* an inequality, with its numbers in `numbers` */
    VT_STEP_FAILS,
    VT_STEP_BORDERLINE,
} VtStepKind;

typedef struct {
    VtStepKind kind;
    char *markup;
    char *numbers; /* or NULL */
} VtStep;

/* Each returns an array of VtStep. The summary is always shown, and the details unfold. */
GArray *vt_working_summary(VtStudy *study);
GArray *vt_working_details(VtStudy *study);

/* The derived quantities that depend on parameters alone, with their values, as markup. NULL if there are none. */
char *vt_working_constants(const VtScenario *scenario);
