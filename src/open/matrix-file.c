#include "open/matrix-file.h"

#include "base/number.h"
#include "model/life-tables/projection.h"
#include "open/open.h"
#include "table/grid.h"

#include <glib/gi18n.h>

/* The rows that hold the table, and the header above them. */
typedef struct {
    const VtGrid *grid;
    int header; /* or -1 */
    GArray *rows;
    guint left; /* the first column in use */
    gboolean recognised;
    GError **error;
} Block;

static gboolean is_number(const Block *block, guint row, guint column)
{
    double value;
    return vt_grid_number(block->grid, row, column, &value);
}

static guint row_of(const Block *block, guint class)
{
    return g_array_index(block->rows, guint, class);
}

static guint end_of(const Block *block, guint row)
{
    guint end = vt_grid_columns(block->grid);
    while (end > 0 && !*vt_grid_text(block->grid, row, end - 1))
        end--;
    return end;
}

static const char FECUNDITY[] = "f[eé]c[uo]n|fertil|birth|naissance|^(m|f|b)_?(x|i|\\(x\\))?$",
                  SURVIVAL[] = "survi|^(s|p)_?(x|i|\\(x\\))?$";

static int find_column(const Block *block, const char *pattern)
{
    for (guint column = 0; block->header >= 0 && column < vt_grid_columns(block->grid); column++)
        if (g_regex_match_simple(pattern, vt_grid_text(block->grid, (guint)block->header, column), G_REGEX_CASELESS, 0))
            return (int)column;
    return -1;
}

static void find_block(Block *block)
{
    block->left = G_MAXUINT;
    for (guint row = 0; row < vt_grid_rows(block->grid) && block->rows->len <= VT_LIMIT_CLASSES + 1; row++) {
        guint numbers = 0, first = 0, end = end_of(block, row);
        while (first < end && !*vt_grid_text(block->grid, row, first))
            first++;
        for (guint column = first; column < end; column++)
            numbers += is_number(block, row, column) ? 1 : 0;
        /* A line of one cell is a title or a note. */
        if (end < first + 2 && (numbers == 0 || block->rows->len == 0))
            continue;
        if (*vt_grid_text(block->grid, row, first) == '#')
            continue;
        if (block->rows->len == 0 && numbers == 0) {
            /* A line of units under a life table's headings does not replace them. */
            if (find_column(block, FECUNDITY) < 0 || find_column(block, SURVIVAL) < 0)
                block->header = (int)row;
            continue;
        }
        g_array_append_val(block->rows, row);
        block->left = MIN(block->left, first);
    }
}

static gboolean fail_at(const Block *block, guint row, guint column, const char *cause)
{
    g_set_error(block->error, VT_TABLE_ERROR, VT_TABLE_ERROR_CELL, _("Row %u, column %u holds “%s”: %s"), row + 1,
                column + 1, vt_grid_text(block->grid, row, column), cause);
    return FALSE;
}

/* An empty cell is zero. */
static gboolean read_cell(const Block *block, guint row, guint column, gboolean survival, char **place)
{
    char digits[VT_NUMBER_SIZE];
    double value = 0;
    const char *text = vt_grid_text(block->grid, row, column);
    if (*text && !g_str_equal(text, "-") && !vt_grid_number(block->grid, row, column, &value))
        return fail_at(block, row, column, _("this is not a number."));
    if (value < 0 || (survival && value > 1))
        return fail_at(block, row, column,
                       value < 0 ? _("this cannot be negative.") : _("a survival cannot exceed 1."));
    vt_projection_set(place, vt_number_print(value, digits));
    return TRUE;
}

static void read_name(const Block *block, guint row, guint column, char **name)
{
    const char *text = vt_grid_text(block->grid, row, column);
    *name = is_number(block, row, column) ? g_strdup_printf(_("Class %s"), text) : *text ? g_strdup(text) : NULL;
}

static gboolean read_life_table(Block *block, guint fecundity, guint survival, VtProjection *projection)
{
    int start = find_column(block, "start|initial|départ|effectif|number|count|^n_?0?$");
    for (guint class = 0; class < projection->count; class ++) {
        guint row = row_of(block, class);
        if (block->left != fecundity && block->left != survival && (int)block->left != start)
            read_name(block, row, block->left, &projection->names[class]);
        if (!read_cell(block, row, fecundity, FALSE, &projection->cells[0][class]) ||
            !read_cell(block, row, survival, TRUE, vt_projection_survival(projection, class)) ||
            (start >= 0 && !read_cell(block, row, (guint)start, FALSE, &projection->starts[class])))
            return FALSE;
    }
    return TRUE;
}

