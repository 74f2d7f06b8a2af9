#include "model/space.h"

#include "base/number.h"

#include <glib/gi18n.h>
#include <math.h>

const char *const vt_edges_keys[] = {"absorbing", "reflecting", "periodic", NULL};
const char *const vt_fill_keys[] = {"all", "centre", "random", NULL};

VtSpace vt_space_usual(guint variables, guint width)
{
    guint side = (guint)CLAMP(sqrt((double)VT_LIMIT_PATCH_VALUES / width), 1, 40);
    VtSpace space = {.columns = side, .rows = side, .edges = VT_EDGES_REFLECTING, .fill = VT_FILL_RANDOM};
    for (guint i = 0; i < variables; i++)
        space.dispersal[i] = 0.1;
    return space;
}

gboolean vt_space_equal(const VtSpace *a, const VtSpace *b)
{
    for (guint i = 0; i < VT_LIMIT_STATE; i++)
        if (a->dispersal[i] != b->dispersal[i])
            return FALSE;
    return a->columns == b->columns && a->rows == b->rows && a->edges == b->edges && a->fill == b->fill;
}

int vt_space_find_key(const char *const *keys, const char *word)
{
    for (int i = 0; keys[i]; i++)
        if (g_strcmp0(keys[i], word) == 0)
            return i;
    return -1;
}

char *vt_space_resize(VtSpace *space, double columns, double rows, guint width)
{
    if (!(fmin(columns, rows) >= 1 && fmax(columns, rows) <= VT_LIMIT_SIDE) || columns != floor(columns) ||
        rows != floor(rows))
        return g_strdup_printf(_("Each side of a grid is a whole number of patches, from 1 to the limit of %d."),
                               VT_LIMIT_SIDE);
    if (columns * rows * width > VT_LIMIT_PATCH_VALUES)
        return g_strdup_printf(_("With this many variables, a grid is limited to %u patches."),
                               VT_LIMIT_PATCH_VALUES / width);
    space->columns = (guint)columns;
    space->rows = (guint)rows;
    return NULL;
}

char *vt_space_read_size(VtSpace *space, const char *text, guint width)
{
    g_autoptr(GString) plain = g_string_new(text);
    g_string_replace(plain, "×", "x", 0);
    g_auto(GStrv) sides = g_strsplit_set(plain->str, "xX", -1);
    double columns, rows;
    if (g_strv_length(sides) != 2 || !vt_number_parse(sides[0], &columns) || !vt_number_parse(sides[1], &rows))
        return g_strdup(_("The size of a grid is its columns and its rows, as in 30x30."));
    return vt_space_resize(space, columns, rows, width);
}
