#include "figure/labels.h"

#include <math.h>

/* The side of a cell in the map of what is taken, and what covering a cell costs. */
enum { CELL = 4, LINE_COST = 10, DOT_COST = 24, LABEL_COST = 255 };

/* A place must be this much better to draw a label away from where it was in the last frame. */
static const double LOYALTY = 60;
/* The mean cost of its cells above which an optional label is left out. */
static const double CROWDED = 3.5;

typedef struct {
    VtXY centre;
    double angle, cost;
} Place;

struct VtLabel {
    VtLabelKind kind;
    char *markup;
    VtText text;
    VtColour colour;
    int marker;
    VtXY size;
    GArray *places;
};

struct VtLabels {
    VtRect area;
    guint columns, rows;
    guint8 *taken;
    GPtrArray *list;
    GHashTable *memory; /* markup → VtXY */
};

static void label_free(gpointer data)
{
    VtLabel *label = data;
    g_free(label->markup);
    g_array_unref(label->places);
    g_free(label);
}

VtLabels *vt_labels_new(VtRect area, GHashTable *memory)
{
    VtLabels *labels = g_new(VtLabels, 1);
    *labels = (VtLabels){.area = area,
                         .columns = (guint)(area.width / CELL) + 1,
                         .rows = (guint)(area.height / CELL) + 1,
                         .taken = NULL,
                         .list = g_ptr_array_new_with_free_func(label_free),
                         .memory = memory};
    labels->taken = g_new0(guint8, labels->columns * labels->rows);
    return labels;
}

void vt_labels_free(VtLabels *labels)
{
    g_free(labels->taken);
    g_ptr_array_unref(labels->list);
    g_free(labels);
}

static guint8 *cell_at(const VtLabels *labels, VtXY point)
{
    if (!vt_rect_contains(labels->area, point))
        return NULL;
    return &labels->taken[(guint)((point.y - labels->area.y) / CELL) * labels->columns +
                          (guint)((point.x - labels->area.x) / CELL)];
}

static void take(VtLabels *labels, VtXY point, guint8 cost)
{
    guint8 *cell = cell_at(labels, point);
    if (cell)
        *cell = MAX(*cell, cost);
}

void vt_labels_avoid_line(VtLabels *labels, VtXY from, VtXY to, double strength)
{
    guint steps = (guint)(vt_xy_distance(from, to) / (CELL - 1)) + 1;
    for (guint i = 0; i <= steps; i++)
        take(labels, vt_xy_between(from, to, (double)i / steps), (guint8)(LINE_COST * fmin(strength + 0.3, 4)));
}

void vt_labels_avoid_dot(VtLabels *labels, VtXY at, double radius)
{
    int reach = (int)(radius / CELL + 0.5);
    for (int i = -reach; i <= reach; i++)
        for (int j = -reach; j <= reach; j++)
            take(labels, (VtXY){at.x + i * CELL, at.y + j * CELL}, reach > 1 ? 4 * DOT_COST : DOT_COST);
}

VtLabel *vt_label_add(VtPlot *plot, VtLabelKind kind, const char *markup, VtColour colour)
{
    gboolean wraps = kind == VT_LABEL_NOTE || kind == VT_LABEL_CAPTION;
    VtLabel *label = g_new(VtLabel, 1);
    *label = (VtLabel){.kind = kind,
                       .markup = g_strdup(markup),
                       .colour = colour,
                       .marker = -1,
                       .places = g_array_new(FALSE, FALSE, sizeof(Place))};
    label->text = (VtText){label->markup,
                           wraps || kind == VT_LABEL_SMALL ? fmax(plot->font * 0.85, VT_LEAST_FONT) : plot->font, 0};
    if (wraps || vt_text_measure(label->text).width > 0.8 * plot->axes.area.width)
        label->text.max_width =
            20 * floor((kind == VT_LABEL_CAPTION ? 0.94 * plot->axes.area.width
                                                 : fmin(0.8 * plot->axes.area.width, 26 * plot->font)) /
                       20) +
            1;
    VtExtent extent = vt_text_measure(label->text);
    double padding = (kind == VT_LABEL_NOTE ? 0.9 : 0.25) * plot->font;
    label->size = (VtXY){extent.width + padding, extent.ascent + extent.descent + padding * 0.7};
    g_ptr_array_insert(plot->labels->list, kind == VT_LABEL_NOTE ? 0 : -1, label);
    return label;
}