/* Whether the first column names the classes, in words or by counting. */
static gboolean has_labels(const Block *block, guint width)
{
    guint words = 0;
    gboolean counts = width == block->rows->len + 1;
    for (guint class = 0; class < block->rows->len; class ++) {
        double value = 0, first = 0;
        const char *text = vt_grid_text(block->grid, row_of(block, class), block->left);
        words += *text && !vt_grid_number(block->grid, row_of(block, class), block->left, &value);
        counts &=
            vt_grid_number(block->grid, row_of(block, 0), block->left, &first) && first <= 1 && value == first + class;
    }
    return 2 * words > block->rows->len || counts;
}

static gboolean read_matrix(Block *block, VtProjection *projection)
{
    guint end = 0, count = projection->count;
    for (guint class = 0; class < count; class ++)
        end = MAX(end, end_of(block, row_of(block, class)));
    end = MAX(end, block->header < 0 ? 0 : end_of(block, (guint)block->header));
    guint first = block->left + (has_labels(block, end - block->left) ? 1 : 0), empty = 0;
    for (guint i = 0; i < count * (end - first); i++)
        empty += !*vt_grid_text(block->grid, row_of(block, i % count), first + i / count);
    block->recognised = end - first == count;
    /* A table that writes its zeros has no reason to leave a few cells empty. */
    for (guint class = 0; empty > 0 && empty < count && class < count; class ++) {
        guint row = row_of(block, class), usual = end_of(block, row_of(block, class ? class - 1 : 1));
        if (end_of(block, row) != usual && (class > 0 || count < 3 || usual == end_of(block, row_of(block, 2)))) {
            g_set_error(block->error, VT_TABLE_ERROR, VT_TABLE_ERROR_CELL,
                        _("Row %u ends at column %u, and its neighbour at column %u. Give every row the same length."),
                        row + 1, end_of(block, row), usual);
            return FALSE;
        }
    }
    if (!block->recognised) {
        g_set_error(
            block->error, VT_TABLE_ERROR, VT_TABLE_ERROR_CELL,
            _("The table ends at row %u, column %u, with %u rows and %u columns of numbers. A matrix must be square, and a life table needs columns headed “fecundity” and “survival”."),
            row_of(block, count - 1) + 1, end, count, end - first);
        return FALSE;
    }
    for (guint to = 0; to < count; to++) {
        if (first > block->left || block->header >= 0)
            read_name(block, first > block->left ? row_of(block, to) : (guint)block->header,
                      first > block->left ? block->left : first + to, &projection->names[to]);
        for (guint from = 0; from < count; from++)
            if (!read_cell(block, row_of(block, to), first + from, FALSE, &projection->cells[to][from]))
                return FALSE;
    }
    return TRUE;
}

/* A header can be made of numbers: it then counts the classes, beside a corner that is not one. */
static void find_counting_header(Block *block)
{
    guint row = row_of(block, 0), count = block->rows->len - 1;
    gboolean counts = block->header < 0 && count >= 2 && !is_number(block, row, block->left) &&
                      end_of(block, row) == block->left + 1 + count;
    for (guint i = 0; counts && i < count; i++) {
        double value, first;
        counts = vt_grid_number(block->grid, row, block->left + 1, &first) &&
                 vt_grid_number(block->grid, row, block->left + 1 + i, &value) && value == first + i;
    }
    if (counts) {
        block->header = (int)row;
        g_array_remove_index(block->rows, 0);
    }
}

static char *read_model(Block *block, const char *path)
{
    find_block(block);
    if (block->rows->len > 0)
        find_counting_header(block);
    int fecundity = find_column(block, FECUNDITY), survival = find_column(block, SURVIVAL);
    gboolean life_table = block->recognised = fecundity >= 0 && survival >= 0;
    if (block->rows->len < 2 || block->rows->len > VT_LIMIT_CLASSES) {
        g_set_error(block->error, VT_TABLE_ERROR, VT_TABLE_ERROR_LIMIT,
                    _("A matrix or a life table has from 2 to %d classes, one to a row."), VT_LIMIT_CLASSES);
        return NULL;
    }
    g_autoptr(VtProjection) projection = g_new0(VtProjection, 1);
    projection->count = block->rows->len;
    projection->title = g_filename_display_basename(path);
    for (guint class = 0; class < projection->count; class ++)
        projection->starts[class] = g_strdup("10");
    gboolean read = life_table ? read_life_table(block, (guint)fecundity, (guint)survival, projection)
                               : read_matrix(block, projection);
    return read ? vt_projection_write(projection, life_table, block->error) : NULL;
}

VtScenario *vt_scenario_open_matrix(const char *path, gboolean *recognised, GError **error)
{
    g_autoptr(GPtrArray) grids = vt_grids_read(path, error);
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(guint));
    Block block = {.grid = grids ? grids->pdata[0] : NULL, .header = -1, .rows = rows, .error = error};
    g_autofree char *text = grids ? read_model(&block, path) : NULL, *name = g_filename_display_name(path);
    if (recognised)
        *recognised = block.recognised;
    if (!text)
        g_prefix_error(error, _("%s: "), name);
    return text ? vt_scenario_from_text(text, NULL, NULL, error) : NULL;
}
