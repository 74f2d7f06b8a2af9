/* Expressions in the TeX-like notation that figure/formula.h typesets. */
#pragma once

#include "model/model.h"
#include "model/syntax/syntax.h"

/* A variable at the index letter plus `offset`: `x_{n+1}`. */
char *vt_notation_term(const VtModel *model, const char *name, int offset);

/* An expression as it was written, in an update whose left side is `lead` generations ahead of the index letter. */
char *vt_notation_from_syntax(const VtModel *model, const VtSyntax *syntax, int lead);

/* A node of the graph, tidied as a person would write it. NULL when it is too large to read. */
char *vt_notation_from_graph(const VtModel *model, VtNode node);
