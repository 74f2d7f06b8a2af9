/* Judging a lesson's task from a study, and offering goals to a teacher who does not write conditions. */
#pragma once

#include "lesson/lesson.h"
#include "study/study.h"

typedef enum {
    VT_TASK_OPEN,
    VT_TASK_DONE,
    VT_TASK_PENDING,   /* the study is not refined yet */
    VT_TASK_STRAYED,   /* a slider has moved that the task holds still */
    VT_TASK_ELSEWHERE, /* the model or the data are not the step's */
} VtTaskState;

VtTaskState vt_task_judge(const VtLessonStep *step, VtStudy *study);

/* Whether a condition is true of a scenario, after a refined study of its own. */
gboolean vt_task_holds(const char *condition, const VtScenario *scenario);

typedef struct {
    char *label; /* plain and translated */
    char *condition;
} VtGoal;

/* The VtGoal that `scenario` meets, the broadest first. */
GArray *vt_task_goals(const VtScenario *scenario);
