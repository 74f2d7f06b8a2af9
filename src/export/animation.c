#include "export/animation.h"

#include "base/file.h"
#include "figure/gif.h"
#include "scenario/shares.h"

#include <glib/gi18n.h>
#include <math.h>

/* A rehearsal of a few frames finds the colours, and axes that hold them all. Times are in centiseconds. */
enum { REHEARSED = 7, SWEEP_FRAMES = 101, PLAYING_TIME = 1000, SHORTEST = 4, LONGEST = 50, LAST = 150 };

struct VtAnimation {
    VtSheet sheet;
    VtPage page;
    int slider;
    guint frames, stride, done;
    VtPanel *panels[VT_LIMIT_PANELS];
    cairo_surface_t *samples[REHEARSED];
    VtGif *gif;
};

VtAnimation *vt_animation_new(const VtSheet *sheet, VtPage page, int slider, GError **error)
{
    if (MAX(page.width, page.height) > VT_LIMIT_ANIMATION_SIDE) {
        g_set_error(error, VT_EXPORT_ERROR, VT_EXPORT_ERROR_REQUEST, _("An animation is limited to %d pixels a side."),
                    VT_LIMIT_ANIMATION_SIDE);
        return NULL;
    }
    /* An odd stride does not hide an alternation. */
    guint steps = MAX(sheet->scenario->steps, 1), stride = ((steps - 1) / (VT_LIMIT_ANIMATION_FRAMES - 1) + 1) | 1;
    VtAnimation *animation = g_new(VtAnimation, 1);
    *animation = (VtAnimation){.sheet = *sheet,
                               .page = page,
                               .slider = slider,
                               .frames = slider < 0 ? (steps + stride - 1) / stride + 1 : SWEEP_FRAMES,
                               .stride = stride};
    for (guint i = 0; i < sheet->count; i++)
        animation->panels[i] = vt_panel_new_blocking(sheet->effort);
    animation->sheet.panels = animation->panels;
    animation->sheet.transparent = FALSE;
    return animation;
}

void vt_animation_free(VtAnimation *animation)
{
    if (animation->gif)
        g_bytes_unref(vt_gif_finish(animation->gif));
    for (guint i = 0; i < REHEARSED; i++)
        cairo_surface_destroy(animation->samples[i]);
    for (guint i = 0; i < animation->sheet.count; i++)
        vt_panel_free(animation->panels[i]);
    g_free(animation);
}

static cairo_surface_t *draw_frame(const VtAnimation *animation, guint frame, VtMotion motion)
{
    VtSheet sheet = animation->sheet;
    g_autoptr(VtScenario) draft = animation->slider < 0 ? NULL : vt_scenario_copy(sheet.scenario);
    g_autoptr(VtStudy) study = NULL;
    sheet.motion = motion;
    sheet.cursor =
        draft || frame + 1 == animation->frames ? VT_CURSOR_WHOLE : (VtCursor){frame * animation->stride, -1};
    if (draft) {
        VtAxis range = {animation->slider, draft->lows[animation->slider], draft->highs[animation->slider]};
        vt_scenario_set_rounded(draft, (guint)animation->slider, vt_axis_at(&range, frame / (animation->frames - 1.0)),
                                0);
        vt_scenario_balance(draft, (guint)animation->slider);
        sheet.scenario = draft;
        g_autoptr(VtStudy) quick = vt_study_new(draft, NULL);
        study = vt_study_refine(quick, sheet.effort ? sheet.effort->progress : NULL);
        if (!study)
            study = vt_study_ref(quick);
        sheet.study = study;
    }
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, animation->page.width, animation->page.height);
    cairo_t *cr = cairo_create(image);
    vt_sheet_draw(cr, animation->page.width, animation->page.height, &sheet);
    cairo_destroy(cr);
    cairo_surface_flush(image);
    return image;
}

double vt_animation_advance(VtAnimation *animation)
{
    if (animation->sheet.effort)
        vt_progress_begin_part(animation->sheet.effort->progress, animation->done, REHEARSED + animation->frames);
    if (animation->done < REHEARSED) {
        animation->samples[animation->done] =
            draw_frame(animation, animation->done * (animation->frames - 1) / (REHEARSED - 1), VT_MOTION_DRAG);
    } else if (animation->done < REHEARSED + animation->frames) {
        guint frame = animation->done - REHEARSED;
        animation->gif = animation->gif ? animation->gif : vt_gif_new(animation->samples, REHEARSED);
        cairo_surface_t *image = draw_frame(animation, frame, VT_MOTION_DRAG);
        vt_gif_add(animation->gif, image,
                   frame + 1 == animation->frames ? LAST : CLAMP(PLAYING_TIME / animation->frames, SHORTEST, LONGEST));
        cairo_surface_destroy(image);
    }
    return fmin(++animation->done / (double)(REHEARSED + animation->frames), 1);
}

gboolean vt_animation_save(VtAnimation *animation, const char *path, GError **error)
{
    g_return_val_if_fail(animation->gif && animation->done >= REHEARSED + animation->frames, FALSE);
    g_autoptr(GBytes) bytes = vt_gif_finish(g_steal_pointer(&animation->gif));
    if (!bytes)
        g_set_error_literal(error, VT_EXPORT_ERROR, VT_EXPORT_ERROR_FAILED,
                            _("There is not enough memory for the animation."));
    return bytes && vt_file_write(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}
