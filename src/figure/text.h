/* Measuring and drawing the markup of formula.h, through a cache. For the main thread only. */
#pragma once

#include "figure/geometry.h"
#include "figure/theme.h"

typedef struct {
    const char *markup;
    double size;
    double max_width; /* 0 for one line */
} VtText;

typedef struct {
    double width, ascent, descent;
} VtExtent;

VtExtent vt_text_measure(VtText text);

/* Puts the point `anchor` of the text's box, from (0, 0) at its top left to (1, 1), on `at`, and turns it clockwise
 * about that point. */
void vt_text_draw(cairo_t *cr, VtText text, VtXY at, VtXY anchor, double angle, VtColour colour);

/* The same, with the first baseline at `at.y`. */
void vt_text_draw_on_baseline(cairo_t *cr, VtText text, VtXY at, double align, VtColour colour);

/* The largest size, down to `least`, at which the text is no wider than `width`. */
double vt_text_fit(const char *markup, double size, double least, double width);
