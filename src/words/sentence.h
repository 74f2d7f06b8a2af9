/* One sentence on what happens in the long run. */
#pragma once

#include "study/study.h"

/* Pango markup. */
char *vt_sentence(VtStudy *study);

/* Its parts. A variable's name is in Pango markup too; sentence-space.c has the other two. */
char *vt_sentence_name(const VtModel *model, guint variable);
char *vt_sentence_of_grid(VtStudy *study);
char *vt_sentence_of_runs(VtStudy *study);
