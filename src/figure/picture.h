/* Dense layers, and the keys that explain their colours. */
#pragma once

#include "figure/plot.h"

/* A grid of indices into a palette, by rows from the top, over a box in data coordinates. */
typedef struct {
    guint columns, rows;
    guint8 *cells;
    VtXY top_left, bottom_right;
} VtPicture;

/* On a vector target it becomes an embedded image. */
void vt_plot_picture(VtPlot *plot, const VtPicture *picture, const VtColour palette[256]);

/* Keeps labels off the cells whose index is high. */
void vt_plot_avoid_picture(VtPlot *plot, const VtPicture *picture);

/* The index at a point, or -1 outside the picture. */
int vt_picture_at(const VtPicture *picture, VtXY data);

/* Writes `markup` on the broadest patch of one index, if there is room, in a colour that shows on `ground`. */
void vt_plot_name_patch(VtPlot *plot, const VtPicture *picture, guint8 index, const char *markup, VtColour ground);

typedef struct {
    const char *markup;
    VtColour colour; /* of a swatch; 0 for a heading, which begins the second line */
} VtKeyEntry;

/* Both fill the `lines` that the frame keeps free above the axes. */
void vt_plot_key(VtPlot *plot, guint lines, const VtKeyEntry *entries, guint count);
void vt_plot_colour_bar(VtPlot *plot, const char *title, const char *low, const char *high, const VtColour *colours,
                        guint count);
