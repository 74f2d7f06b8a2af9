/* Lists as programs write them: [1, 2], counts <- c(1, 2), np.array([1., 2.]), or R's printed [1] 1 2. */
#include "table/grid-private.h"

#define BLANKS " \t\n"

static const char *skip_name(const char *at)
{
    if (!g_unichar_isalpha(g_utf8_get_char(at)))
        return at;
    while (g_unichar_isalnum(g_utf8_get_char(at)) || *at == '_' || *at == '.')
        at = g_utf8_next_char(at);
    return at;
}

static const char *skip_comments(const char *at)
{
    for (at += strspn(at, BLANKS ";"); *at == '#'; at += strspn(at, BLANKS ";"))
        at += strcspn(at, "\n");
    return at;
}

/* Where the list's name ends, and where its items begin. NULL if no list begins here. */
static const char *open_list(const char *at, const char **name_end)
{
    *name_end = skip_name(at);
    const char *sign = *name_end + strspn(*name_end, " ");
    if (*sign == '=' || g_str_has_prefix(sign, "<-"))
        at = sign + strspn(sign, "=<- ");
    else
        *name_end = at;
    at = skip_name(at);
    return *at && strchr("[({", *at) ? at + 1 : NULL;
}

static gboolean put_item(VtBook *book, guint row, guint column, const char *start, gsize length, GError **error)
{
    /* R marks its integers with an L. */
    length -= length > 1 && start[length - 1] == 'L' && g_ascii_isdigit(start[length - 2]);
    g_autofree char *item = g_strndup(start, length);
    const char *text = g_str_equal(item, "np.nan") || g_str_has_prefix(item, "NA_") ? "NA" : item;
    return vt_book_put(book, row, column, text, !strchr(text, ','), error);
}

typedef struct {
    VtBook *book; /* or NULL, only to look */
    guint row, column;
    gboolean nested; /* a list of lists, each of which is a row */
} Cursor;

/* Returns the end of the list, or NULL if it has none. */
static const char *read_items(Cursor *cursor, const char *at, GError **error)
{
    guint depth = 1, items = 0;
    /* With semicolons between the items, commas are decimal. */
    const char *separators = at[strcspn(at, ";])}")] == ';' ? BLANKS ";'\"[](){}" : BLANKS ",'\"[](){}";
    for (gsize length; depth && *at; at += MAX(length, 1)) {
        length = strcspn(at, separators);
        if (!length && strchr("[({", *at)) {
            depth++;
            if (items) {
                cursor->nested = TRUE;
                cursor->row++;
                cursor->column = 0;
            }
        } else if (!length) {
            depth -= strchr("])}", *at) != NULL;
        } else if (at[length] == '(') {
            /* np.float64(2.5) is only wrapping. */
            depth++;
            length++;
        } else if (!g_str_has_prefix(at, "dtype=")) {
            if (cursor->book && !put_item(cursor->book, cursor->row, cursor->column, at, length, error))
                return NULL;
            items++;
            ++*(cursor->nested ? &cursor->column : &cursor->row);
        }
    }
    return depth ? NULL : at;
}

/* Each list is a column under its name, except that a list of lists is the whole table. */
static gboolean read_lists(Cursor *cursor, const char *at, GError **error)
{
    for (guint column = 0; *at; column++) {
        const char *name = at, *name_end;
        at = open_list(at, &name_end);
        cursor->row = name_end > name && !cursor->nested;
        cursor->column = column;
        if (at && cursor->book && cursor->row &&
            !put_item(cursor->book, 0, column, name, (gsize)(name_end - name), error))
            return FALSE;
        at = at ? read_items(cursor, at, error) : NULL;
        if (!at)
            return FALSE;
        at = skip_comments(at);
        if (cursor->nested && (column || *at))
            return FALSE;
    }
    return TRUE;
}

/* R begins each line with the index of its first item. */
static void read_printed(VtBook *book, const char *at, GError **error)
{
    for (guint row = 0; *at; at += strspn(at, BLANKS)) {
        gsize length = strcspn(at, BLANKS);
        if (*at != '[' && !put_item(book, row++, 0, at, length, error))
            return;
        at += length;
    }
}

gboolean vt_lists_read(VtBook *book, const char *text, GError **error)
{
    Cursor look = {0};
    text = skip_comments(text);
    if (g_str_has_prefix(text, "[1] "))
        read_printed(book, text, error);
    else if (*text && read_lists(&look, text, NULL))
        read_lists(&(Cursor){.book = book, .nested = look.nested}, text, error);
    else
        return FALSE;
    return TRUE;
}
