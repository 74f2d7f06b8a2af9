#include "model/syntax/lexer.h"

#include "base/number.h"
#include "model/name.h"
#include "model/syntax/syntax.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
    VtToken token;
    gboolean commas_separate;
} Bracket;

typedef struct {
    const char *at;
    VtPlace place;
    gboolean spaced;
    GArray *tokens;
    GStringChunk *strings;
    Bracket brackets[VT_LIMIT_NESTING];
    guint depth;
} Lexer;

/* Longer spellings come before those that begin them. */
static const struct {
    const char *text;
    VtTokenKind kind;
} signs[] = {
    {"**", VT_TOKEN_POWER},    {"..", VT_TOKEN_RANGE},   {"<=", VT_TOKEN_AT_MOST},  {">=", VT_TOKEN_AT_LEAST},
    {"==", VT_TOKEN_EQUAL},    {"!=", VT_TOKEN_UNEQUAL}, {"<>", VT_TOKEN_UNEQUAL},  {"+", VT_TOKEN_PLUS},
    {"*", VT_TOKEN_TIMES},     {"×", VT_TOKEN_TIMES},    {"·", VT_TOKEN_TIMES},     {"⋅", VT_TOKEN_TIMES},
    {"∗", VT_TOKEN_TIMES},     {"/", VT_TOKEN_DIVIDE},   {"÷", VT_TOKEN_DIVIDE},    {"∕", VT_TOKEN_DIVIDE},
    {"^", VT_TOKEN_POWER},     {"'", VT_TOKEN_PRIME},    {"’", VT_TOKEN_PRIME},     {"′", VT_TOKEN_PRIME},
    {"(", VT_TOKEN_OPEN},      {"[", VT_TOKEN_OPEN},     {"{", VT_TOKEN_OPEN},      {")", VT_TOKEN_CLOSE},
    {"]", VT_TOKEN_CLOSE},     {"}", VT_TOKEN_CLOSE},    {"_", VT_TOKEN_SUBSCRIPT}, {",", VT_TOKEN_SEPARATOR},
    {";", VT_TOKEN_SEPARATOR}, {"…", VT_TOKEN_RANGE},    {"@", VT_TOKEN_AT},        {"<", VT_TOKEN_LESS},
    {"≤", VT_TOKEN_AT_MOST},   {">", VT_TOKEN_GREATER},  {"≥", VT_TOKEN_AT_LEAST},  {"=", VT_TOKEN_EQUAL},
    {"≠", VT_TOKEN_UNEQUAL},
};

static gboolean ends_line(char c)
{
    return c == '\0' || c == '\n' || c == '\r';
}

static void advance(Lexer *lexer, const char *end)
{
    lexer->place.column += (guint)g_utf8_strlen(lexer->at, end - lexer->at);
    lexer->at = end;
}

static const VtToken *last_token(const Lexer *lexer)
{
    static const VtToken none = {.kind = VT_TOKEN_END, .place = {0, 0}, .spaced = FALSE, .text = ""};
    return lexer->tokens->len ? &g_array_index(lexer->tokens, VtToken, lexer->tokens->len - 1) : &none;
}

static gboolean emit(Lexer *lexer, VtTokenKind kind, const char *text, const char *end)
{
    VtToken token = {.kind = kind,
                     .place = lexer->place,
                     .spaced = lexer->spaced,
                     .text = g_string_chunk_insert_const(lexer->strings, text)};
    g_array_append_val(lexer->tokens, token);
    lexer->spaced = FALSE;
    advance(lexer, end);
    return TRUE;
}

/* Whether the call whose arguments begin at `text` separates them with semicolons. */
static gboolean uses_semicolons(const char *text)
{
    for (int depth = 0; depth >= 0 && !ends_line(*text); text++) {
        if (*text == ';' && depth == 0)
            return TRUE;
        depth += (strchr("([{", *text) != NULL) - (strchr(")]}", *text) != NULL);
    }
    return FALSE;
}

static const char *closer_of(const char *opener)
{
    return *opener == '(' ? ")" : *opener == '[' ? "]" : "}";
}

static gboolean open_bracket(Lexer *lexer, const char *sign, GError **error)
{
    if (lexer->depth == VT_LIMIT_NESTING)
        return vt_model_fail(error, VT_MODEL_ERROR_LIMIT, lexer->place, _("Nesting is limited to %d levels."),
                             VT_LIMIT_NESTING);
    const VtFunction *function =
        last_token(lexer)->kind == VT_TOKEN_NAME ? vt_function_find(last_token(lexer)->text) : NULL;
    emit(lexer, VT_TOKEN_OPEN, sign, lexer->at + 1);
    lexer->brackets[lexer->depth++] =
        (Bracket){*last_token(lexer), function && function->most_arguments > 1 && !uses_semicolons(lexer->at)};
    return TRUE;
}

