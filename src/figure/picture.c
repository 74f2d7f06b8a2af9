#include "figure/picture.h"

#include "figure/labels.h"
#include "figure/raster.h"
#include "figure/text.h"

#include <math.h>

/* In units of the font. */
static const double LINE = 1.35, SWATCH = 0.85, SWATCH_GAP = 0.3, ENTRY_GAP = 0.8;

/* The cell at a fraction of the way across, or -1. */
static int cell_at(double position, double from, double to, guint count)
{
    double cell = (position - from) / (to - from) * count;
    return cell >= 0 && cell < count ? (int)cell : -1;
}

int vt_picture_at(const VtPicture *picture, VtXY data)
{
    int column = cell_at(data.x, picture->top_left.x, picture->bottom_right.x, picture->columns);
    int row = cell_at(data.y, picture->top_left.y, picture->bottom_right.y, picture->rows);
    return column < 0 || row < 0 ? -1 : picture->cells[(gsize)row * picture->columns + (gsize)column];
}

void vt_plot_picture(VtPlot *plot, const VtPicture *picture, const VtColour palette[256])
{
    vt_plot_begin_dense(plot);
    VtRect area = plot->axes.area;
    VtXY low = vt_raster_locate(plot->cr, (VtXY){area.x, area.y});
    VtXY high = vt_raster_locate(plot->cr, (VtXY){area.x + area.width, area.y + area.height});
    VtXY from = vt_raster_locate(plot->cr, vt_axes_to_pixel(&plot->axes, picture->top_left));
    VtXY to = vt_raster_locate(plot->cr, vt_axes_to_pixel(&plot->axes, picture->bottom_right));
    VtPixels target = vt_pixels_begin(plot->cr);
    int left = MAX((int)lround(low.x), 0), width = MAX(MIN((int)lround(high.x), target.width) - left, 0);
    g_autofree int *columns = g_new(int, (gsize)width);
    for (int x = 0; x < width; x++)
        columns[x] = cell_at(left + x + 0.5, from.x, to.x, picture->columns);
    for (int y = MAX((int)lround(low.y), 0); y < MIN((int)lround(high.y), target.height); y++) {
        int row = cell_at(y + 0.5, from.y, to.y, picture->rows);
        const guint8 *cells = picture->cells + (gsize)MAX(row, 0) * picture->columns;
        guint32 *line = target.data + (gsize)y * (gsize)target.stride + left;
        for (int x = 0; row >= 0 && x < width; x++) {
            VtColour colour = columns[x] < 0 ? 0 : palette[cells[columns[x]]];
            if ((colour & 0xFF) == 0xFF)
                line[x] = colour >> 8 | 0xFF000000;
            else if (colour & 0xFF)
                vt_pixel_blend(&line[x], colour, 255);
        }
    }
    vt_pixels_end(plot->cr);
    vt_plot_end_dense(plot);
}

void vt_plot_avoid_picture(VtPlot *plot, const VtPicture *picture)
{
    enum { ACROSS = 6, DOWN = 2, DARK = 60 };
    for (guint row = 0; row < picture->rows; row += DOWN) {
        double y = vt_xy_between(picture->top_left, picture->bottom_right, (row + 0.5) / picture->rows).y;
        for (guint column = 0; column < picture->columns; column += ACROSS)
            if (picture->cells[(gsize)row * picture->columns + column] > DARK)
                vt_labels_avoid_dot(
                    plot->labels,
                    vt_plot_pixel(
                        plot,
                        vt_xy_between(picture->top_left, picture->bottom_right, (column + 0.5) / picture->columns).x,
                        y),
                    0);
    }
}

static gboolean patch_holds(const VtPlot *plot, const VtPicture *picture, guint8 index, VtXY centre, VtXY size)
{
    enum { PROBES = 9 };
    VtXY low = {centre.x - size.x / 2, centre.y - size.y / 2}, high = {centre.x + size.x / 2, centre.y + size.y / 2};
    if (!vt_rect_contains(plot->axes.area, low) || !vt_rect_contains(plot->axes.area, high))
        return FALSE;
    low = vt_axes_to_data(&plot->axes, low);
    high = vt_axes_to_data(&plot->axes, high);
    for (guint i = 0; i < PROBES; i++)
        if (vt_picture_at(picture, (VtXY){vt_xy_between(low, high, i / (PROBES - 1.0)).x,
                                          vt_xy_between(low, high, i % 3 / 2.0).y}) != index)
            return FALSE;
    return TRUE;
}

