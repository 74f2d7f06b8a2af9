#include "views/film.h"

#include "figure/gif.h"
#include "model/file.h"
#include "scenario/shares.h"

#include <glib/gi18n.h>
#include <math.h>

/* A rehearsal of a few frames finds the colours, and axes that hold them all. Times are in centiseconds. */
enum { REHEARSED = 7, SWEEP_FRAMES = 101, PLAYING_TIME = 1000, SHORTEST = 4, LONGEST = 50, LAST = 150 };

struct VtFilm {
    VtSheet sheet;
    VtPage page;
    int slider;
    guint frames, stride, done;
    VtPanel *panels[VT_LIMIT_PANELS];
    cairo_surface_t *samples[REHEARSED];
    VtGif *gif;
};

VtFilm *vt_film_new(const VtSheet *sheet, VtPage page, int slider, GError **error)
{
    if (MAX(page.width, page.height) > VT_LIMIT_FILM_SIDE) {
        g_set_error(error, VT_EXPORT_ERROR, VT_EXPORT_ERROR_REQUEST, _("An animation is limited to %d pixels a side."),
                    VT_LIMIT_FILM_SIDE);
        return NULL;
    }
    /* An odd stride does not hide an alternation. */
    guint steps = MAX(sheet->scenario->steps, 1), stride = ((steps - 1) / (VT_LIMIT_FILM_FRAMES - 1) + 1) | 1;
    VtFilm *film = g_new(VtFilm, 1);
    *film = (VtFilm){*sheet, page, slider, slider < 0 ? (steps + stride - 1) / stride + 1 : SWEEP_FRAMES, stride};
    for (guint i = 0; i < sheet->count; i++)
        film->panels[i] = vt_panel_new(NULL, NULL);
    film->sheet.panels = film->panels;
    film->sheet.transparent = FALSE;
    return film;
}

void vt_film_free(VtFilm *film)
{
    if (film->gif)
        g_bytes_unref(vt_gif_finish(film->gif));
    for (guint i = 0; i < REHEARSED; i++)
        cairo_surface_destroy(film->samples[i]);
    for (guint i = 0; i < film->sheet.count; i++)
        vt_panel_free(film->panels[i]);
    g_free(film);
}

static cairo_surface_t *draw_frame(const VtFilm *film, guint frame, VtMotion motion)
{
    VtSheet sheet = film->sheet;
    g_autoptr(VtScenario) draft = film->slider < 0 ? NULL : vt_scenario_copy(sheet.scenario);
    g_autoptr(VtStudy) study = NULL;
    sheet.motion = motion;
    sheet.cursor = draft || frame + 1 == film->frames ? VT_CURSOR_WHOLE : (VtCursor){frame * film->stride, -1};
    if (draft) {
        VtAxis range = {film->slider, draft->lows[film->slider], draft->highs[film->slider]};
        vt_scenario_set_rounded(draft, (guint)film->slider, vt_axis_at(&range, frame / (film->frames - 1.0)), 0);
        vt_scenario_balance(draft, (guint)film->slider);
        sheet.scenario = draft;
        sheet.study = study = vt_study_new(draft, NULL);
        vt_study_deepen_now(study);
    }
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, film->page.width, film->page.height);
    cairo_t *cr = cairo_create(image);
    vt_sheet_draw(cr, film->page.width, film->page.height, &sheet);
    cairo_destroy(cr);
    cairo_surface_flush(image);
    return image;
}

double vt_film_advance(VtFilm *film)
{
    if (film->done < REHEARSED) {
        film->samples[film->done] = draw_frame(film, film->done * (film->frames - 1) / (REHEARSED - 1), VT_MOTION_DRAG);
    } else if (film->done < REHEARSED + film->frames) {
        guint frame = film->done - REHEARSED;
        film->gif = film->gif ? film->gif : vt_gif_new(film->samples, REHEARSED);
        cairo_surface_t *image = draw_frame(film, frame, VT_MOTION_DRAG);
        vt_gif_add(film->gif, image,
                   frame + 1 == film->frames ? LAST : CLAMP(PLAYING_TIME / film->frames, SHORTEST, LONGEST));
        cairo_surface_destroy(image);
    }
    return fmin(++film->done / (double)(REHEARSED + film->frames), 1);
}

gboolean vt_film_save(VtFilm *film, const char *path, GError **error)
{
    g_return_val_if_fail(film->gif && film->done >= REHEARSED + film->frames, FALSE);
    g_autoptr(GBytes) bytes = vt_gif_finish(g_steal_pointer(&film->gif));
    if (!bytes)
        g_set_error_literal(error, VT_EXPORT_ERROR, VT_EXPORT_ERROR_FAILED,
                            _("There is not enough memory for the animation."));
    return bytes && vt_file_write(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}