static gboolean close_bracket(Lexer *lexer, const char *sign, GError **error)
{
    if (lexer->depth == 0)
        return vt_model_fail(error, VT_MODEL_ERROR_SYNTAX, lexer->place,
                             _("This “%s” closes no bracket. Remove it, or open one before it."), sign);
    const char *opener = lexer->brackets[--lexer->depth].token.text;
    if (!g_str_equal(closer_of(opener), sign))
        return vt_model_fail(error, VT_MODEL_ERROR_SYNTAX, lexer->place,
                             _("This “%s” does not match the bracket “%s”. Write “%s”."), sign, opener,
                             closer_of(opener));
    return emit(lexer, VT_TOKEN_CLOSE, sign, lexer->at + 1);
}

static gboolean end_line(Lexer *lexer, GError **error)
{
    if (lexer->depth > 0) {
        const VtToken *open = &lexer->brackets[lexer->depth - 1].token;
        return vt_model_fail(error, VT_MODEL_ERROR_SYNTAX, open->place,
                             _("The bracket “%s” is never closed. Add “%s”."), open->text, closer_of(open->text));
    }
    if (last_token(lexer)->kind != VT_TOKEN_END)
        emit(lexer, VT_TOKEN_END, "", lexer->at);
    lexer->at += strcspn(lexer->at, "\r\n");
    lexer->at += g_str_has_prefix(lexer->at, "\r\n") ? 2 : *lexer->at ? 1 : 0;
    lexer->place = (VtPlace){lexer->place.line + 1, 1};
    return TRUE;
}

static gboolean lex_string(Lexer *lexer, const char *closer, GError **error)
{
    g_autoptr(GString) content = g_string_new(NULL);
    const char *at = g_utf8_next_char(lexer->at);
    for (; !g_str_has_prefix(at, closer); at++) {
        if (ends_line(*at))
            return vt_model_fail(error, VT_MODEL_ERROR_SYNTAX, lexer->place,
                                 _("This label is never closed. Add a quotation mark at its end."));
        if (*at == '\\' && (at[1] == '"' || at[1] == '\\'))
            at++;
        g_string_append_c(content, *at);
    }
    return emit(lexer, VT_TOKEN_STRING, content->str, g_utf8_next_char(at));
}

/* The plain character that a raised digit or minus stands for, or 0. */
static char lowered(gunichar c)
{
    static const gunichar raised[] = {0x2070, 0xB9, 0xB2, 0xB3, 0x2074, 0x2075, 0x2076, 0x2077, 0x2078, 0x2079, 0x207B};
    for (guint i = 0; i < G_N_ELEMENTS(raised); i++)
        if (raised[i] == c)
            return "0123456789-"[i];
    return 0;
}

static gboolean lex_superscript(Lexer *lexer, GError **error)
{
    g_autoptr(GString) digits = g_string_new(NULL);
    const char *end = lexer->at;
    for (; lowered(g_utf8_get_char(end)); end = g_utf8_next_char(end))
        g_string_append_c(digits, lowered(g_utf8_get_char(end)));
    if (strchr(digits->str + 1, '-') || g_str_equal(digits->str, "-"))
        return vt_model_fail(error, VT_MODEL_ERROR_SYNTAX, lexer->place,
                             _("This exponent is not a whole number. Write it after “^”."));
    return emit(lexer, VT_TOKEN_SUPERSCRIPT, digits->str, end);
}

/* The plain character that a lowered one stands for, or 0. */
static char raised(gunichar c)
{
    if (c >= 0x2080 && c <= 0x208B)
        return "0123456789+-"[c - 0x2080];
    return (char)(c == 0x2099 ? 'n' : c == 0x209C ? 't' : 0);
}

