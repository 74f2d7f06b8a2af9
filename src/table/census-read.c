/* From a sheet and the user's choices to a census. */
#include "table/grid-private.h"
#include "table/times.h"

#include <glib/gi18n.h>

/* Beyond this many, what is left out is counted and not quoted. */
enum { MOST_NOTES = 10 };

/* Counts with a unit in every cell, such as “5 kg”, make no plausible column. The first of them is the one to show. */
static void explain_no_counts(const VtLayout *layout, GError **error)
{
    for (guint i = 0; i < layout->columns->len; i++) {
        const VtColumn *column = vt_layout_column(layout, i);
        double value;
        if ((int)i != layout->time && column->others &&
            !vt_column_number(layout, column, vt_layout_row(layout, 0), VT_DECIMAL_POINT, &value, error))
            return;
    }
    g_set_error_literal(error, VT_TABLE_ERROR, VT_TABLE_ERROR_UNREADABLE, _("The table has times, but no counts."));
}

static GArray *choose_series(const VtLayout *layout, const VtReading *reading, GError **error)
{
    g_autoptr(GArray) chosen = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; reading->columns && reading->columns[i]; i++) {
        int column = vt_layout_find_column(layout, reading->columns[i], error);
        if (column < 0)
            return NULL;
        g_array_append_val(chosen, column);
    }
    if (chosen->len)
        return g_steal_pointer(&chosen);
    for (guint i = 0; i < layout->columns->len; i++)
        if (vt_layout_column(layout, i)->plausible)
            g_array_append_val(chosen, i);
    g_autofree char *list = vt_layout_list_columns(layout);
    if (!chosen->len)
        explain_no_counts(layout, error);
    else if (reading->wanted && chosen->len > reading->wanted)
        g_set_error(error, VT_TABLE_ERROR, VT_TABLE_ERROR_AMBIGUOUS,
                    _("Several columns could hold the counts. Choose among %s."), list);
    else
        return g_steal_pointer(&chosen);
    return NULL;
}

static void note(GPtrArray *notes, char *sentence)
{
    if (notes)
        g_ptr_array_add(notes, sentence);
    else
        g_free(sentence);
}

/* In a lone column, an empty row cannot be told from an empty cell. It is a missing count, since bridging a gap would
 * falsify the fit, unless the whole list is double-spaced. */
static GArray *number_rows(const VtLayout *layout, gboolean pairs, GPtrArray *notes)
{
    GArray *moments = g_array_sized_new(FALSE, FALSE, sizeof(VtMoment), layout->rows->len);
    gboolean gaps_count = FALSE;
    guint filled = 0;
    for (guint i = 0; i < layout->columns->len; i++) {
        const VtColumn *column = vt_layout_column(layout, i);
        filled += column->numbers || column->dates || column->others;
    }
    for (guint i = 1; !pairs && filled == 1 && i < layout->rows->len; i++)
        gaps_count |= vt_layout_row(layout, i) == vt_layout_row(layout, i - 1) + 1;
    guint gaps = 0;
    for (guint i = 0; i < layout->rows->len; i++) {
        VtMoment at = {.row = vt_layout_row(layout, i)};
        for (guint row = i ? vt_layout_row(layout, i - 1) + 1 : at.row; gaps_count && row < at.row; row++)
            gaps += vt_grid_row(layout->grid, row).count == 0;
        at.generation = i + gaps;
        g_array_append_val(moments, at);
    }
    if (gaps)
        note(notes, g_strdup_printf(ngettext("%u empty cell in the list is taken as a missing count.",
                                             "%u empty cells in the list are taken as missing counts.", gaps),
                                    gaps));
    return moments;
}

static void note_rows(const VtLayout *layout, GPtrArray *notes)
{
    const guint *rows = (const guint *)(gpointer)layout->left_out->data;
    guint count = layout->left_out->len, i = 0;
    for (guint told = 0, last; i < count && told < MOST_NOTES; told++, i = last + 1) {
        for (last = i; !layout->turned && last + 1 < count && rows[last + 1] == rows[last] + 1;)
            last++;
        g_autofree char *text = vt_cell_excerpt(vt_grid_row(layout->grid, rows[i]).cells[0].text);
        note(notes,
             layout->turned ? g_strdup_printf(_("Column %s (“%s”) is left out."), vt_column_letters(rows[i]).text, text)
             : last == i ? g_strdup_printf(_("Row %u (“%s”) is left out."), rows[i] + 1, text)
                         : g_strdup_printf(_("Rows %u (“%s”) to %u are left out."), rows[i] + 1, text, rows[last] + 1));
    }
    if (i < count)
        note(notes, g_strdup_printf(ngettext("%u more line is left out.", "%u more lines are left out.", count - i),
                                    count - i));
}

