/* The names of a model's classes, drawn at one size that can be read. A long name takes two lines where there is room,
 * and is cut short where there is not. */
#pragma once

#include "figure/plot.h"
#include "model/model.h"

typedef struct {
    const VtModel *model;
    VtXY room; /* of each name */
    double size;
    guint cut; /* how many are cut short */
} VtClassNames;

/* Markup. */
char *vt_words_class(const VtModel *model, guint slot);

/* A margin of `area` for the names, with `extra` beside them. */
double vt_class_names_margin(const VtModel *model, VtRect area, double font, double extra);

/* For the first name and one in `every` after it. */
VtClassNames vt_class_names_fit(const VtModel *model, guint every, double font, VtXY room);

/* With its middle at the height of `at`. */
void vt_class_name_draw(VtPlot *plot, const VtClassNames *names, guint slot, VtXY at, double align);