void vt_plot_name_patch(VtPlot *plot, const VtPicture *picture, guint8 index, const char *markup, VtColour ground)
{
    enum { ACROSS = 32, DOWN = 14, BROADEST = 7, OFFERED = 12 };
    guint light = 2 * (ground >> 24) + 5 * (ground >> 16 & 0xFF) + (ground >> 8 & 0xFF);
    VtLabel *label = vt_label_add(plot, VT_LABEL_ON_FILL, markup, light > 8 * 135 ? 0x1F1D26FF : 0xFFFFFFFF);
    VtRect area = plot->axes.area;
    VtXY size = vt_label_size(label), centres[ACROSS * DOWN];
    guint margins[ACROSS * DOWN] = {0};
    for (guint i = 0; i < ACROSS * DOWN; i++) {
        guint row = i / ACROSS;
        centres[i] =
            (VtXY){area.x + area.width * (i % ACROSS + 0.5) / ACROSS, area.y + area.height * (row + 0.5) / DOWN};
        while (margins[i] < BROADEST && patch_holds(plot, picture, index, centres[i],
                                                    (VtXY){size.x + (margins[i] * margins[i] / 4.0 - 0.2) * size.y,
                                                           (margins[i] * margins[i] / 4.0 + 0.6) * size.y}))
            margins[i]++;
    }
    for (guint margin = BROADEST, offered = 0; margin > 0; margin--)
        for (guint i = 0; i < ACROSS * DOWN && offered < OFFERED; i++)
            if (margins[i] == margin && ++offered)
                vt_label_offer_at(label, centres[i]);
}

static double entry_width(const VtKeyEntry *entry, double font)
{
    return vt_text_measure((VtText){entry->markup, font, 0}).width + (entry->colour ? SWATCH + SWATCH_GAP : 0) * font;
}

/* Returns the number of lines, and draws unless `top` is NaN. */
static guint flow(VtPlot *plot, const VtKeyEntry *entries, guint count, double font, double top)
{
    double left = plot->bounds.x + plot->font * 0.6, right = plot->bounds.x + plot->bounds.width - plot->font / 2,
           x = left;
    guint line = 0;
    for (guint i = 0; i < count; i++) {
        double width = entry_width(&entries[i], font), side = SWATCH * font;
        if (x > left && (x + width > right || (line == 0 && !entries[i].colour))) {
            x = left;
            line++;
        }
        double middle = top + (line + 0.5) * LINE * plot->font;
        for (int inset = 0; inset < 2 && entries[i].colour && !isnan(top); inset++)
            vt_raster_fill(plot->cr, (VtXY){x + inset, middle - side / 2 + inset},
                           (VtXY){x + side - inset, middle + side / 2 - inset},
                           inset ? entries[i].colour : plot->theme->faint);
        if (!isnan(top))
            vt_text_draw_on_baseline(plot->cr, (VtText){entries[i].markup, font, 0},
                                     (VtXY){x + width, middle + 0.35 * font}, 1, plot->theme->text);
        x += width + ENTRY_GAP * font;
    }
    return line + 1;
}

void vt_plot_key(VtPlot *plot, guint lines, const VtKeyEntry *entries, guint count)
{
    double font = fmax(round(plot->font * 0.9), VT_LEAST_FONT);
    while (font > 7 && flow(plot, entries, count, font, NAN) > lines)
        font--;
    flow(plot, entries, count, font,
         plot->axes.area.y - (flow(plot, entries, count, font, NAN) * LINE + 0.6) * plot->font);
}

void vt_plot_colour_bar(VtPlot *plot, const char *title, const char *low, const char *high, const VtColour *colours,
                        guint count)
{
    VtRect area = plot->axes.area;
    double font = fmax(plot->font * 0.9, VT_LEAST_FONT), middle = area.y - (LINE / 2 + 0.5) * plot->font,
           baseline = middle + 0.35 * font;
    double right = area.x + area.width - vt_text_measure((VtText){high, font, 0}).width - font / 2,
           left = right - 0.3 * area.width;
    double room = left - vt_text_measure((VtText){low, font, 0}).width - 1.5 * font - area.x;
    for (guint i = 0; i < count; i++)
        vt_raster_fill(plot->cr, (VtXY){left + (right - left) * i / count, middle - font / 2},
                       (VtXY){right, middle + font / 2}, colours[i]);
    vt_text_draw_on_baseline(plot->cr, (VtText){title, vt_text_fit(title, font, 7, room), 0}, (VtXY){area.x, baseline},
                             0, plot->theme->text);
    vt_text_draw_on_baseline(plot->cr, (VtText){low, font, 0}, (VtXY){left - font / 2, baseline}, 1,
                             plot->theme->muted);
    vt_text_draw_on_baseline(plot->cr, (VtText){high, font, 0}, (VtXY){right + font / 2, baseline}, 0,
                             plot->theme->muted);
}
