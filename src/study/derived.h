/* Studies made from a study. Each function returns a new reference. */
#pragma once

#include "study/study.h"

/* The same knowledge for a scenario that has the same runs, but other panels, notes or data. */
VtStudy *vt_study_rebind(VtStudy *study, const VtScenario *scenario);

/* With one more run, where there can be one: VT_RUN_TWIN or VT_RUN_LINEARISED. */
VtStudy *vt_study_with_run(VtStudy *study, VtRunRole role);

/* The next three start empty, and take only what they name. */

/* Its subject is the mean run, with the equilibria and the long run. */
VtStudy *vt_study_of_mean(VtStudy *study);
/* Its subject is the means of `course`, which may be NULL and must outlive it. One patch alone is a run beside them. */
VtStudy *vt_study_of_grid(VtStudy *study, const VtCourse *course);
/* For a class that is to predict: the first `rows` rows of each run, and a linear model's matrix. A run that was
 * pinned at other values stays whole, since it is what the class is to reason from. */
VtStudy *vt_study_hide(VtStudy *study, guint rows);
