/* One sentence on what happens in the long run. */
#pragma once

#include "views/study.h"

/* Pango markup. */
char *vt_sentence(const VtStudy *study);
