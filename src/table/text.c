/* Delimited text. libcsv splits the fields; this finds out what separates them. */
#include "table/date.h"
#include "table/grid-private.h"

#include <csv.h>
#include <glib/gi18n.h>
#include <math.h>

/* Enough lines to get past any preamble, and few enough to try each separator on them. */
enum { SAMPLE_LINES = 400, SAMPLE_BYTES = 1 << 18 };
/* A control character, which splits nothing. */
enum { NO_SEPARATOR = 0x1F };

typedef struct {
    VtBook *book;
    char separator;
    guint row, column;
    gboolean row_is_open;
    GError *error;
} Splitter;

static char *with_crlf(const char *text)
{
    GString *restored = g_string_new(NULL);
    for (; *text; text++)
        g_string_append_c(g_string_append(restored, *text == '\n' ? "\r" : ""), *text);
    return g_string_free(restored, FALSE);
}

static void on_field(void *field, size_t size, void *data)
{
    Splitter *splitter = data;
    g_autofree char *restored = size && splitter->book->crlf && memchr(field, '\n', size) ? with_crlf(field) : NULL;
    field = restored ? restored : field;
    if (!splitter->error && (size || splitter->separator != ' '))
        vt_book_put(splitter->book, splitter->row, splitter->column++, size ? field : "", FALSE, &splitter->error);
}

static void on_row(int terminator, void *data)
{
    Splitter *splitter = data;
    splitter->row++;
    splitter->column = 0;
    splitter->row_is_open = FALSE;
}

static const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

/* A spreadsheet's #N/A or #DIV/0! is not a comment. */
static gboolean is_comment(const char *line)
{
    if (*line != '#')
        return g_str_has_prefix(line, "//") || g_str_has_prefix(line, "% ");
    g_autofree char *word = g_strndup(line, strcspn(line, ",;| \t\n"));
    return vt_cell_classify(word).kind != VT_CELL_MISSING;
}

static guint count_fields(const char *line, char separator)
{
    guint count = 1;
    gboolean quoted = FALSE;
    for (line += strspn(line, " "); *line && *line != '\n'; line++) {
        quoted ^= *line == '"';
        count += !quoted && *line == separator && (separator != ' ' || !strchr(" \n", line[1]));
    }
    return count;
}

/* NumPy and gnuplot write the header as a comment. */
static gboolean is_commented_header(const char *line, char separator)
{
    const char *next = next_line(line);
    guint fields = count_fields(line + 1, separator);
    return *line == '#' && g_ascii_isdigit(next[strspn(next, " ")]) && fields > 1 &&
           fields == count_fields(next, separator);
}

/* Reads the lines that begin before `end`. */
static gboolean split(VtBook *book, const char *text, const char *end, char separator, GError **error)
{
    Splitter splitter = {.book = book, .separator = separator};
    struct csv_parser parser;
    gboolean began = FALSE;
    csv_init(&parser, CSV_APPEND_NULL | CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)separator);
    /* The buffer grows by this much at a time, which by default makes a long field quadratic. */
    csv_set_blk_size(&parser, 128 + (size_t)(end - text) / 16);
    for (const char *line = text, *next; line < end && !splitter.error; line = next) {
        next = next_line(line);
        if (!splitter.row_is_open && is_comment(line)) {
            if (began || !is_commented_header(line, separator)) {
                g_autofree char *comment = g_strndup(line, (gsize)(next - line));
                vt_book_put(book, splitter.row++, 0, comment, FALSE, &splitter.error);
                continue;
            }
            line++;
        }
        began |= g_ascii_isdigit(*line);
        splitter.row_is_open = TRUE;
        csv_parse(&parser, line, (size_t)(next - line), on_field, on_row, &splitter);
        if (next[-1] != '\n')
            csv_parse(&parser, "\n", 1, on_field, on_row, &splitter);
    }
    csv_free(&parser);
    if (splitter.row_is_open && !splitter.error)
        g_set_error(&splitter.error, VT_TABLE_ERROR, VT_TABLE_ERROR_CELL,
                    _("A quotation mark in row %u, column %s is never closed."), splitter.row + 1,
                    vt_column_letters(splitter.column).text);
    if (splitter.error)
        g_propagate_error(error, splitter.error);
    return !splitter.error;
}

/* What the start of a text looks like when it is split at one separator. */
typedef struct {
    guint filled, divided; /* rows with anything in them, and those with a separator */
    guint with_values;     /* divided rows that hold a value */
    guint led, values;     /* divided rows that begin with a value, and the values in divided rows */
    guint whole;           /* rows that are one value */
    guint slips;           /* cells that are nearly numbers */
    gboolean has_header;   /* a divided row of words, as wide as the values just below it */
    gboolean has_heading;  /* any row of words above the values */
    gboolean first_counts; /* the first cells mostly go up or down in equal steps, or are years */
    gboolean has_years;
} Trial;

