#include "figure/text.h"

#include "figure/formula.h"
#include "figure/raster.h"

#include <math.h>

/* A drag makes new numbers without end. When the young half of the cache is full it becomes the old half. */
enum { GENERATION = 400, LARGEST_MASK = 4096 };

typedef struct {
    VtBox box;
    cairo_surface_t *mask;
    double mask_scale, mask_angle;
    VtXY mask_origin; /* where the start of the baseline is in the mask */
} Entry;

static void entry_free(gpointer data)
{
    Entry *entry = data;
    vt_box_clear(&entry->box);
    g_clear_pointer(&entry->mask, cairo_surface_destroy);
    g_free(entry);
}

typedef struct {
    GHashTable *young, *old;
} Cache;

static void cache_free(gpointer data)
{
    Cache *cache = data;
    g_clear_pointer(&cache->young, g_hash_table_unref);
    g_clear_pointer(&cache->old, g_hash_table_unref);
    g_free(cache);
}

/* Each thread has its own, since Pango's objects belong to the thread that made them. */
static Cache *own_cache(void)
{
    static GPrivate own = G_PRIVATE_INIT(cache_free);
    if (!g_private_get(&own))
        g_private_set(&own, g_new0(Cache, 1));
    return g_private_get(&own);
}

static Entry *look_up(VtText text)
{
    Cache *cache = own_cache();
    char *key = g_strdup_printf("%ld %ld %s", lround(text.size * 4), lround(text.max_width), text.markup);
    Entry *entry = cache->young ? g_hash_table_lookup(cache->young, key) : NULL;
    if (entry) {
        g_free(key);
        return entry;
    }
    g_autofree char *old_key = NULL;
    if (!cache->old || !g_hash_table_steal_extended(cache->old, key, (gpointer *)&old_key, (gpointer *)&entry)) {
        entry = g_new0(Entry, 1);
        entry->box = vt_formula_typeset(text.markup, round(text.size * 4) / 4, round(text.max_width));
    }
    if (!cache->young || g_hash_table_size(cache->young) >= GENERATION) {
        g_clear_pointer(&cache->old, g_hash_table_unref);
        cache->old = cache->young;
        cache->young = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, entry_free);
    }
    g_hash_table_insert(cache->young, key, entry);
    return entry;
}

VtExtent vt_text_measure(VtText text)
{
    const VtBox *box = &look_up(text)->box;
    return (VtExtent){box->width, box->ascent, box->descent};
}

static VtXY turn(VtXY point, double angle)
{
    return (VtXY){point.x * cos(angle) - point.y * sin(angle), point.x * sin(angle) + point.y * cos(angle)};
}

static gboolean make_mask(Entry *entry, double scale, double angle)
{
    const VtBox *box = &entry->box;
    double margin = 2 + box->ascent * 0.3;
    VtXY low = {0, 0}, high = {0, 0};
    for (guint corner = 0; corner < 4; corner++) {
        VtXY point =
            turn((VtXY){corner % 2 ? box->width + margin : -margin, corner / 2 ? box->descent + 1 : -box->ascent - 1},
                 angle);
        low = (VtXY){fmin(low.x, point.x * scale), fmin(low.y, point.y * scale)};
        high = (VtXY){fmax(high.x, point.x * scale), fmax(high.y, point.y * scale)};
    }
    if (high.x - low.x > LARGEST_MASK || high.y - low.y > LARGEST_MASK)
        return FALSE;
    g_clear_pointer(&entry->mask, cairo_surface_destroy);
    entry->mask = cairo_image_surface_create(CAIRO_FORMAT_A8, (int)(high.x - low.x) + 2, (int)(high.y - low.y) + 2);
    entry->mask_origin = (VtXY){ceil(-low.x), ceil(-low.y)};
    entry->mask_scale = scale;
    entry->mask_angle = angle;
    cairo_t *cr = cairo_create(entry->mask);
    cairo_translate(cr, entry->mask_origin.x, entry->mask_origin.y);
    cairo_scale(cr, scale, scale);
    cairo_rotate(cr, angle);
    vt_box_paint(box, cr, TRUE);
    cairo_destroy(cr);
    return TRUE;
}

static void paint(cairo_t *cr, Entry *entry, VtXY origin, double angle, VtColour colour)
{
    double scale = vt_raster_scale(cr);

    if (scale > 0 &&
        ((entry->mask && entry->mask_scale == scale && entry->mask_angle == angle) || make_mask(entry, scale, angle))) {
        VtXY pixel = vt_raster_locate(cr, origin);
        vt_raster_stamp(cr, entry->mask, round(pixel.x) - entry->mask_origin.x, round(pixel.y) - entry->mask_origin.y,
                        colour);
        return;
    }
    vt_colour_use(cr, colour);
    cairo_save(cr);
    cairo_translate(cr, origin.x, origin.y);
    cairo_rotate(cr, angle);
    vt_box_paint(&entry->box, cr, FALSE);
    cairo_restore(cr);
}

void vt_text_draw(cairo_t *cr, VtText text, VtXY at, VtXY anchor, double angle, VtColour colour)
{
    Entry *entry = look_up(text);
    const VtBox *box = &entry->box;
    VtXY offset = turn((VtXY){-anchor.x * box->width, box->ascent - anchor.y * (box->ascent + box->descent)}, angle);
    paint(cr, entry, (VtXY){at.x + offset.x, at.y + offset.y}, angle, colour);
}

void vt_text_draw_on_baseline(cairo_t *cr, VtText text, VtXY at, double align, VtColour colour)
{
    Entry *entry = look_up(text);
    paint(cr, entry, (VtXY){at.x - align * entry->box.width, at.y}, 0, colour);
}

double vt_text_fit(const char *markup, double size, double least, double width)
{
    double natural = vt_text_measure((VtText){markup, size, 0}).width;
    return natural <= width ? size : fmax(least, floor(2 * size * width / natural * 0.99) / 2);
}
