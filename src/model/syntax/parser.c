#include "model/syntax/parser.h"

#include <glib/gi18n.h>

/* Far beyond any calendar year, and far from overflow. */
enum { LARGEST_INDEX = 100000000 };

static VtSyntax *parse_signed(VtParser *parser, GError **error);

gboolean vt_parser_accept(VtParser *parser, VtTokenKind kind)
{
    gboolean found = parser->at->kind == kind;
    parser->at += found;
    return found;
}

gboolean vt_parser_fail(const VtParser *parser, const char *expected, GError **error)
{
    const VtToken *at = parser->at;
    if (at->kind == VT_TOKEN_END)
        return vt_model_fail(error, VT_MODEL_ERROR_SYNTAX, at->place, _("The line ends too early. Expected: %s."),
                             expected);
    if (at->kind == VT_TOKEN_PRIME)
        return vt_model_fail(
            error, VT_MODEL_ERROR_SYNTAX, at->place,
            _("A prime belongs only on the left of “=”, once. All updates are computed from the old values."));
    return vt_model_fail(error, VT_MODEL_ERROR_SYNTAX, at->place, _("“%s” is out of place. Expected: %s."), at->text,
                         expected);
}

static const VtToken *parse_whole_number(const VtToken *at, gboolean needs_sign, int *value)
{
    gboolean negative = at->kind == VT_TOKEN_MINUS;
    gint64 number;
    if (negative || at->kind == VT_TOKEN_PLUS)
        at++;
    else if (needs_sign)
        return NULL;
    if (at->kind != VT_TOKEN_NUMBER || !g_ascii_string_to_signed(at->text, 10, 0, LARGEST_INDEX, &number, NULL))
        return NULL;
    *value = (int)(negative ? -number : number);
    return at + 1;
}

const VtToken *vt_parse_index(const VtToken *at, VtIndex *index)
{
    *index = (VtIndex){NULL, 0};
    at += at->kind == VT_TOKEN_SUBSCRIPT;
    if (at->kind != VT_TOKEN_OPEN)
        return NULL;
    at++;
    if (at->kind == VT_TOKEN_NAME) {
        index->letter = at++->text;
        if (at->kind != VT_TOKEN_CLOSE)
            at = parse_whole_number(at, TRUE, &index->offset);
    } else {
        at = parse_whole_number(at, FALSE, &index->offset);
        if (at && at->kind == VT_TOKEN_PLUS && at[1].kind == VT_TOKEN_NAME) {
            index->letter = at[1].text;
            at += 2;
        }
    }
    return at && at->kind == VT_TOKEN_CLOSE ? at + 1 : NULL;
}

static VtSyntax *parse_call(VtParser *parser, const VtFunction *function, GError **error)
{
    g_autoptr(VtSyntax) call = vt_syntax_new(VT_SYNTAX_CALL, parser->at++->place, function->name);
    call->function = function;
    if (!vt_parser_accept(parser, VT_TOKEN_OPEN)) {
        vt_model_fail(error, VT_MODEL_ERROR_SYNTAX, call->place, _("The function “%s” needs brackets. Write %s(…)."),
                      function->name, function->name);
        return NULL;
    }
    for (gboolean more = function->least_arguments > 0 || parser->at->kind != VT_TOKEN_CLOSE; more;
         more = vt_parser_accept(parser, VT_TOKEN_SEPARATOR)) {
        VtSyntax *argument = vt_parse_expression(parser, error);
        if (!argument)
            return NULL;
        vt_syntax_add(call, VT_JOIN_DIRECT, argument);
    }
    if (!vt_parser_accept(parser, VT_TOKEN_CLOSE)) {
        vt_parser_fail(parser, _("a closing bracket"), error);
        return NULL;
    }
    guint count = vt_syntax_count(call);
    if (count < function->least_arguments || count > function->most_arguments) {
        vt_model_fail(error, VT_MODEL_ERROR_SYNTAX, call->place,
                      ngettext("The function “%s” takes %u argument, not %u.",
                               "The function “%s” takes %u arguments, not %u.", function->least_arguments),
                      function->name, function->least_arguments, count);
        return NULL;
    }
    return g_steal_pointer(&call);
}

