#include "figure/gif.h"

#include <cgif.h>
#include <libimagequant.h>

/* The encoder keeps one index for pixels that do not change. */
enum { COLOURS = 255, CACHE_BITS = 16 };

struct VtGif {
    CGIF *encoder;
    GByteArray *bytes;
    guint count;
    guint8 palette[3 * COLOURS];
    guint32 cache[1 << CACHE_BITS]; /* a colour above the index nearest to it */
    gboolean failed;
};

static int collect(void *bytes, const uint8_t *data, const size_t length)
{
    g_byte_array_append(bytes, data, (guint)length);
    return 0;
}

static guint32 pixel_at(cairo_surface_t *image, int x, int y)
{
    guint32 pixel;
    memcpy(&pixel,
           cairo_image_surface_get_data(image) + (gsize)y * (gsize)cairo_image_surface_get_stride(image) + 4 * (gsize)x,
           sizeof pixel);
    return pixel & 0xFFFFFF;
}

static liq_color split(guint32 pixel)
{
    return (liq_color){(guint8)(pixel >> 16), (guint8)(pixel >> 8), (guint8)pixel, 0xFF};
}

static void read_row(liq_color row[], int y, int width, void *image)
{
    for (int x = 0; x < width; x++)
        row[x] = split(pixel_at(image, x, y));
}

static void choose_colours(VtGif *gif, cairo_surface_t *const *samples, guint count)
{
    liq_attr *settings = liq_attr_create();
    liq_set_max_colors(settings, COLOURS);
    liq_histogram *histogram = liq_histogram_create(settings);
    /* The ground must be exact, or the figure would show as a box on a slide. */
    liq_histogram_add_fixed_color(histogram, split(pixel_at(samples[0], 0, 0)), 0);
    for (guint i = 0; i < count; i++) {
        liq_image *image =
            liq_image_create_custom(settings, read_row, samples[i], cairo_image_surface_get_width(samples[i]),
                                    cairo_image_surface_get_height(samples[i]), 0);
        liq_histogram_add_image(histogram, settings, image);
        liq_image_destroy(image);
    }
    liq_result *result = NULL;
    gif->failed = liq_histogram_quantize(histogram, settings, &result) != LIQ_OK;
    for (const liq_palette *palette = result ? liq_get_palette(result) : NULL; palette && gif->count < palette->count;
         gif->count++) {
        liq_color colour = palette->entries[gif->count];
        guint8 *entry = gif->palette + 3 * gif->count;
        entry[0] = colour.r;
        entry[1] = colour.g;
        entry[2] = colour.b;
    }
    if (result)
        liq_result_destroy(result);
    liq_histogram_destroy(histogram);
    liq_attr_destroy(settings);
}

static guint32 find_nearest(const VtGif *gif, guint32 pixel)
{
    liq_color colour = split(pixel);
    guint32 nearest = 0;
    int least = G_MAXINT;
    for (guint i = 0; i < gif->count; i++) {
        const guint8 *entry = gif->palette + 3 * i;
        int red = entry[0] - colour.r, green = entry[1] - colour.g, blue = entry[2] - colour.b;
        int distance = 2 * red * red + 4 * green * green + blue * blue;
        nearest = distance < least ? i : nearest;
        least = MIN(least, distance);
    }
    return pixel << 8 | nearest;
}

VtGif *vt_gif_new(cairo_surface_t *const *samples, guint count)
{
    VtGif *gif = g_new0(VtGif, 1);
    gif->bytes = g_byte_array_new();
    choose_colours(gif, samples, count);
    gif->cache[0] = find_nearest(gif, 0);
    gif->encoder = cgif_newgif(&(CGIF_Config){.pGlobalPalette = gif->palette,
                                              .attrFlags = CGIF_ATTR_IS_ANIMATED,
                                              .width = (uint16_t)cairo_image_surface_get_width(samples[0]),
                                              .height = (uint16_t)cairo_image_surface_get_height(samples[0]),
                                              .numGlobalPaletteEntries = (uint16_t)gif->count,
                                              .pWriteFn = collect,
                                              .pContext = gif->bytes});
    gif->failed |= !gif->encoder;
    return gif;
}

/* The library's own remapping refines the palette for each image, and the frames must share one. */
void vt_gif_add(VtGif *gif, cairo_surface_t *frame, guint centiseconds)
{
    int width = cairo_image_surface_get_width(frame), height = cairo_image_surface_get_height(frame);
    g_autofree guint8 *indices = g_new(guint8, (gsize)width * (gsize)height);
    guint8 *index = indices;
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            guint32 pixel = pixel_at(frame, x, y), *known = &gif->cache[pixel * 2654435761U >> (32 - CACHE_BITS)];
            if (*known >> 8 != pixel)
                *known = find_nearest(gif, pixel);
            *index++ = (guint8)*known;
        }
    }
    CGIF_FrameConfig config = {.pImageData = indices,
                               .genFlags = CGIF_FRAME_GEN_USE_TRANSPARENCY | CGIF_FRAME_GEN_USE_DIFF_WINDOW,
                               .delay = (uint16_t)centiseconds};
    gif->failed = gif->failed || cgif_addframe(gif->encoder, &config) != CGIF_OK;
}

GBytes *vt_gif_finish(VtGif *gif)
{
    gboolean whole = gif->encoder && cgif_close(gif->encoder) == CGIF_OK && !gif->failed;
    g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(gif->bytes);
    g_free(gif);
    return whole ? g_steal_pointer(&bytes) : NULL;
}