void vt_label_set_marker(VtLabel *label, VtShape shape)
{
    label->marker = (int)shape;
    label->size.x += 0.85 * label->text.size;
}

VtXY vt_label_size(const VtLabel *label)
{
    return label->size;
}

static void offer(VtLabel *label, VtXY centre, double angle, double cost)
{
    g_array_append_vals(label->places, &(Place){.centre = centre, .angle = angle, .cost = cost}, 1);
}

void vt_label_offer_at(VtLabel *label, VtXY centre)
{
    offer(label, centre, 0, label->places->len * 0.5);
}

void vt_label_offer_upright(VtLabel *label, VtXY centre)
{
    offer(label, centre, -G_PI_2, label->places->len * 0.5);
}

void vt_label_offer_late(VtLabel *label, VtXY centre)
{
    offer(label, centre, 0, 70);
}

void vt_label_offer_around(VtPlot *plot, VtLabel *label, VtXY point)
{
    static const VtXY sides[] = {{0, 1}, {1, 0}, {0, -1}, {-1, 0}, {0.9, -0.9}, {0.9, 0.9}, {-0.9, -0.9}, {-0.9, 0.9}};
    double gap = 10 * plot->weight + 1.5 * CELL;
    for (guint i = 0; i < G_N_ELEMENTS(sides) && vt_rect_contains(vt_rect_grow(plot->axes.area, 1), point); i++)
        vt_label_offer_at(label, (VtXY){point.x + sides[i].x * (gap + label->size.x / 2),
                                        point.y + sides[i].y * (gap + label->size.y / 2)});
}

/* The visible parts of the current path, as pairs of points. */
static GArray *visible_segments(const VtPlot *plot, double *length)
{
    GArray *segments = g_array_new(FALSE, FALSE, sizeof(VtXY));
    *length = 0;
    for (guint i = 1; i < plot->path->len; i++) {
        VtXY ends[2] = {g_array_index(plot->path, VtXY, i - 1), g_array_index(plot->path, VtXY, i)};
        if (vt_clip_segment(vt_rect_grow(plot->axes.area, 0.5), &ends[0], &ends[1]) &&
            vt_xy_distance(ends[0], ends[1]) > 0) {
            g_array_append_vals(segments, ends, 2);
            *length += vt_xy_distance(ends[0], ends[1]);
        }
    }
    return segments;
}

void vt_label_offer_along(VtPlot *plot, VtLabel *label, double preferred, gboolean turned)
{
    enum { STOPS = 24 };
    double length, walked = 0;
    g_autoptr(GArray) segments = visible_segments(plot, &length);
    for (guint i = 0, stop = 0; i < segments->len; i += 2) {
        VtXY from = g_array_index(segments, VtXY, i), to = g_array_index(segments, VtXY, i + 1);
        double span = vt_xy_distance(from, to), angle = atan((to.y - from.y) / (to.x - from.x));
        /* Whole degrees let the text's mask be reused, and upright text reads upward. */
        angle = fabs(angle) > 1.5 ? -G_PI_2 : round(angle * 180 / G_PI) * G_PI / 180;
        for (; stop < STOPS && (stop + 0.5) / STOPS * length <= walked + span; stop++) {
            VtXY on = vt_xy_between(from, to, ((stop + 0.5) / STOPS * length - walked) / span),
                 normal = {sin(angle), -cos(angle)};
            double gap = (turned ? 6 + stop % 2 * 5 : 4) * plot->weight +
                         (turned ? label->size.y : fabs(normal.x) * label->size.x + fabs(normal.y) * label->size.y) / 2;
            int favoured = !turned || normal.y * (to.x - from.x) > normal.x * (to.y - from.y) ? 1 : -1;
            for (int side = 1; side >= -1; side -= 2)
                offer(label, (VtXY){on.x + side * gap * normal.x, on.y + side * gap * normal.y}, turned ? angle : 0,
                      30 * fabs((stop + 0.5) / STOPS - preferred) +
                          (side == favoured ? 0
                           : turned         ? 40
                                            : 2) +
                          (turned ? stop % 2 * 8 : 0));
        }
        walked += span;
    }
}

