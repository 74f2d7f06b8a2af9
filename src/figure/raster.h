/* Painting on pixels quickly. A shape that recurs is rasterised once, and stamped from its mask. */
#pragma once

#include "figure/geometry.h"

#include <cairo.h>

/* Device pixels to a unit of user space, or 0 when the target is not made of pixels. */
double vt_raster_scale(cairo_t *cr);

/* Stamps `mask` in the current source, with its corner on the device pixel (x, y). */
void vt_raster_stamp(cairo_t *cr, cairo_surface_t *mask, double x, double y);

/* A point in pixels of the target, the device scale included. */
VtXY vt_raster_locate(cairo_t *cr, VtXY point);

/* Moves a coordinate so that a line of this width along it covers whole pixels. */
double vt_raster_snap(cairo_t *cr, double position, double width, gboolean vertical);
