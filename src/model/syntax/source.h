/* A model's text, parsed line by line, before its names are resolved. */
#pragma once

#include "model/syntax/parser.h"

typedef enum {
    VT_LINE_UPDATE,
    VT_LINE_START,
    VT_LINE_DEFINITION, /* a parameter or a derived quantity */
    VT_LINE_DIRECTIVE,  /* `@name …`, left as tokens */
} VtLineKind;

typedef struct {
    VtLineKind kind;
    VtPlace place;
    const char *name;
    int offset;          /* an update's lead over the index letter, or a start's generation */
    const VtToken *rest; /* what follows the left side */
    VtSyntax *value;
    VtSyntax *low, *high; /* or NULL */
    const char *label;    /* or NULL */
} VtLine;

typedef struct {
    GStringChunk *strings;
    GArray *tokens;
    GArray *lines; /* VtLine */
    VtParser parser;
} VtSource;

VtSource *vt_source_parse(const char *text, GError **error);
void vt_source_free(VtSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtSource, vt_source_free)

static inline const VtLine *vt_source_line(const VtSource *source, guint i)
{
    return &g_array_index(source->lines, VtLine, i);
}
