/* Tells the rows of counts from the titles, headers, notes and totals around them. */
#include "table/date.h"
#include "table/grid-private.h"
#include "table/layout.h"

/* The core is the columns that hold values in most rows. Whatever else a sheet has, it shows by not fitting them. */
typedef struct {
    const VtGrid *grid;
    guint8 *is_core;
    guint *words; /* of each column, in rows that have values */
    guint most;   /* values in one column */
    guint width, first;
} Core;

static void core_clear(Core *core)
{
    g_free(core->is_core);
    g_free(core->words);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Core, core_clear)

typedef struct {
    guint values, words; /* in the core */
    gboolean led;        /* by a value in the first column of the core */
    gboolean prose;      /* begins left of the core, where other rows have nothing */
    gboolean blank, comment, summary;
} Shape;

static Core find_core(const VtGrid *grid)
{
    guint *words = g_new0(guint, grid->columns + 1);
    g_autofree guint *values = g_new0(guint, grid->columns + 1);
    Core core = {.grid = grid, .is_core = g_new0(guint8, grid->columns + 1), .words = words};
    guint most = 0;
    for (guint r = 0; r < vt_grid_rows(grid); r++) {
        VtRow row = vt_grid_row(grid, r);
        gboolean any = FALSE;
        for (guint i = 0; i < row.count; i++)
            if (vt_cell_is_value(&row.cells[i])) {
                any = TRUE;
                values[row.cells[i].column]++;
                most = MAX(most, values[row.cells[i].column]);
            }
        for (guint i = 0; any && i < row.count; i++)
            words[row.cells[i].column] += row.cells[i].kind == VT_CELL_WORDS;
    }
    for (guint column = grid->columns; column-- > 0;)
        if (values[column] && 2 * values[column] >= most && values[column] >= words[column]) {
            core.is_core[column] = TRUE;
            core.width++;
            core.first = column;
        }
    core.most = most;
    return core;
}

static Shape shape_of(const Core *core, guint r)
{
    static const char summaries[] = "total totals totaux sum somme mean average moyenne median mediane min minimum max "
                                    "maximum variance sd stdev subtotal";
    VtRow row = vt_grid_row(core->grid, r);
    Shape shape = {.blank = TRUE};
    for (guint i = 0; i < row.count; i++) {
        const VtCell *cell = &row.cells[i];
        if (shape.blank && cell->kind == VT_CELL_WORDS) {
            shape.comment = row.count == 1 && (strchr("#%", *cell->text) || g_str_has_prefix(cell->text, "//"));
            shape.prose = core->width > 1 && cell->column < core->first && 2 * core->words[cell->column] < core->most;
            shape.summary = cell->column <= core->first && vt_cell_begins_with(cell->text, summaries);
        }
        shape.blank &= cell->kind == VT_CELL_MISSING;
        if (!core->is_core[cell->column])
            continue;
        shape.values += vt_cell_is_value(cell) ? 1 : 0;
        shape.words += cell->kind == VT_CELL_WORDS;
        shape.led |= cell->column == core->first && vt_cell_is_value(cell);
    }
    return shape;
}

static gboolean is_counts(Shape shape)
{
    /* As in “Source: the keeper, 2020”. */
    if (shape.prose && shape.values == 1)
        return FALSE;
    return !shape.summary && (shape.led || (shape.values && !shape.words));
}

static gboolean same_rows(const VtGrid *grid, guint one, guint other)
{
    VtRow a = vt_grid_row(grid, one), b = vt_grid_row(grid, other);
    for (guint i = 0; i < a.count && a.count == b.count; i++)
        if (a.cells[i].column != b.cells[i].column || g_ascii_strcasecmp(a.cells[i].text, b.cells[i].text) != 0)
            return FALSE;
    return a.count == b.count;
}

static gboolean heads_columns(const Core *core, guint row)
{
    Shape shape = shape_of(core, row);
    if (!shape.words || shape.comment)
        return FALSE;
    /* One cell at the left of several columns is a title. */
    VtRow line = vt_grid_row(core->grid, row);
    return core->width == 1 || line.count > 1 || line.cells[0].column > core->first ||
           (vt_names_time(line.cells[0].text) && !strchr(line.cells[0].text, ' '));
}

static gboolean is_units_under_header(const Core *core, guint row)
{
    if (row == 0 || shape_of(core, row - 1).words < MAX(core->width, shape_of(core, row).words) ||
        !heads_columns(core, row - 1))
        return FALSE;
    VtRow line = vt_grid_row(core->grid, row);
    return strchr("([", *line.cells[line.count - 1].text) ||
           (core->width > 1 && vt_names_time(vt_grid_text(core->grid, row - 1, core->first)) &&
            !vt_names_time(vt_grid_text(core->grid, row, core->first)));
}

static int find_header(const Core *core, guint first)
{
    for (guint row = first; row-- > 0;)
        if (heads_columns(core, row))
            return (int)row - (is_units_under_header(core, row) ? 1 : 0);
    return -1;
}

/* A preamble may hold numbers too, such as a year or a sample size. A full header below a few of them starts afresh. */
static guint skip_preamble(const Core *core, guint first, guint last)
{
    guint seen = 0, total = 0;
    int header = find_header(core, first);
    if (core->width < 2 || (header >= 0 && shape_of(core, (guint)header).words == core->width))
        return first;
    for (guint row = first; row <= last; row++)
        total += is_counts(shape_of(core, row)) ? 1 : 0;
    for (guint row = first; row < last && 2 * seen < total; row++) {
        Shape shape = shape_of(core, row);
        if (shape.words == core->width) {
            while (!is_counts(shape_of(core, row)))
                row++;
            return row;
        }
        seen += is_counts(shape) ? 1 : 0;
    }
    return first;
}

/* Between the first and last counts, a row that is not surely something else stays, and is blamed if it is wrong. */
static gboolean interrupts(const Core *core, int header, guint row, Shape shape)
{
    return shape.comment || shape.summary || (header >= 0 && same_rows(core->grid, (guint)header, row)) ||
           (core->width > 1 && !shape.values && vt_grid_row(core->grid, row).count == 1);
}

void vt_layout_find_body(VtLayout *layout)
{
    const VtGrid *grid = layout->grid;
    g_auto(Core) core = find_core(grid);
    guint first = 0, end = vt_grid_rows(grid);
    while (first < end && !is_counts(shape_of(&core, first)))
        first++;
    while (end > first && !is_counts(shape_of(&core, end - 1)))
        end--;
    if (first == end)
        return;
    first = skip_preamble(&core, first, end - 1);
    /* A first row with a bad time would otherwise pass for the header. */
    if (first >= 2 && core.width > 1 && shape_of(&core, first - 1).values && !shape_of(&core, first - 1).summary &&
        shape_of(&core, first - 2).words == core.width && vt_names_time(vt_grid_text(grid, first - 2, core.first)))
        first--;
    layout->header = find_header(&core, first);
    for (guint row = 0; row < vt_grid_rows(grid); row++) {
        Shape shape = shape_of(&core, row);
        VtRow line = vt_grid_row(grid, row);
        gboolean inside = row >= first && row < end;
        /* The rule under a Markdown header is blank, but a row of NA among the counts is a generation. */
        if ((int)row == layout->header || !line.count || (shape.blank && !inside))
            continue;
        if (inside && !interrupts(&core, layout->header, row, shape)) {
            g_array_append_val(layout->rows, row);
            continue;
        }
        g_array_append_val(layout->left_out, row);
        if (!layout->title && row < first && line.count == 1 && !layout->turned)
            layout->title = line.cells[0].text + strspn(line.cells[0].text, "#%/ ");
    }
}
