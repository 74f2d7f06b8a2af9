/* Tokens → expressions. */
#pragma once

#include "model/syntax/lexer.h"
#include "model/syntax/syntax.h"

typedef struct {
    const VtToken *at;
    GHashTable *defined;      /* every name that the text defines: these hide functions and constants */
    GHashTable *variables;    /* the names that brackets can index */
    const char *index_letter; /* NULL when the model has taken the letter for something else */
    GPtrArray *warnings;
    guint depth;
} VtParser;

VtSyntax *vt_parse_expression(VtParser *parser, GError **error);

/* A bracketed index: a letter, a whole number, or their sum. */
typedef struct {
    const char *letter; /* or NULL */
    int offset;
} VtIndex;

/* Reads the index that begins at `at`, and returns the token after it, or NULL when there is none. */
const VtToken *vt_parse_index(const VtToken *at, VtIndex *index);

/* Moves past the current token if it is of this kind. */
gboolean vt_parser_accept(VtParser *parser, VtTokenKind kind);

/* Reports that `expected`, a translated phrase, is missing at the current token. Returns FALSE. */
gboolean vt_parser_fail(const VtParser *parser, const char *expected, GError **error);
