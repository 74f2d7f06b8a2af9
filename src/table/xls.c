/* Excel 97–2003 workbooks, through FreeXL. Record layouts are those of Microsoft's [MS-XLS]. */
#include "base/number.h"
#include "table/grid-private.h"

#include <freexl.h>
#include <glib/gstdio.h>
#include <gsf/gsf.h>

enum {
    RECORD_FORMULA = 0x06,
    RECORD_SHEET = 0x85,
    RECORD_END = 0x0A,
    RECORD_SIZE = 0x200,
    RECORD_TEXT = 0x207,
    RECORD_START = 0x809
};
enum { LAST_ROW = 65535, LAST_COLUMN = 255 };

typedef struct {
    guint type, size;
    const guint8 *data;
} Record;

static guint read_word(const guint8 *bytes)
{
    return bytes[0] | (guint)bytes[1] << 8;
}

static gboolean next_record(GsfInput *stream, Record *record)
{
    guint8 head[4];
    if (!gsf_input_read(stream, sizeof head, head))
        return FALSE;
    *record = (Record){.type = read_word(head), .size = read_word(head + 2)};
    record->data = record->size ? gsf_input_read(stream, record->size, NULL) : NULL;
    return record->data || !record->size;
}

static GsfInput *open_stream(GBytes *bytes)
{
    GsfInput *input = gsf_input_memory_new(g_bytes_get_data(bytes, NULL), (gsf_off_t)g_bytes_get_size(bytes), FALSE);
    GsfInfile *container = gsf_infile_msole_new(input, NULL);
    g_object_unref(input);
    if (!container)
        return NULL;
    GsfInput *stream = gsf_infile_child_by_name(container, "Workbook");
    stream = stream ? stream : gsf_infile_child_by_name(container, "Book");
    g_object_unref(container);
    return stream;
}

/* Finds where the sheets begin. FreeXL allocates every cell that a sheet claims to have, so claims are checked first.
 */
static gboolean survey(GsfInput *stream, GArray *starts, GError **error)
{
    guint64 cells = 0;
    for (Record record; next_record(stream, &record);) {
        if (record.type == RECORD_SHEET && record.size >= 4) {
            guint32 start = GSF_LE_GET_GUINT32(record.data);
            g_array_append_val(starts, start);
        } else if (record.type == RECORD_SIZE && record.size >= 8) {
            gboolean wide = record.size >= 14;
            guint64 rows = wide ? GSF_LE_GET_GUINT32(record.data + 4) : read_word(record.data + 2);
            cells += rows * read_word(record.data + (wide ? 10 : 6));
        }
    }
    return cells <= VT_TABLE_MAX_CELLS || vt_table_too_full(error);
}

static char *formula_text(Record record)
{
    guint length = record.size >= 3 ? read_word(record.data) : 0;
    guint width = length && (record.data[2] & 1) ? 2 : 1;
    if (!length || 3 + length * width > record.size)
        return g_strdup("=");
    char *text = g_convert((const char *)record.data + 3, length * width, "UTF-8",
                           width == 2 ? "UTF-16LE" : "ISO-8859-1", NULL, NULL, NULL);
    return text ? text : g_strdup("=");
}

/* FreeXL skips formulas, which would leave their cells looking like missing counts. */
static gboolean read_formulas(VtBook *book, GsfInput *stream, guint32 start, GError **error)
{
    enum { RESULT_TEXT, RESULT_BOOLEAN, RESULT_ERROR };
    guint row = 0, column = 0, depth = 0;
    gboolean awaits_text = FALSE;
    if (gsf_input_seek(stream, start, G_SEEK_SET))
        return vt_table_damaged(error);
    for (Record record; next_record(stream, &record);) {
        char number[VT_NUMBER_SIZE];
        g_autofree char *string = record.type == RECORD_TEXT && awaits_text ? formula_text(record) : NULL;
        const char *text = string;
        depth += record.type == RECORD_START;
        if (!depth || (record.type == RECORD_END && !--depth))
            break;
        if (record.type == RECORD_FORMULA && record.size >= 14) {
            const guint8 *result = record.data + 6;
            gboolean is_number = read_word(result + 6) != 0xFFFF;
            row = read_word(record.data);
            column = MIN(read_word(record.data + 2), LAST_COLUMN);
            awaits_text = !is_number && *result == RESULT_TEXT;
            text = is_number                   ? vt_number_print(gsf_le_get_double(result), number)
                   : *result == RESULT_BOOLEAN ? (result[2] ? "TRUE" : "FALSE")
                   : *result == RESULT_ERROR   ? "#N/A"
                                               : NULL;
        }
        if (text && !vt_book_put(book, row, column, text, !string, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_cells(VtBook *book, const void *handle, GError **error)
{
    unsigned int rows = 0;
    unsigned short columns = 0;
    freexl_worksheet_dimensions(handle, &rows, &columns);
    for (guint row = 0; row < MIN(rows, LAST_ROW + 1); row++)
        for (unsigned short column = 0; column < columns; column++) {
            FreeXL_CellValue cell;
            char number[VT_NUMBER_SIZE];
            if (freexl_get_cell_value(handle, row, column, &cell) != FREEXL_OK || cell.type == FREEXL_CELL_NULL)
                continue;
            const char *text = cell.type == FREEXL_CELL_INT      ? vt_number_print(cell.value.int_value, number)
                               : cell.type == FREEXL_CELL_DOUBLE ? vt_number_print(cell.value.double_value, number)
                                                                 : cell.value.text_value;
            if (text && !vt_book_put(book, row, column, text, text == number, error))
                return FALSE;
        }
    return TRUE;
}

static gboolean read_sheets(VtBook *book, const void *handle, GsfInput *stream, GArray *starts, GError **error)
{
    unsigned int sheets = 0, password = 0;
    freexl_get_info(handle, FREEXL_BIFF_PASSWORD, &password);
    if (password == FREEXL_BIFF_OBFUSCATED || freexl_get_info(handle, FREEXL_BIFF_SHEET_COUNT, &sheets) != FREEXL_OK)
        return vt_table_damaged(error);
    for (guint sheet = 0; sheet < MIN(sheets, starts->len); sheet++) {
        const char *name = NULL;
        freexl_get_worksheet_name(handle, (unsigned short)sheet, &name);
        if (freexl_select_active_worksheet(handle, (unsigned short)sheet) != FREEXL_OK)
            return vt_table_damaged(error);
        if (!vt_book_add_sheet(book, name, error) || !read_cells(book, handle, error) ||
            !read_formulas(book, stream, g_array_index(starts, guint32, sheet), error))
            return FALSE;
    }
    return TRUE;
}

gboolean vt_xls_read(VtBook *book, GBytes *bytes, GError **error)
{
    GsfInput *stream = open_stream(bytes);
    g_autoptr(GObject) owner = (GObject *)stream;
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(guint32));
    if (!owner)
        return vt_table_damaged(error);
    if (!survey(stream, starts, error))
        return FALSE;

    /* FreeXL reads only from a named file, and the bytes may have come from a pipe. */
    g_autofree char *path = NULL;
    int file = g_file_open_tmp("voltine-XXXXXX.xls", &path, error);
    if (file < 0)
        return FALSE;
    g_close(file, NULL);
    const void *handle = NULL;
    gboolean read = g_file_set_contents_full(path, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes),
                                             G_FILE_SET_CONTENTS_NONE, 0600, error) &&
                    (freexl_open(path, &handle) == FREEXL_OK || vt_table_damaged(error)) &&
                    read_sheets(book, handle, stream, starts, error);
    if (handle)
        freexl_close(handle);
    (void)g_remove(path);
    return read;
}