void vt_label_offer_corners(VtPlot *plot, VtLabel *label)
{
    static const VtXY corners[] = {{1, 0}, {0, 0}, {0.5, 0}, {1, 1}, {0, 1}, {0.5, 1}, {1, 0.5}, {0.5, 0.5}};
    VtRect room = vt_rect_grow(plot->axes.area, -0.3 * plot->font);
    for (guint i = 0; i < G_N_ELEMENTS(corners); i++)
        offer(label,
              (VtXY){room.x + label->size.x / 2 + corners[i].x * (room.width - label->size.x),
                     room.y + label->size.y / 2 + corners[i].y * (room.height - label->size.y)},
              0, 80 + i);
}

void vt_plot_label_point(VtPlot *plot, VtXY point, const char *markup, VtColour colour)
{
    vt_label_offer_around(plot, vt_label_add(plot, VT_LABEL_OPTIONAL, markup, colour), point);
}

void vt_plot_label_path(VtPlot *plot, double preferred, const char *markup, VtColour colour)
{
    vt_label_offer_along(plot, vt_label_add(plot, VT_LABEL_OPTIONAL, markup, colour), preferred, FALSE);
}

void vt_plot_note(VtPlot *plot, const char *markup)
{
    vt_label_offer_corners(plot, vt_label_add(plot, VT_LABEL_NOTE, markup, plot->theme->warning));
}

void vt_plot_caption(VtPlot *plot, const char *markup)
{
    vt_label_offer_corners(plot, vt_label_add(plot, VT_LABEL_CAPTION, markup, plot->theme->muted));
}

/* What a label would cover, or infinity if it would leave the axes or cost more than `limit`. With `claim`, takes it.
 */
static double cover(VtLabels *labels, const VtLabel *label, const Place *place, double limit, gboolean claim)
{
    guint across = (guint)(label->size.x / (claim ? CELL - 1 : CELL)) + 1,
          down = (guint)(label->size.y / (claim ? CELL - 1 : CELL)) + 1;
    double cost = 0, cosine = cos(place->angle), sine = sin(place->angle);
    for (guint i = 0; i <= across && cost < limit; i++) {
        for (guint j = 0; j <= down; j++) {
            double u = ((double)i / across - 0.5) * label->size.x, v = ((double)j / down - 0.5) * label->size.y;
            guint8 *cell = cell_at(
                labels, (VtXY){place->centre.x + u * cosine - v * sine, place->centre.y + u * sine + v * cosine});
            if (cell && claim)
                *cell = LABEL_COST;
            else if (!claim)
                cost += cell ? *cell : label->kind == VT_LABEL_NOTE ? LABEL_COST : (double)INFINITY;
        }
    }
    return cost < limit ? cost : INFINITY;
}

static const Place *choose_place(VtLabels *labels, const VtLabel *label)
{
    const VtXY *before = labels->memory ? g_hash_table_lookup(labels->memory, label->markup) : NULL;
    gboolean optional = label->kind == VT_LABEL_OPTIONAL || label->kind == VT_LABEL_ON_FILL;
    double crowded = optional ? CROWDED * (label->size.x / CELL + 1) * (label->size.y / CELL + 1) : INFINITY,
           least = INFINITY;
    const Place *best = NULL;
    for (guint i = 0; i < label->places->len; i++) {
        const Place *place = &g_array_index(label->places, Place, i);
        double cost = place->cost + (before ? LOYALTY * fmin(vt_xy_distance(*before, place->centre) / 40, 1) : 0);
        cost += cover(labels, label, place, fmin(least - cost, crowded), FALSE);
        if (cost < least) {
            least = cost;
            best = place;
        }
    }
    return best;
}