/* Reads `u_n` as the variable u, indexed. */
static void split_subscript(const VtParser *parser, VtSyntax *name)
{
    char *underscore = strrchr(name->text, '_');
    if (!underscore || g_strcmp0(underscore + 1, parser->index_letter) != 0 ||
        g_hash_table_contains(parser->defined, name->text))
        return;
    *underscore = '\0';
    name->indexed = g_hash_table_contains(parser->variables, name->text);
    if (!name->indexed)
        *underscore = '_';
}

static VtSyntax *parse_name(VtParser *parser, GError **error)
{
    const VtToken *token = parser->at;
    const VtFunction *function = vt_function_find(token->text);
    if (function && !g_hash_table_contains(parser->defined, token->text))
        return parse_call(parser, function, error);

    VtSyntax *name = vt_syntax_new(VT_SYNTAX_NAME, token->place, token->text);
    VtIndex index;
    const VtToken *after = vt_parse_index(++parser->at, &index);
    if (after && index.letter && g_strcmp0(index.letter, parser->index_letter) == 0 &&
        g_hash_table_contains(parser->variables, token->text)) {
        name->indexed = TRUE;
        name->offset = index.offset;
        parser->at = after;
    } else {
        split_subscript(parser, name);
    }
    return name;
}

static VtSyntax *parse_atom(VtParser *parser, GError **error)
{
    const VtToken *token = parser->at;
    if (token->kind == VT_TOKEN_NAME)
        return parse_name(parser, error);
    if (vt_parser_accept(parser, VT_TOKEN_NUMBER))
        return vt_syntax_new(VT_SYNTAX_NUMBER, token->place, token->text);
    if (!vt_parser_accept(parser, VT_TOKEN_OPEN)) {
        vt_parser_fail(parser, _("a number, a name or a bracket"), error);
        return NULL;
    }
    g_autoptr(VtSyntax) inner = vt_parse_expression(parser, error);
    if (inner && !vt_parser_accept(parser, VT_TOKEN_CLOSE)) {
        vt_parser_fail(parser, _("a closing bracket"), error);
        return NULL;
    }
    return g_steal_pointer(&inner);
}

static VtSyntax *wrap(VtSyntaxKind kind, VtSyntax *first)
{
    return vt_syntax_add(vt_syntax_new(kind, first->place, NULL), VT_JOIN_DIRECT, first);
}

static VtSyntax *parse_power(VtParser *parser, GError **error)
{
    g_autoptr(VtSyntax) base = parse_atom(parser, error);
    if (!base)
        return NULL;
    const VtToken *token = parser->at;
    VtSyntax *exponent;
    if (vt_parser_accept(parser, VT_TOKEN_SUPERSCRIPT)) {
        gboolean negative = token->text[0] == '-';
        exponent = vt_syntax_new(VT_SYNTAX_NUMBER, token->place, token->text + negative);
        if (negative)
            exponent = wrap(VT_SYNTAX_NEGATE, exponent);
    } else if (vt_parser_accept(parser, VT_TOKEN_POWER)) {
        exponent = parse_signed(parser, error);
    } else {
        return g_steal_pointer(&base);
    }
    return exponent ? vt_syntax_add(wrap(VT_SYNTAX_POWER, g_steal_pointer(&base)), VT_JOIN_DIRECT, exponent) : NULL;
}

/* All recursion passes through here, so this is where depth is counted. */
static VtSyntax *parse_signed(VtParser *parser, GError **error)
{
    if (parser->depth > VT_LIMIT_NESTING) {
        vt_model_fail(error, VT_MODEL_ERROR_LIMIT, parser->at->place, _("Nesting is limited to %d levels."),
                      VT_LIMIT_NESTING);
        return NULL;
    }
    gboolean negative = FALSE;
    while (parser->at->kind == VT_TOKEN_MINUS || parser->at->kind == VT_TOKEN_PLUS)
        negative ^= parser->at++->kind == VT_TOKEN_MINUS;
    parser->depth++;
    VtSyntax *operand = parse_power(parser, error);
    parser->depth--;
    return operand && negative ? wrap(VT_SYNTAX_NEGATE, operand) : operand;
}

