/* A sheet as an animated GIF: the play of the generations, or the sweep of a slider. It is made a frame at a time, so
 * that the caller can show progress and give up. */
#pragma once

#include "export/sheet.h"

#define VT_LIMIT_ANIMATION_SIDE 2000
#define VT_LIMIT_ANIMATION_FRAMES 201

typedef struct VtAnimation VtAnimation;

/* `slider` is −1 for the generations. The sheet's scenario and study must outlive the animation. NULL if it is too
 * large. */
VtAnimation *vt_animation_new(const VtSheet *sheet, VtPage page, int slider, GError **error);
void vt_animation_free(VtAnimation *animation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtAnimation, vt_animation_free)

/* Draws one more frame, and returns the part of the work that is done: 1 after the last. */
double vt_animation_advance(VtAnimation *animation);

/* Writes the finished animation whole, or not at all. */
gboolean vt_animation_save(VtAnimation *animation, const char *path, GError **error);
