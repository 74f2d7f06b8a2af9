/* Private to model/: the passes that turn a parsed source into a model. */
#pragma once

#include "model/model.h"
#include "model/syntax/source.h"

typedef enum { VT_SYMBOL_VARIABLE, VT_SYMBOL_PARAMETER, VT_SYMBOL_DERIVED } VtSymbolKind;

typedef struct {
    VtSymbolKind kind;
    guint index;
    const VtLine *line;
} VtSymbol;

typedef struct {
    VtModel *model;
    VtSource *source;
    GHashTable *symbols; /* name → VtSymbol */
    GPtrArray *updates;  /* VtLine of each variable */
    GPtrArray *derived;  /* VtLine of each derived quantity */
    GArray *sliders;     /* VtSlider */
    GArray *totals;      /* VtNode */
} VtBuilder;

/* builder.c */
gboolean vt_builder_build(VtModel *model, VtSource *source, GError **error);
const char *vt_builder_keep(VtBuilder *builder, const char *text);
const char *vt_builder_take(VtBuilder *builder, char *text);
/* A user-visible text of the model, translated if the model is built in. NULL gives an empty one. */
const char *vt_builder_label(VtBuilder *builder, const char *text);

/* lower.c: syntax → graph. `lead` is how far the computed term is ahead of the index letter. */
gboolean vt_builder_lower(VtBuilder *builder, const VtSyntax *syntax, int lead, VtNode *node, GError **error);
gboolean vt_builder_is_constant(const VtBuilder *builder, const VtSyntax *syntax);
gboolean vt_builder_constant(VtBuilder *builder, const VtSyntax *syntax, VtNode *node, double *value, GError **error);

/* sliders.c */
gboolean vt_builder_add_parameter(VtBuilder *builder, const VtLine *line, GError **error);
gboolean vt_builder_add_starts(VtBuilder *builder, GError **error);
void vt_builder_tabulate_starts(VtBuilder *builder);

/* directives.c */
gboolean vt_builder_read_directives(VtBuilder *builder, GError **error);
/* A word such as `two-cycle` or `y(0)`: the tokens up to a blank, a comma or an equals sign. NULL if there is none. */
char *vt_builder_read_word(VtParser *parser);

/* space-directive.c. The second reads the value of `key`, which stands at `place`. */
gboolean vt_builder_is_space_key(const char *name);
gboolean vt_builder_read_space(VtBuilder *builder, const char *key, VtPlace place, VtSpace *space, GError **error);

/* transform.c */
gboolean vt_builder_read_transform(VtBuilder *builder, const VtLine *line, GError **error);
