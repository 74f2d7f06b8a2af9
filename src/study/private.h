/* Building a study. */
#pragma once

#include "study/study.h"

typedef struct VtStudyData VtStudyDraft;

/* A study that knows nothing, and has no run yet. It keeps `lender`, which may be NULL, and so may point into it. */
VtStudyDraft *vt_study_begin(const VtScenario *scenario, VtStudy *lender, VtStudyDepth depth);
/* The same, knowing all that `lender` does. */
VtStudyDraft *vt_study_begin_from(const VtScenario *scenario, VtStudy *lender);

/* Returns `part`, which may be NULL, and frees it with the study. */
gpointer vt_study_own_part(VtStudyDraft *draft, gpointer part, GDestroyNotify free);
#define vt_study_own(draft, part, free) vt_study_own_part(draft, part, (GDestroyNotify)(free))

void vt_study_add_run(VtStudyDraft *draft, VtRun run);
/* A run of the scenario's own model and values. Takes `orbit`. */
void vt_study_add_orbit(VtStudyDraft *draft, VtRunRole role, guint rank, VtOrbit *orbit);
