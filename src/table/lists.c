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

/* Returns the end of the list, or NULL if it is not a plain one. Without a book, it only looks. */
static const char *read_items(VtBook *book, const char *at, guint row, guint column, GError **error)
{
    guint depth = 1, lists = 0;
    /* With semicolons between the items, commas are decimal. */
    const char *separators = at[strcspn(at, ";])}")] == ';' ? BLANKS ";'\"[](){}" : BLANKS ",'\"[](){}";
    while (depth && *at) {
        gsize length = strcspn(at, separators);
        if (!length) {
            lists += *at == '[';
            depth += strchr("[({", *at) != NULL;
            depth -= strchr("])}", *at) != NULL;
            at++;
            continue;
        }
        /* np.float64(2.5) and dtype=int are wrapping. */
        gboolean is_item = at[length] != '(' && !g_str_has_prefix(at, "dtype=");
        if (book && is_item && !put_item(book, row++, column, at, length, error))
            return NULL;
        at += length;
    }
    return depth || lists > 1 ? NULL : at;
}

static gboolean read_lists(VtBook *book, const char *at, GError **error)
{
    for (guint column = 0; *at; column++) {
        const char *name = at, *name_end;
        at = open_list(at, &name_end);
        if (at && book && !put_item(book, 0, column, name, (gsize)(name_end - name), error))
            return FALSE;
        at = at ? read_items(book, at, name_end > name, column, error) : NULL;
        if (!at)
            return FALSE;
        at = skip_comments(at);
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
    text = skip_comments(text);
    if (g_str_has_prefix(text, "[1] "))
        read_printed(book, text, error);
    else if (*text && read_lists(NULL, text, NULL))
        read_lists(book, text, error);
    else
        return FALSE;
    return TRUE;
}
