/* Which expressions are sums of state coordinates with constant weights. */
#pragma once

#include "model/model.h"

/* One flag for each node of the graph. */
guint8 *vt_model_linear_nodes(const VtModel *model);

/* Whether a generation is a product by a matrix. */
gboolean vt_model_is_linear(const VtModel *model);
