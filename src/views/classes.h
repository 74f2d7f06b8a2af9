/* What the views of linear models share, and what is said of them. */
#pragma once

#include "views/common.h"

/* Linear, with two coordinates or more. */
gboolean vt_model_has_classes(const VtModel *model);

/* Whether its matrix, at the present values, is that of a population. */
gboolean vt_study_has_classes(const VtStudy *study);

/* Adds the option "show": the linear derived quantities, then the variables. */
void vt_classes_add_quantity_option(const VtModel *model, GPtrArray *options);

/* The frame of a view that lays itself out in pixels. */
void vt_frame_bare(const VtScene *scene, VtFrame *frame);
/* Text that shrinks to `width`, with its middle at the height of `at`. */
void vt_draw_fitted(VtPlot *plot, const char *markup, double size, double width, VtXY at, double align,
                    VtColour colour);

/* The generation to show where there is room for one only: the hovered one, or else the cursor's. -1 if there is none.
 */
int vt_scene_row(const VtScene *scene);

/* A column's closed form as markup, with its largest terms only. NULL if there is none. */
char *vt_words_closed_form(const VtStudy *study, guint column);
char *vt_words_recurrence(const VtStudy *study);
/* The sentence on a population with classes, in Pango markup; NULL if it is not one. */
char *vt_sentence_of_classes(const VtStudy *study);