static void note_choices(GPtrArray *grids, const VtLayout *layout, const VtReading *reading, GPtrArray *notes)
{
    guint filled = 0;
    for (guint i = 0; i < grids->len; i++)
        filled += vt_grid_rows(grids->pdata[i]) > 0;
    if (filled > 1 && !reading->sheet && !reading->sheet_number)
        note(notes, g_strdup_printf(_("Of the file’s sheets, only “%s” is read."), vt_grid_name(layout->grid)));
    const VtColumn *time = layout->time >= 0 ? vt_layout_column(layout, (guint)layout->time) : NULL;
    g_autofree char *time_name = vt_cell_excerpt(time ? time->name : "");
    if (time && time->has_heading && !time->dates && !reading->time && !reading->pairs && !vt_names_time(time->name))
        note(notes, g_strdup_printf(_("“%s” is taken as the time."), time_name));
    if (layout->grid->comma_guessed && layout->grid->separator == ',')
        note(notes,
             g_strdup(_("Each line is read as a time and a count. If it is one number, write it with no comma.")));
    else if (layout->grid->comma_guessed)
        note(notes,
             g_strdup(_("Each line is read as one number with a comma in it. If these are two columns, give them "
                        "a header.")));
    note_rows(layout, notes);
    for (guint i = 0, told = 0; !reading->columns && i < layout->columns->len && told < MOST_NOTES; i++) {
        const VtColumn *column = vt_layout_column(layout, i);
        if (column->plausible || (int)i == layout->time)
            continue;
        g_autofree char *name = vt_cell_excerpt(column->name);
        note(notes, g_strdup_printf(_("“%s” is left out, since it does not hold counts."), name));
        told++;
    }
}

/* A count that spills into a column with no heading is the mark of an unquoted comma, as in 2001,4,86. */
static gboolean check_spills(const VtLayout *layout, GError **error)
{
    if (layout->header < 0 || layout->turned || layout->grid->separator != ',')
        return TRUE;
    VtRow header = vt_grid_row(layout->grid, (guint)layout->header);
    const VtColumn *last = NULL;
    for (guint i = 0; i < layout->columns->len; i++)
        last = vt_layout_column(layout, i)->has_heading ? vt_layout_column(layout, i) : last;
    for (guint i = 0; last && header.count > 1 && i < layout->rows->len; i++) {
        guint row = vt_layout_row(layout, i);
        const VtCell *left = vt_grid_cell(layout->grid, row, last->index),
                     *right = vt_grid_cell(layout->grid, row, last->index + 1);
        if (left->kind == VT_CELL_NUMBER && left->mark == VT_MARK_ANY && right->kind == VT_CELL_NUMBER)
            return vt_layout_blame(
                layout, row, last, error, VT_TABLE_ERROR_AMBIGUOUS,
                _("“%s,%s” may be one number or two. Put it in quotes, or give the last column a heading."), left->text,
                right->text);
    }
    return TRUE;
}

static VtCensus *assemble(const VtLayout *layout, const VtReading *reading, GArray *series, GArray *moments,
                          GError **error)
{
    gsize rows = moments->len;
    if (rows * series->len > VT_TABLE_MAX_CELLS) {
        vt_table_too_full(error);
        return NULL;
    }
    const VtColumn *time = layout->time >= 0 ? vt_layout_column(layout, (guint)layout->time) : NULL;
    g_autofree guint *generations = g_new(guint, rows), *source_rows = g_new(guint, rows);
    g_autofree const char **labels = g_new(const char *, rows), **names = g_new(const char *, series->len);
    for (guint i = 0; i < rows; i++) {
        VtMoment at = g_array_index(moments, VtMoment, i);
        generations[i] = at.generation;
        source_rows[i] = at.row + 1;
        labels[i] = time ? vt_grid_text(layout->grid, at.row, time->index) : NULL;
    }
    g_autofree double *numbers = g_new(double, rows * series->len + 1);
    g_autofree const double **values = g_new(const double *, series->len);
    for (guint s = 0; s < series->len; s++) {
        const VtColumn *column = vt_layout_column(layout, g_array_index(series, guint, s));
        VtDecimal decimal = vt_column_decimal(layout, column, reading->decimal);
        names[s] = column->name;
        values[s] = numbers + s * rows;
        for (guint i = 0; i < rows; i++)
            if (!vt_column_number(layout, column, source_rows[i] - 1, decimal, &numbers[s * rows + i], error))
                return NULL;
    }
    return vt_census_new(&(VtCensusParts){.title = layout->title && *layout->title ? layout->title : reading->title,
                                          .time_name = time && time->has_heading ? time->name : NULL,
                                          .rows = moments->len,
                                          .series = series->len,
                                          .names = names,
                                          .values = values,
                                          .generations = generations,
                                          .labels = time ? labels : NULL,
                                          .source_rows = source_rows});
}

VtCensus *vt_census_read(GPtrArray *grids, const VtReading *reading, GPtrArray *notes, GError **error)
{
    static const VtReading nothing_chosen;
    reading = reading ? reading : &nothing_chosen;
    g_autoptr(VtLayout) layout = vt_layout_find(grids, reading, error);
    if (!layout || !check_spills(layout, error))
        return NULL;
    g_autoptr(GArray) series = choose_series(layout, reading, error);
    if (!series)
        return NULL;
    note_choices(grids, layout, reading, notes);
    g_autoptr(GArray) moments = layout->time < 0 || reading->pairs ? number_rows(layout, reading->pairs, notes)
                                                                   : vt_times_read(layout, reading, error);
    return moments ? assemble(layout, reading, series, moments, error) : NULL;
}
