/* An animated GIF, made a frame at a time. */
#pragma once

#include <cairo.h>
#include <glib.h>

typedef struct VtGif VtGif;

/* Every frame is an opaque image of the size of `samples`, a few typical frames from which the colours are chosen. */
VtGif *vt_gif_new(cairo_surface_t *const *samples, guint count);
void vt_gif_add(VtGif *gif, cairo_surface_t *frame, guint centiseconds);

/* Frees `gif`. NULL if memory ran out on the way. */
GBytes *vt_gif_finish(VtGif *gif);
