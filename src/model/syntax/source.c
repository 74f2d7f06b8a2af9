#include "model/syntax/source.h"

#include <glib/gi18n.h>

static void clear_line(gpointer data)
{
    VtLine *line = data;
    g_clear_pointer(&line->value, vt_syntax_free);
    g_clear_pointer(&line->low, vt_syntax_free);
    g_clear_pointer(&line->high, vt_syntax_free);
}

void vt_source_free(VtSource *source)
{
    g_array_unref(source->lines);
    g_clear_pointer(&source->tokens, g_array_unref);
    g_hash_table_unref(source->parser.defined);
    g_hash_table_unref(source->parser.variables);
    g_ptr_array_unref(source->parser.warnings);
    g_string_chunk_free(source->strings);
    g_free(source);
}

static gboolean read_indexed_head(VtParser *parser, VtLine *line, GError **error)
{
    VtIndex index;
    const VtToken *after = vt_parse_index(parser->at, &index);
    if (!after)
        return vt_model_fail(error, VT_MODEL_ERROR_SYNTAX, parser->at->place,
                             _("This is not an index. Write %s(n+1) for an update, or %s(0) for a start."), line->name,
                             line->name);
    if (index.letter && parser->index_letter && !g_str_equal(index.letter, parser->index_letter))
        return vt_model_fail(error, VT_MODEL_ERROR_MEANING, parser->at->place,
                             _("The generation is “%s” here and “%s” above. Use one letter."), index.letter,
                             parser->index_letter);
    if (index.letter)
        parser->index_letter = index.letter;
    line->kind = index.letter ? VT_LINE_UPDATE : VT_LINE_START;
    line->offset = index.offset;
    parser->at = after;
    return TRUE;
}

/* Reads the left side of a line, which says what kind of line it is. */
static gboolean read_head(VtParser *parser, VtLine *line, GError **error)
{
    line->place = parser->at->place;
    line->kind = vt_parser_accept(parser, VT_TOKEN_AT) ? VT_LINE_DIRECTIVE : VT_LINE_DEFINITION;
    line->name = parser->at->text;
    if (!vt_parser_accept(parser, VT_TOKEN_NAME))
        return vt_parser_fail(parser, _("a name, as in x' = 2 x"), error);
    if (line->kind == VT_LINE_DIRECTIVE)
        return TRUE;
    if (vt_parser_accept(parser, VT_TOKEN_PRIME)) {
        line->kind = VT_LINE_UPDATE;
        line->offset = 1;
    } else if (parser->at->kind == VT_TOKEN_OPEN || parser->at->kind == VT_TOKEN_SUBSCRIPT) {
        if (!read_indexed_head(parser, line, error))
            return FALSE;
    }
    gsize length = strlen(line->name);
    if (parser->at->kind == VT_TOKEN_PLUS && length > 1 && strchr("nt", line->name[length - 1])) {
        g_autofree char *stem = g_strndup(line->name, length - 1);
        return vt_model_fail(error, VT_MODEL_ERROR_SYNTAX, line->place, _("An index needs brackets. Write %s(%c+1)."),
                             stem, line->name[length - 1]);
    }
    if (parser->at->kind == VT_TOKEN_DIVIDE && *line->name == 'd')
        return vt_model_fail(
            error, VT_MODEL_ERROR_SYNTAX, line->place,
            _("Differential equations are not read. Write the step from one generation to the next, as in x' = x + 0.1 x."));
    return vt_parser_accept(parser, VT_TOKEN_EQUAL) || vt_parser_fail(parser, _("the sign “=”"), error);
}

/* `u_n = … u_{n-1}` is an update and `u_0 = 1` a start, though each looks like the definition of a name. */
static void read_bare_subscript(VtSource *source, VtLine *line, gboolean starts)
{
    const char *underscore = strrchr(line->name, '_');
    if (line->kind != VT_LINE_DEFINITION || !underscore)
        return;
    g_autofree char *stem = g_strndup(line->name, (gsize)(underscore - line->name));
    gint64 generation = 0;
    gboolean matches = FALSE;
    if (starts) {
        matches = g_hash_table_contains(source->parser.variables, stem) &&
                  g_ascii_string_to_signed(underscore + 1, 10, 0, G_MAXINT16, &generation, NULL);
    } else {
        VtIndex index;
        for (const VtToken *at = line->rest; at->kind != VT_TOKEN_END && !matches; at++)
            matches = at->kind == VT_TOKEN_NAME && g_str_equal(at->text, stem) && vt_parse_index(at + 1, &index) &&
                      g_strcmp0(index.letter, underscore + 1) == 0;
        if (matches && !source->parser.index_letter)
            source->parser.index_letter = underscore + 1;
    }
    if (matches) {
        line->kind = starts ? VT_LINE_START : VT_LINE_UPDATE;
        line->offset = (int)generation;
        line->name = g_string_chunk_insert_const(source->strings, stem);
    }
}

static gboolean is_named_elsewhere(const VtSource *source, const char *name)
{
    guint count = 0;
    for (guint i = 0; i < source->tokens->len && count < 2; i++) {
        const VtToken *token = &g_array_index(source->tokens, VtToken, i);
        count += token->kind == VT_TOKEN_NAME && g_str_equal(token->text, name);
    }
    return count > 1;
}

