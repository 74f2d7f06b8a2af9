/* A small picture of what is typical of a model, without any text: the graph of a map of one variable, and the orbit
 * of any other. */
#pragma once

#include "figure/theme.h"
#include "model/model.h"

void vt_thumbnail_draw(cairo_t *cr, double width, double height, VtModel *model, const VtTheme *theme);