static char *quote_tokens(const VtToken *from, const VtToken *to)
{
    enum { MOST_QUOTED = 24 };
    GString *text = g_string_new(to - from > MOST_QUOTED ? "…" : NULL);
    for (const VtToken *at = to - MIN(to - from, MOST_QUOTED); at < to; at++) {
        gboolean raised = at->kind == VT_TOKEN_SUPERSCRIPT;
        g_string_append_printf(text, "%s%s", raised ? "^" : at->spaced && at > from ? " " : "", at->text);
    }
    return g_string_free(text, FALSE);
}

static void warn_of_reading(VtParser *parser, const VtToken *first, const VtToken *factor)
{
    enum { MOST_WARNINGS = 20 };
    if (parser->warnings->len >= MOST_WARNINGS)
        return;
    g_autofree char *quotient = quote_tokens(first, factor);
    g_autofree char *rest = quote_tokens(factor, parser->at);
    g_autofree char *message = g_strdup_printf(
        _("This is read as (%s)·%s. To divide by the whole product, put it in brackets."), quotient, rest);
    g_ptr_array_add(parser->warnings, vt_place_describe(factor->place, message));
}

static VtSyntax *parse_product(VtParser *parser, GError **error)
{
    const VtToken *first = parser->at;
    g_autoptr(VtSyntax) product = parse_signed(parser, error);
    VtJoin join = VT_JOIN_DIRECT;
    for (gboolean wrapped = FALSE; product; wrapped = TRUE) {
        const VtToken *token = parser->at;
        gboolean implicit =
            token->kind == VT_TOKEN_NAME || token->kind == VT_TOKEN_NUMBER || token->kind == VT_TOKEN_OPEN;
        if (!implicit && token->kind != VT_TOKEN_TIMES && token->kind != VT_TOKEN_DIVIDE)
            break;
        if (token->kind == VT_TOKEN_NUMBER && token[-1].kind == VT_TOKEN_NUMBER) {
            vt_model_fail(error, VT_MODEL_ERROR_SYNTAX, token->place,
                          _("Two numbers stand side by side. To multiply them, write %s * %s."), token[-1].text,
                          token->text);
            return NULL;
        }
        parser->at += !implicit;
        VtSyntax *factor = parse_signed(parser, error);
        if (!factor)
            return NULL;
        if (implicit && join == VT_JOIN_INVERSE)
            warn_of_reading(parser, first, token);
        join = token->kind == VT_TOKEN_DIVIDE ? VT_JOIN_INVERSE : VT_JOIN_DIRECT;
        product = vt_syntax_add(wrapped ? product : wrap(VT_SYNTAX_PRODUCT, product), join, factor);
    }
    return g_steal_pointer(&product);
}

/* A run of operands joined by the signs from `first_sign` to `last_sign`, whose joins follow in the same order. */
typedef struct {
    VtSyntaxKind kind;
    VtTokenKind first_sign, last_sign;
    VtJoin first_join;
    VtSyntax *(*parse_operand)(VtParser *parser, GError **error);
} Chain;

static VtSyntax *parse_chain(VtParser *parser, const Chain *chain, GError **error)
{
    g_autoptr(VtSyntax) whole = chain->parse_operand(parser, error);
    for (gboolean wrapped = FALSE;
         whole && parser->at->kind >= chain->first_sign && parser->at->kind <= chain->last_sign; wrapped = TRUE) {
        VtJoin join = chain->first_join + (parser->at++->kind - chain->first_sign);
        VtSyntax *operand = chain->parse_operand(parser, error);
        if (!operand)
            return NULL;
        whole = vt_syntax_add(wrapped ? whole : wrap(chain->kind, whole), join, operand);
    }
    return g_steal_pointer(&whole);
}

static VtSyntax *parse_sum(VtParser *parser, GError **error)
{
    static const Chain sum = {.kind = VT_SYNTAX_SUM,
                              .first_sign = VT_TOKEN_PLUS,
                              .last_sign = VT_TOKEN_MINUS,
                              .first_join = VT_JOIN_DIRECT,
                              .parse_operand = parse_product};
    return parse_chain(parser, &sum, error);
}

VtSyntax *vt_parse_expression(VtParser *parser, GError **error)
{
    static const Chain comparison = {.kind = VT_SYNTAX_COMPARE,
                                     .first_sign = VT_TOKEN_LESS,
                                     .last_sign = VT_TOKEN_UNEQUAL,
                                     .first_join = VT_JOIN_LESS,
                                     .parse_operand = parse_sum};
    return parse_chain(parser, &comparison, error);
}
