#include "analysis/contour.h"

typedef struct {
    const guint8 *inside;
    int columns, rows;
} Grid;

/* Counterclockwise. */
static const int DIRECTIONS[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

static int node_at(const Grid *grid, int column, int row)
{
    return column < 0 || row < 0 || column >= grid->columns || row >= grid->rows ? -1 : row * grid->columns + column;
}

static gboolean holds(const Grid *grid, int column, int row)
{
    int node = node_at(grid, column, row);
    return node >= 0 && grid->inside[node];
}

/* Walks with the set on the left, from a node and the side on which it faces out, until it is back. */
static void walk(const Grid *grid, int column, int row, guint side, guint8 *seen, GArray *cuts)
{
    for (int node = node_at(grid, column, row); !(seen[node] & 1U << side); node = node_at(grid, column, row)) {
        seen[node] |= (guint8)(1U << side);
        const int *out = DIRECTIONS[side], *ahead = DIRECTIONS[(side + 1) % 4];
        g_array_append_vals(
            cuts, &(VtCut){.inner = (guint)node, .outer = node_at(grid, column + out[0], row + out[1]), .last = FALSE},
            1);
        if (holds(grid, column + ahead[0] + out[0], row + ahead[1] + out[1])) {
            column += ahead[0] + out[0];
            row += ahead[1] + out[1];
            side = (side + 3) % 4;
        } else if (holds(grid, column + ahead[0], row + ahead[1])) {
            column += ahead[0];
            row += ahead[1];
        } else {
            side = (side + 1) % 4;
        }
    }
    g_array_index(cuts, VtCut, cuts->len - 1).last = TRUE;
}

GArray *vt_contour_trace(const guint8 *inside, guint columns, guint rows)
{
    Grid grid = {.inside = inside, .columns = (int)columns, .rows = (int)rows};
    GArray *cuts = g_array_new(FALSE, FALSE, sizeof(VtCut));
    g_autofree guint8 *seen = g_new0(guint8, (gsize)columns * rows);
    for (int row = 0; row < grid.rows; row++)
        for (int column = 0; column < grid.columns; column++)
            if (holds(&grid, column, row) && !holds(&grid, column - 1, row) &&
                !(seen[node_at(&grid, column, row)] & 1U << 2))
                walk(&grid, column, row, 2, seen, cuts);
    return cuts;
}
