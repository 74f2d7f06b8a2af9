/* An expression as it was written: what the parser makes, and what is typeset. */
#pragma once

#include "model/diagnostic.h"
#include "model/graph/graph.h"

typedef enum {
    VT_SYNTAX_NUMBER,
    VT_SYNTAX_NAME,
    VT_SYNTAX_NEGATE,
    VT_SYNTAX_SUM, /* sums and products hold all their terms, so that a long line is not a deep tree */
    VT_SYNTAX_PRODUCT,
    VT_SYNTAX_POWER,
    VT_SYNTAX_COMPARE,
    VT_SYNTAX_CALL,
} VtSyntaxKind;

/* How a term is joined to the one before it. */
typedef enum {
    VT_JOIN_DIRECT,  /* added or multiplied */
    VT_JOIN_INVERSE, /* subtracted or divided */
    VT_JOIN_LESS,
    VT_JOIN_AT_MOST,
    VT_JOIN_GREATER,
    VT_JOIN_AT_LEAST,
    VT_JOIN_EQUAL,
    VT_JOIN_UNEQUAL,
} VtJoin;

typedef struct {
    const char *name;
    VtOp op; /* VT_OP_TOTAL for sum() */
    guint least_arguments, most_arguments;
} VtFunction;

typedef struct {
    VtSyntaxKind kind;
    VtJoin join;
    VtPlace place;
    char *text;       /* a number's digits, or a canonical name */
    gboolean indexed; /* the name is followed by the index letter plus `offset` */
    int offset;
    const VtFunction *function;
    GPtrArray *children;
} VtSyntax;

VtSyntax *vt_syntax_new(VtSyntaxKind kind, VtPlace place, const char *text);
void vt_syntax_free(VtSyntax *syntax);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtSyntax, vt_syntax_free)

/* Takes `child`, and returns `parent`. */
VtSyntax *vt_syntax_add(VtSyntax *parent, VtJoin join, VtSyntax *child);
guint vt_syntax_count(const VtSyntax *syntax);
const VtSyntax *vt_syntax_child(const VtSyntax *syntax, guint i);

/* Appends every name in `syntax` to `names`, as borrowed VtSyntax nodes. */
void vt_syntax_collect_names(const VtSyntax *syntax, GPtrArray *names);

const VtFunction *vt_functions(guint *count);
const VtFunction *vt_function_find(const char *name);
const VtFunction *vt_function_of(VtOp op);