static Trial try_separator(const char *text, const char *end, char separator)
{
    g_autoptr(VtGrid) grid = vt_grid_new(NULL);
    VtBook book = {.grid = grid};
    Trial trial = {0};
    guint words_above = 0, steady = 0, years = 0, changes = 0, rows = 0;
    double previous = 0, step = 0;
    split(&book, text, end, separator, NULL);
    for (guint r = 0; r < vt_grid_rows(grid); r++) {
        VtRow row = vt_grid_row(grid, r);
        if (!row.count || is_comment(row.cells[0].text))
            continue;
        guint values = 0, width = row.cells[row.count - 1].column + 1;
        for (guint i = 0; i < row.count; i++) {
            values += row.cells[i].kind == VT_CELL_NUMBER || row.cells[i].kind == VT_CELL_DATE;
            trial.slips += row.cells[i].kind == VT_CELL_SLIP;
        }
        trial.filled++;
        trial.whole += width == 1 && values;
        if (values && !rows++) {
            trial.has_header = width > 1 && words_above == width;
            trial.has_heading = words_above > 0;
        }
        words_above = width;
        if (width == 1)
            continue;
        trial.divided++;
        trial.with_values += values > 0;
        trial.values += values;
        trial.led += row.cells[0].kind == VT_CELL_NUMBER || row.cells[0].kind == VT_CELL_DATE;
        double first;
        if (vt_cell_number(&row.cells[0], VT_DECIMAL_POINT, &first)) {
            steady += trial.led > 2 && first - previous == step && step != 0;
            years += vt_date_may_be_year(first) ? 1 : 0;
            changes += trial.led > 1 && fabs(first - previous) == 1;
            step = first - previous;
            previous = first;
        }
    }
    trial.has_years = years == trial.led && changes;
    trial.first_counts = trial.has_years || (trial.led > 2 && 2 * steady >= trial.led - 2);
    return trial;
}

/* Whether lines such as 4,86 or 1 234 are better read as one number each than as two. */
static gboolean is_one_column(const Trial *undivided, const Trial *divided, char separator)
{
    if (undivided->whole < 2 || undivided->whole < divided->led)
        return FALSE;
    if (divided->has_header && separator == ',')
        return FALSE;
    return divided->whole > 0 || !divided->first_counts;
}

static char find_separator(const char *text, gboolean *comma_guessed)
{
    const char *end = text;
    for (guint lines = 0; *end && lines < SAMPLE_LINES && end - text < SAMPLE_BYTES; end = next_line(end))
        lines += !is_comment(end) && *end != '\n';
    Trial comma = try_separator(text, end, ','), space = try_separator(text, end, ' ');
    /* These never occur inside a number, so it is enough that they split most of the rows that have any. */
    for (const char *separator = "\t;|"; *separator; separator++) {
        Trial trial = try_separator(text, end, *separator);
        if (2 * trial.divided > trial.filled ||
            (trial.with_values && 2 * (trial.with_values + trial.whole) >= MAX(comma.with_values, space.with_values)))
            return *separator;
    }
    Trial none = try_separator(text, end, NO_SEPARATOR);
    gboolean spaces =
        !comma.has_header && (space.led != comma.led ? space.led > comma.led : space.values > comma.values);
    *comma_guessed =
        !spaces && comma.led > 1 && none.whole == comma.led && !comma.whole && !comma.has_heading && !comma.has_years;
    if (is_one_column(&none, spaces ? &space : &comma, spaces ? ' ' : ','))
        return NO_SEPARATOR;
    return spaces ? ' ' : ',';
}

static gboolean has_value(VtRow row)
{
    for (guint i = 0; i < row.count; i++)
        if (vt_cell_is_value(&row.cells[i]))
            return TRUE;
    return FALSE;
}

/* Spaces also divide the words of a heading, and R writes none above its row numbers. */
static void mend_header(VtGrid *grid)
{
    guint first = 0;
    while (first < vt_grid_rows(grid) && !has_value(vt_grid_row(grid, first)))
        first++;
    VtRow header = first ? vt_grid_row(grid, first - 1) : (VtRow){0};
    guint width = vt_grid_row(grid, first).count;
    if (!header.count || !width || is_comment(header.cells[0].text))
        return;
    if (header.count + 1 == width && header.cells[header.count - 1].column + 1 == header.count && width > 2 &&
        g_str_equal(vt_grid_text(grid, first, 0), "1") && g_str_equal(vt_grid_text(grid, first + 1, 0), "2")) {
        for (guint i = 0; i < header.count; i++)
            header.cells[i].column++;
    } else if (grid->separator == ' ' && header.count > width) {
        g_autoptr(GString) last = g_string_new(NULL);
        for (guint i = width - 1; i < header.count; i++)
            g_string_append_printf(last, " %s", header.cells[i].text);
        g_array_index(grid->rows, VtRow, first - 1).count = width;
        vt_grid_set(grid, first - 1, header.cells[width - 1].column, last->str);
    }
}

gboolean vt_text_read(VtBook *book, const char *text, GError **error)
{
    /* Excel's way to name the separator. */
    gboolean named = g_str_has_prefix(text, "sep=") && text[4] && strchr(",;|\t ", text[4]) && text[5] == '\n';
    book->grid->separator = (char)(named ? text[4] : find_separator(text, &book->grid->comma_guessed));
    text += named ? strlen("sep=;") : 0;
    if (!split(book, text, text + strlen(text), book->grid->separator, error))
        return FALSE;
    mend_header(book->grid);
    return TRUE;
}
