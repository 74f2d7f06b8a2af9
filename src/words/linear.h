/* What is said of linear models. */
#pragma once

#include "study/study.h"

/* A column's closed form as markup, with its largest terms only. NULL if there is none. */
char *vt_words_closed_form(VtStudy *study, guint column);
char *vt_words_recurrence(VtStudy *study);
/* The sentence on a population with classes, in Pango markup; NULL if it is not one. */
char *vt_sentence_of_classes(VtStudy *study);