static void fill_rounded(cairo_t *cr, VtXY centre, VtXY size, double radius, VtColour colour)
{
    cairo_new_path(cr);
    for (int corner = 0; corner < 4; corner++)
        cairo_arc(cr, centre.x + (corner == 0 || corner == 3 ? 1 : -1) * (size.x / 2 - radius),
                  centre.y + (corner < 2 ? 1 : -1) * (size.y / 2 - radius), radius, corner * G_PI_2,
                  (corner + 1) * G_PI_2);
    vt_colour_use(cr, colour);
    cairo_fill(cr);
}

static void draw_label(VtPlot *plot, const VtLabel *label, const Place *place)
{
    VtXY centre = place->centre;
    if (label->kind == VT_LABEL_NOTE) {
        fill_rounded(plot->cr, centre, label->size, 0.35 * plot->font, vt_colour_fade(plot->theme->note_ground, 0.94));
    } else if (label->kind != VT_LABEL_ON_FILL && label->kind != VT_LABEL_SMALL && place->angle == 0) {
        vt_colour_use(plot->cr, vt_colour_fade(plot->theme->ground, 0.82));
        cairo_rectangle(plot->cr, round(centre.x - label->size.x / 2), round(centre.y - label->size.y / 2),
                        round(label->size.x), round(label->size.y));
        cairo_fill(plot->cr);
    }
    if (label->marker >= 0) {
        vt_plot_mark_freely(plot, (VtXY){centre.x - label->size.x / 2 + 0.42 * label->text.size, centre.y},
                            (VtMarker){(VtShape)label->marker, 3.8, label->colour});
        centre.x += 0.425 * label->text.size;
    }
    vt_text_draw(plot->cr, label->text, centre, (VtXY){0.5, 0.5}, place->angle, label->colour);
}

void vt_labels_draw(VtPlot *plot)
{
    VtLabels *labels = plot->labels;
    g_autofree const Place **places = g_new0(const Place *, labels->list->len);
    for (guint i = 0; i < labels->list->len; i++) {
        places[i] = choose_place(labels, labels->list->pdata[i]);
        if (places[i]) {
            cover(labels, labels->list->pdata[i], places[i], INFINITY, TRUE);
            draw_label(plot, labels->list->pdata[i], places[i]);
        }
    }
    if (labels->memory)
        g_hash_table_remove_all(labels->memory);
    for (guint i = 0; labels->memory && i < labels->list->len; i++)
        if (places[i])
            g_hash_table_insert(labels->memory, g_strdup(((VtLabel *)labels->list->pdata[i])->markup),
                                g_memdup2(&places[i]->centre, sizeof(VtXY)));
}

void vt_plot_read_out(cairo_t *cr, const VtTheme *theme, VtRect bounds, VtXY anchor, const char *markup)
{
    double font = fmax(vt_plot_font_for(bounds, theme) * 0.9, 12), gap = 0.9 * font;
    VtText text = {markup, font, 0};
    VtExtent extent = vt_text_measure(text);
    VtXY size = {extent.width + 1.1 * font, extent.ascent + extent.descent + 0.8 * font};
    double x =
        anchor.x + gap + size.x <= bounds.x + bounds.width ? anchor.x + gap : fmax(anchor.x - gap - size.x, bounds.x);
    double y = anchor.y - gap - size.y >= bounds.y ? anchor.y - gap - size.y
                                                   : fmin(anchor.y + gap, bounds.y + bounds.height - size.y);
    VtXY centre = {x + size.x / 2, y + size.y / 2};
    fill_rounded(cr, centre, size, 0.4 * font, vt_colour_fade(theme->text, 0.9));
    vt_text_draw(cr, text, centre, (VtXY){0.5, 0.5}, 0, theme->ground);
}
