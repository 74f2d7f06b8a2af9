/* Tells the formats apart by their content, since names lie: many an .xls is text. */
#include "base/file.h"
#include "table/package.h"

static gboolean begins_with(GBytes *bytes, const char *signature)
{
    gsize length = strlen(signature);
    return g_bytes_get_size(bytes) >= length && memcmp(g_bytes_get_data(bytes, NULL), signature, length) == 0;
}

static VtBook new_book(void)
{
    return (VtBook){.grids = g_ptr_array_new_with_free_func((GDestroyNotify)vt_grid_free)};
}

static GPtrArray *finish(VtBook *book, gboolean read, GError **error)
{
    if (read && (book->grids->len || vt_table_damaged(error)))
        return book->grids;
    g_ptr_array_unref(book->grids);
    return NULL;
}

static gboolean read_package(VtBook *book, GBytes *bytes, GError **error)
{
    g_autoptr(VtPackage) package = vt_package_open(bytes, error);
    return package && (vt_package_has(package, "content.xml") ? vt_ods_read : vt_xlsx_read)(book, package, error);
}

/* Blank lines at the end are no rows, and line breaks between quotes are too rare to matter. */
static gboolean has_too_many_lines(const char *text)
{
    guint lines = 0;
    for (; (text = strchr(text, '\n')) && lines <= VT_TABLE_MAX_ROWS; text++)
        lines += text[1] && text[1] != '\n';
    return lines > VT_TABLE_MAX_ROWS;
}

static gboolean ends_lines_with_crlf(GBytes *bytes)
{
    gsize size;
    const char *data = g_bytes_get_data(bytes, &size);
    /* In UTF-16, a zero lies between the two. */
    for (gsize i = 0; i < size; i++)
        if (data[i] == '\n' && (i < 2 || data[i - (data[i - 1] ? 1 : 2)] != '\r'))
            return FALSE;
    return size && memchr(data, '\n', size);
}

static gboolean read_text(VtBook *book, GBytes *bytes, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *text = vt_text_decode(bytes, &cause);
    if (!text) {
        g_set_error_literal(error, VT_TABLE_ERROR, VT_TABLE_ERROR_UNREADABLE, cause->message);
        return FALSE;
    }
    if (has_too_many_lines(text))
        return vt_table_too_long(error);
    /* DOS ends a file with Ctrl+Z. */
    g_strdelimit(text, "\x1A", '\n');
    vt_book_add_sheet(book, NULL, NULL);
    book->crlf = ends_lines_with_crlf(bytes);
    if (!vt_lists_read(book, text, &cause))
        return vt_text_read(book, text, error);
    if (!cause)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

GPtrArray *vt_grids_from_bytes(GBytes *bytes, GError **error)
{
    VtBook book = new_book();
    gboolean read = g_bytes_get_size(bytes) > VT_TABLE_MAX_BYTES ? vt_table_too_large(error)
                    : begins_with(bytes, "PK\3\4")               ? read_package(&book, bytes, error)
                    : begins_with(bytes, "\xD0\xCF\x11\xE0")     ? vt_xls_read(&book, bytes, error)
                                                                 : read_text(&book, bytes, error);
    return finish(&book, read, error);
}

GPtrArray *vt_grids_from_text(const char *text, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    return vt_grids_from_bytes(bytes, error);
}

GPtrArray *vt_grids_read(const char *path, GError **error)
{
    g_autoptr(GError) too_large = NULL;
    vt_table_too_large(&too_large);
    g_autoptr(GBytes) bytes = vt_file_read(path, VT_TABLE_MAX_BYTES, too_large->message, error);
    return bytes ? vt_grids_from_bytes(bytes, error) : NULL;
}
