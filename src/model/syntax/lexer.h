/* Model text → tokens. Every alternative spelling of a sign ends here. */
#pragma once

#include "model/diagnostic.h"

typedef enum {
    VT_TOKEN_END, /* of a line */
    VT_TOKEN_NUMBER,
    VT_TOKEN_NAME,
    VT_TOKEN_STRING,
    VT_TOKEN_SUPERSCRIPT, /* a raised whole number, perhaps negative */
    VT_TOKEN_PLUS,
    VT_TOKEN_MINUS,
    VT_TOKEN_TIMES,
    VT_TOKEN_DIVIDE,
    VT_TOKEN_POWER,
    VT_TOKEN_PRIME,
    VT_TOKEN_OPEN,
    VT_TOKEN_CLOSE,
    VT_TOKEN_SUBSCRIPT,
    VT_TOKEN_SEPARATOR,
    VT_TOKEN_RANGE,
    VT_TOKEN_IN,
    VT_TOKEN_AT,
    VT_TOKEN_LESS,
    VT_TOKEN_AT_MOST,
    VT_TOKEN_GREATER,
    VT_TOKEN_AT_LEAST,
    VT_TOKEN_EQUAL,
    VT_TOKEN_UNEQUAL,
} VtTokenKind;

typedef struct {
    VtTokenKind kind;
    VtPlace place;
    gboolean spaced;  /* a blank comes before it */
    const char *text; /* C's spelling of a number, a canonical name, a string's content, or the sign as typed */
} VtToken;

/* Returns an array of VtToken whose texts live in `strings`. Each line that holds any ends with VT_TOKEN_END, and
 * its brackets match. */
GArray *vt_lex(const char *text, GStringChunk *strings, GError **error);
