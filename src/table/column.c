/* The numbers of one column. */
#include "table/grid-private.h"
#include "table/layout.h"

#include <glib/gi18n.h>
#include <math.h>

/* 987 beside 1.204 suggests that the point separates thousands. */
static gboolean points_may_group(const VtLayout *layout, const VtColumn *column)
{
    double least_whole = INFINITY, greatest_pointed = 0, value;
    for (guint i = 0; i < layout->rows->len; i++) {
        const VtCell *cell = vt_grid_cell(layout->grid, vt_layout_row(layout, i), column->index);
        if (!vt_cell_number(cell, VT_DECIMAL_POINT, &value) || value == 0)
            continue;
        if (cell->mark == VT_MARK_OPEN_POINT)
            greatest_pointed = fmax(greatest_pointed, fabs(value));
        else
            least_whole = fmin(least_whole, fabs(value));
    }
    return isfinite(least_whole) && least_whole > greatest_pointed &&
           least_whole * least_whole > 1000 * greatest_pointed;
}

VtDecimal vt_column_decimal(const VtLayout *layout, const VtColumn *column, VtDecimal chosen)
{
    VtDecimal decimal = chosen ? chosen : vt_marks_agree(column->marks);
    if (!decimal && !column->marks[VT_MARK_POINT])
        decimal = vt_grid_decimal(layout->grid);
    if (decimal || column->marks[VT_MARK_OPEN_COMMA] || !column->marks[VT_MARK_OPEN_POINT])
        return decimal;
    /* Semicolons are the sign of a country where a point may separate thousands. */
    return layout->grid->separator == ';' || points_may_group(layout, column) ? VT_DECIMAL_GUESS : VT_DECIMAL_POINT;
}

gboolean vt_column_number(const VtLayout *layout, const VtColumn *column, guint row, VtDecimal decimal, double *value,
                          GError **error)
{
    const VtCell *cell = vt_grid_cell(layout->grid, row, column->index);
    *value = NAN;
    if (cell->kind == VT_CELL_MISSING || vt_cell_number(cell, decimal, value))
        return TRUE;
    g_autofree char *text = vt_cell_excerpt(cell->text);
    if (cell->kind == VT_CELL_NUMBER)
        return vt_layout_blame(
            layout, row, column, error, VT_TABLE_ERROR_AMBIGUOUS,
            _("“%s” is ambiguous, since its mark may separate decimals or thousands. Say whether the "
              "decimal mark is a point or a comma."),
            text);
    if (*text == '=')
        return vt_layout_blame(
            layout, row, column, error, VT_TABLE_ERROR_CELL,
            _("“%s” is a formula with no saved value. Open the file in a spreadsheet and save it again."), text);
    return vt_layout_blame(layout, row, column, error, VT_TABLE_ERROR_CELL, _("“%s” is not a number."), text);
}