/* uₙ₊₁ is read as u_{n+1}. */
static gboolean lex_subscript(Lexer *lexer)
{
    emit(lexer, VT_TOKEN_SUBSCRIPT, "_", lexer->at);
    emit(lexer, VT_TOKEN_OPEN, "{", lexer->at);
    while (raised(g_utf8_get_char(lexer->at))) {
        g_autoptr(GString) text = g_string_new(NULL);
        const char *end = lexer->at;
        do {
            g_string_append_c(text, raised(g_utf8_get_char(end)));
            end = g_utf8_next_char(end);
        } while (g_ascii_isdigit(*text->str) && g_ascii_isdigit(raised(g_utf8_get_char(end))));
        emit(lexer,
             *text->str == '+'             ? VT_TOKEN_PLUS
             : *text->str == '-'           ? VT_TOKEN_MINUS
             : g_ascii_isdigit(*text->str) ? VT_TOKEN_NUMBER
                                           : VT_TOKEN_NAME,
             text->str, end);
    }
    return emit(lexer, VT_TOKEN_CLOSE, "}", lexer->at);
}

static gboolean continues_name(const char *at)
{
    gunichar c = g_utf8_get_char(at);
    if (c == '_')
        return g_unichar_isalnum(g_utf8_get_char(at + 1));
    return !lowered(c) && !g_ascii_isalpha(raised(c)) && (g_unichar_isalnum(c) || g_unichar_ismark(c));
}

static gboolean lex_name(Lexer *lexer)
{
    const char *end = lexer->at;
    while (continues_name(end))
        end = g_utf8_next_char(end);
    g_autofree char *typed = g_strndup(lexer->at, (gsize)(end - lexer->at));
    g_autofree char *name = vt_name_canonical(typed);
    return emit(lexer, g_str_equal(name, "in") ? VT_TOKEN_IN : VT_TOKEN_NAME, name, end);
}

static gboolean lex_number(Lexer *lexer, GError **error)
{
    g_autoptr(GString) plain = g_string_new(NULL);
    gboolean separates = lexer->depth > 0 && lexer->brackets[lexer->depth - 1].commas_separate;
    const char *end = vt_number_scan(lexer->at, !separates, plain);
    if (!isfinite(g_ascii_strtod(plain->str, NULL)))
        return vt_model_fail(error, VT_MODEL_ERROR_LIMIT, lexer->place,
                             _("This number is too large. The limit is 1e308."));
    return emit(lexer, VT_TOKEN_NUMBER, plain->str, end);
}

static gboolean lex_token(Lexer *lexer, GError **error)
{
    const char *at = lexer->at;
    gunichar c = g_utf8_get_char(at);
    if (vt_unichar_is_blank(c)) {
        advance(lexer, g_utf8_next_char(at));
        lexer->place.column -= c == 0xFEFF;
        lexer->spaced = TRUE;
        return TRUE;
    }
    if (c == '#' || ends_line(*at))
        return end_line(lexer, error);
    if (c == '"' || c == 0x201C)
        return lex_string(lexer, c == '"' ? "\"" : "”", error);
    if (g_ascii_isdigit(*at) || (c == '.' && g_ascii_isdigit(at[1])))
        return lex_number(lexer, error);
    if (lowered(c))
        return lex_superscript(lexer, error);
    if (g_ascii_isalpha(raised(c)))
        return lex_subscript(lexer);
    if (c == 0x221A)
        return emit(lexer, VT_TOKEN_NAME, "sqrt", g_utf8_next_char(at));
    if (g_unichar_isalpha(c))
        return lex_name(lexer);
    if (vt_unichar_is_minus(c))
        return emit(lexer, VT_TOKEN_MINUS, "-", g_utf8_next_char(at));

    for (guint i = 0; i < G_N_ELEMENTS(signs); i++) {
        if (strncmp(at, signs[i].text, strlen(signs[i].text)) != 0)
            continue;
        if (signs[i].kind == VT_TOKEN_OPEN)
            return open_bracket(lexer, signs[i].text, error);
        if (signs[i].kind == VT_TOKEN_CLOSE)
            return close_bracket(lexer, signs[i].text, error);
        return emit(lexer, signs[i].kind, signs[i].text, at + strlen(signs[i].text));
    }
    g_autofree char *shown = g_unichar_isgraph(c) ? g_utf8_substring(at, 0, 1) : g_strdup_printf("U+%04X", c);
    return vt_model_fail(error, VT_MODEL_ERROR_SYNTAX, lexer->place, _("“%s” has no meaning in a model. Remove it."),
                         shown);
}

GArray *vt_lex(const char *text, GStringChunk *strings, GError **error)
{
    g_autoptr(GArray) tokens = g_array_new(FALSE, FALSE, sizeof(VtToken));
    Lexer lexer = {.at = text, .place = {1, 1}, .tokens = tokens, .strings = strings};
    while (*lexer.at)
        if (!lex_token(&lexer, error))
            return NULL;
    return end_line(&lexer, error) ? g_steal_pointer(&tokens) : NULL;
}
