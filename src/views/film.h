/* A sheet as an animated GIF: the play of the generations, or the sweep of a slider. It is made a frame at a time, so
 * that the caller can show progress and give up. */
#pragma once

#include "views/sheet.h"

#define VT_LIMIT_FILM_SIDE 2000
#define VT_LIMIT_FILM_FRAMES 201

typedef struct VtFilm VtFilm;

/* `slider` is −1 for the generations. The sheet's scenario and study must outlive the film. NULL if it is too large. */
VtFilm *vt_film_new(const VtSheet *sheet, VtPage page, int slider, GError **error);
void vt_film_free(VtFilm *film);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtFilm, vt_film_free)

/* Draws one more frame, and returns the part of the work that is done: 1 after the last. */
double vt_film_advance(VtFilm *film);

/* Writes the finished film whole, or not at all. */
gboolean vt_film_save(VtFilm *film, const char *path, GError **error);