/* Pupils write `u0 = 1` for a start. A name that something else uses is a parameter, whatever it looks like. */
static void read_joined_start(VtSource *source, VtLine *line)
{
    gsize length = strlen(line->name);
    if (line->kind != VT_LINE_DEFINITION || !g_ascii_isdigit(line->name[length - 1]))
        return;
    g_autofree char *stem = g_strndup(line->name, length - 1);
    if (g_hash_table_contains(source->parser.variables, stem) && !is_named_elsewhere(source, line->name)) {
        line->kind = VT_LINE_START;
        line->offset = line->name[length - 1] - '0';
        line->name = g_string_chunk_insert_const(source->strings, stem);
    }
}

static gboolean read_heads(VtSource *source, GError **error)
{
    VtParser *parser = &source->parser;
    for (guint next = 0; next < source->tokens->len;) {
        VtLine line = {0};
        parser->at = &g_array_index(source->tokens, VtToken, next);
        if (!read_head(parser, &line, error))
            return FALSE;
        line.rest = parser->at;
        read_bare_subscript(source, &line, FALSE);
        if (line.kind == VT_LINE_UPDATE)
            g_hash_table_add(parser->variables, (gpointer)line.name);
        g_array_append_val(source->lines, line);
        while (g_array_index(source->tokens, VtToken, next++).kind != VT_TOKEN_END)
            continue;
    }
    for (guint i = 0; i < source->lines->len; i++) {
        VtLine *line = &g_array_index(source->lines, VtLine, i);
        read_bare_subscript(source, line, TRUE);
        read_joined_start(source, line);
        if (line->kind == VT_LINE_UPDATE || line->kind == VT_LINE_DEFINITION)
            g_hash_table_add(parser->defined, (gpointer)line->name);
    }
    for (guint i = 0; parser->index_letter && i < source->lines->len; i++) {
        const VtLine *line = vt_source_line(source, i);
        if (line->kind == VT_LINE_UPDATE && line->rest[-2].kind != VT_TOKEN_PRIME &&
            !g_str_equal(line->name, parser->index_letter) &&
            g_hash_table_contains(parser->variables, parser->index_letter))
            return vt_model_fail(error, VT_MODEL_ERROR_MEANING, line->place,
                                 _("A model cannot define functions. Write %s = … and use it without brackets."),
                                 line->name);
    }
    if (!parser->index_letter && !g_hash_table_contains(parser->defined, "n"))
        parser->index_letter = "n";
    return TRUE;
}

static gboolean read_range(VtParser *parser, VtLine *line, GError **error)
{
    line->low = vt_parse_expression(parser, error);
    if (!line->low)
        return FALSE;
    if (!vt_parser_accept(parser, VT_TOKEN_RANGE))
        return vt_parser_fail(parser, _("a range, as in 0..4"), error);
    line->high = vt_parse_expression(parser, error);
    return line->high != NULL;
}

static gboolean read_body(VtParser *parser, VtLine *line, GError **error)
{
    parser->at = line->rest;
    line->value = vt_parse_expression(parser, error);
    if (!line->value || (vt_parser_accept(parser, VT_TOKEN_IN) && !read_range(parser, line, error)))
        return FALSE;
    if (parser->at->kind == VT_TOKEN_STRING)
        line->label = parser->at++->text;
    return parser->at->kind == VT_TOKEN_END || vt_parser_fail(parser, _("the end of the line"), error);
}

static gboolean check_text(const char *text, GError **error)
{
    if (strlen(text) > VT_LIMIT_TEXT_BYTES) {
        g_set_error_literal(error, VT_MODEL_ERROR, VT_MODEL_ERROR_LIMIT, _("A model's text is limited to 1 MiB."));
        return FALSE;
    }
    const char *bad;
    if (g_utf8_validate(text, -1, &bad))
        return TRUE;
    VtPlace place = {1, 1};
    for (const char *at = text; at < bad; at = g_utf8_next_char(at))
        place = *at == '\n' ? (VtPlace){place.line + 1, 1} : (VtPlace){place.line, place.column + 1};
    return vt_model_fail(error, VT_MODEL_ERROR_SYNTAX, place, _("This is not UTF-8 text. Save it as UTF-8."));
}

VtSource *vt_source_parse(const char *text, GError **error)
{
    if (!check_text(text, error))
        return NULL;
    g_autoptr(VtSource) source = g_new0(VtSource, 1);
    source->strings = g_string_chunk_new(1024);
    source->lines = g_array_new(FALSE, FALSE, sizeof(VtLine));
    g_array_set_clear_func(source->lines, clear_line);
    source->parser.defined = g_hash_table_new(g_str_hash, g_str_equal);
    source->parser.variables = g_hash_table_new(g_str_hash, g_str_equal);
    source->parser.warnings = g_ptr_array_new_with_free_func(g_free);
    source->tokens = vt_lex(text, source->strings, error);
    if (!source->tokens || !read_heads(source, error))
        return NULL;
    for (guint i = 0; i < source->lines->len; i++) {
        VtLine *line = &g_array_index(source->lines, VtLine, i);
        if (line->kind != VT_LINE_DIRECTIVE && !read_body(&source->parser, line, error))
            return NULL;
    }
    return g_steal_pointer(&source);
}
