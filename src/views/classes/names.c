#include "views/classes/names.h"

#include "figure/formula.h"
#include "figure/text.h"
#include "views/panels/common.h"

static const double LINE_HEIGHT = 1.1;

/* NULL for a class that is known by its symbol. */
static const char *label_of(const VtModel *model, guint slot)
{
    const VtVariable *variable = &model->variables[model->slots[slot].variable];
    return *variable->label && variable->order == 1 ? variable->label : NULL;
}

char *vt_words_class(const VtModel *model, guint slot)
{
    g_autofree char *symbol = vt_words_column_symbol(model, slot);
    return label_of(model, slot) ? vt_formula_escape(label_of(model, slot)) : vt_words_titled("", symbol);
}

static double width_of(const char *markup, double size)
{
    return vt_text_measure((VtText){markup, size, 0}).width;
}

static glong count_letters(const VtModel *model, guint slot)
{
    return g_utf8_strlen(
        label_of(model, slot) ? label_of(model, slot) : model->variables[model->slots[slot].variable].name, -1);
}

double vt_class_names_margin(const VtModel *model, VtRect area, double font, double extra)
{
    /* Measuring a hundred names at each frame would be slow, so the one with most letters stands for them all. */
    guint longest = 0;
    for (guint i = 1; i < model->n_slots; i++)
        longest = count_letters(model, i) > count_letters(model, longest) ? i : longest;
    g_autofree char *name = vt_words_class(model, longest);
    double needed = 1.05 * width_of(name, font) + font + extra;
    return fmax(fmin(7.5 * font, 0.3 * area.width), fmin(needed, 0.36 * area.width));
}

static char *mark_up_start(const char *text, glong characters, const char *ending)
{
    g_autofree char *start = g_strchomp(g_utf8_substring(text, 0, characters)), *escaped = vt_formula_escape(start);
    return g_strconcat(escaped, ending, NULL);
}

/* How many characters of `text` fit on a line, before `ending`. */
static glong count_fitting(const VtClassNames *names, const char *text, const char *ending)
{
    glong fitting = 0, beyond = g_utf8_strlen(text, -1) + 1;
    for (glong tried = beyond - 1; fitting + 1 < beyond; tried = (fitting + beyond) / 2) {
        g_autofree char *markup = mark_up_start(text, tried, ending);
        *(width_of(markup, names->size) <= names->room.x ? &fitting : &beyond) = tried;
    }
    return fitting;
}

/* Fills one or two lines with markup. FALSE if the name does not fit whole. */
static gboolean set_lines(const VtClassNames *names, guint slot, char *lines[2])
{
    const char *rest = label_of(names->model, slot);
    if (!rest) {
        lines[0] = vt_words_class(names->model, slot);
        return width_of(lines[0], names->size) <= names->room.x;
    }
    const char *end = g_utf8_offset_to_pointer(rest, count_fitting(names, rest, ""));
    const char *space = *end ? g_strrstr_len(rest, end - rest + 1, " ") : NULL;
    if (space && names->room.y >= 2 * LINE_HEIGHT * names->size) {
        *lines++ = mark_up_start(rest, g_utf8_pointer_to_offset(rest, space), "");
        rest = space + 1;
        end = g_utf8_offset_to_pointer(rest, count_fitting(names, rest, ""));
    }
    *lines = *end ? mark_up_start(rest, MAX(count_fitting(names, rest, "…"), 1), "…") : vt_formula_escape(rest);
    return !*end;
}

static gboolean fits(const VtClassNames *names, guint slot)
{
    char *lines[2] = {NULL, NULL};
    gboolean whole = set_lines(names, slot, lines);
    g_free(lines[0]);
    g_free(lines[1]);
    return whole;
}

VtClassNames vt_class_names_fit(const VtModel *model, guint every, double font, VtXY room)
{
    VtClassNames names = {.model = model, .room = room, .size = font};
    double least = fmin(font, fmax(VT_LEAST_FONT, floor(0.7 * font)));
    for (guint i = 0; i < model->n_slots; i += every) {
        while (names.size > least && !fits(&names, i))
            names.size = fmax(names.size - 1, least);
        names.cut += !fits(&names, i);
    }
    return names;
}

void vt_class_name_draw(VtPlot *plot, const VtClassNames *names, guint slot, VtXY at, double align)
{
    char *lines[2] = {NULL, NULL};
    set_lines(names, slot, lines);
    at.y -= lines[1] ? LINE_HEIGHT * names->size / 2 : 0;
    for (guint i = 0; i < 2 && lines[i]; i++) {
        vt_draw_fitted(plot, lines[i], names->size, names->room.x, (VtXY){at.x, at.y + i * LINE_HEIGHT * names->size},
                       align, plot->theme->text);
        g_free(lines[i]);
    }
}
