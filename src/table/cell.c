#include "table/cell.h"

#include "base/number.h"
#include "table/date.h"

#include <math.h>

/* Room for every digit of the largest double, written in full. */
enum { LONGEST_NUMBER = 400, LONGEST_EXCERPT = 40 };

static gboolean separates_thousands(gunichar c, char decimal)
{
    return c == (decimal == '.' ? ',' : '.') || c == '\'' || c == 0x2019 || (c && vt_unichar_is_blank(c));
}

static const char *copy_digits(const char *at, char **out)
{
    while (g_ascii_isdigit(*at))
        *(*out)++ = *at++;
    return at;
}

static const char *copy_sign(const char *at, char **out)
{
    if (!vt_unichar_is_minus(g_utf8_get_char(at)))
        return at + (*at == '+');
    *(*out)++ = '-';
    return g_utf8_next_char(at);
}

static gboolean parse(const char *text, char decimal, double *value)
{
    char plain[LONGEST_NUMBER + 1], *out = plain;
    if (strnlen(text, LONGEST_NUMBER) == LONGEST_NUMBER)
        return FALSE;
    /* An apostrophe is how a spreadsheet's user keeps a number as text. */
    const char *start = copy_sign(text + (*text == '\''), &out), *at = copy_digits(start, &out);
    gboolean has_digits = at > start;
    if (has_digits && at - start <= 3 && *start != '0')
        for (gunichar first = g_utf8_get_char(at);
             separates_thousands(first, decimal) && g_utf8_get_char(at) == first;) {
            const char *group = g_utf8_next_char(at);
            at = copy_digits(group, &out);
            if (at - group != 3)
                return FALSE;
        }
    if (*at == decimal) {
        *out++ = '.';
        has_digits |= g_ascii_isdigit(at[1]);
        at = copy_digits(at + 1, &out);
    }
    if (*at == 'e' || *at == 'E') {
        *out++ = 'e';
        at = copy_sign(at + 1, &out);
        has_digits &= g_ascii_isdigit(*at);
        at = copy_digits(at, &out);
    }
    *out = '\0';
    if (*at || !has_digits)
        return FALSE;
    *value = g_ascii_strtod(plain, NULL);
    return isfinite(*value);
}

static gboolean is_missing(const char *text)
{
    static const char *const words[] = {"na",   "n/a",  "n.a.",    "nan",      "nd",      "n.d.", "n/d",  "<na>",
                                        "null", "none", "missing", "manquant", "no data", "?",    ".",    "..",
                                        "...",  "…",    "–",       "—",        "−",       "\\N",  "#n/a", "#nv"};
    if (text[strspn(text, "-:")] == '\0' || g_str_has_prefix(text, "Err:"))
        return TRUE;
    for (guint i = 0; i < G_N_ELEMENTS(words); i++)
        if (g_ascii_strcasecmp(text, words[i]) == 0)
            return TRUE;
    /* #DIV/0!, #NAME? and their translations. */
    return text[0] == '#' && g_ascii_isupper(text[1]) && !strchr(text, ' ') && strchr("!?", text[strlen(text) - 1]);
}

VtCell vt_cell_classify(const char *text)
{
    double with_point = 0, with_comma = 0;
    gboolean point = parse(text, '.', &with_point);
    if (point && !strpbrk(text, ".,"))
        return (VtCell){.text = text, .kind = VT_CELL_NUMBER, .mark = VT_MARK_ANY};
    gboolean comma = parse(text, ',', &with_comma);
    if (point && comma)
        return (VtCell){
            .text = text, .kind = VT_CELL_NUMBER, .mark = strchr(text, '.') ? VT_MARK_OPEN_POINT : VT_MARK_OPEN_COMMA};
    if (point || comma)
        return (VtCell){.text = text, .kind = VT_CELL_NUMBER, .mark = point ? VT_MARK_POINT : VT_MARK_COMMA};
    if (is_missing(text))
        return (VtCell){.text = text, .kind = VT_CELL_MISSING};
    VtDate date;
    if (vt_date_parse(text, &date))
        return (VtCell){.text = text, .kind = VT_CELL_DATE};
    gboolean slip = g_ascii_isdigit(text[strspn(text, "<>~-+.")]) && !strchr(text, ' ');
    return (VtCell){.text = text, .kind = slip ? VT_CELL_SLIP : VT_CELL_WORDS};
}

gboolean vt_cell_number(const VtCell *cell, VtDecimal decimal, double *value)
{
    gboolean open = cell->mark == VT_MARK_OPEN_POINT || cell->mark == VT_MARK_OPEN_COMMA;
    if (cell->kind != VT_CELL_NUMBER || (open && decimal == VT_DECIMAL_GUESS))
        return FALSE;
    return parse(cell->text, (open ? decimal == VT_DECIMAL_COMMA : cell->mark == VT_MARK_COMMA) ? ',' : '.', value);
}

VtDecimal vt_marks_agree(const guint counts[VT_MARKS])
{
    if (!counts[VT_MARK_POINT] == !counts[VT_MARK_COMMA])
        return VT_DECIMAL_GUESS;
    return counts[VT_MARK_POINT] ? VT_DECIMAL_POINT : VT_DECIMAL_COMMA;
}

char *vt_cell_excerpt(const char *text)
{
    GString *excerpt = g_string_new(NULL);
    for (guint i = 0; *text && i < LONGEST_EXCERPT; i++, text = g_utf8_next_char(text))
        g_string_append_unichar(excerpt, g_unichar_iscntrl(g_utf8_get_char(text)) ? ' ' : g_utf8_get_char(text));
    return g_string_free(g_string_append(excerpt, *text ? "…" : ""), FALSE);
}

gboolean vt_cell_begins_with(const char *text, const char *words)
{
    char word[16];
    gsize length = 0;
    for (; g_unichar_isalpha(g_utf8_get_char(text)); text = g_utf8_next_char(text)) {
        gunichar base = 0;
        g_unichar_fully_decompose(g_unichar_tolower(g_utf8_get_char(text)), FALSE, &base, 1);
        if (base > 127 || length == sizeof word)
            return FALSE;
        word[length++] = (char)base;
    }
    for (gsize size; length && *words; words += size + (words[size] == ' ')) {
        size = strcspn(words, " ");
        if (size == length && memcmp(words, word, length) == 0)
            return TRUE;
    }
    return FALSE;
}
