/* Graph → syntax, for showing a derivative: factors are gathered, cancelled and ordered, and what the terms of a sum
 * share is taken out. */
#pragma once

#include "model/model.h"
#include "model/syntax/syntax.h"

/* NULL when the expression is too large to read. */
VtSyntax *vt_tidy(const VtModel *model, VtNode node);
