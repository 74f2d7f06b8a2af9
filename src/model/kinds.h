/* The kinds of model that a view or a sentence may ask for. */
#pragma once

#include "model/model.h"

gboolean vt_model_is_autonomous(const VtModel *model);
gboolean vt_model_has_genotypes(const VtModel *model);
gboolean vt_model_is_plane(const VtModel *model);
gboolean vt_model_is_line(const VtModel *model);
/* Linear, with two coordinates or more. */
gboolean vt_model_has_classes(const VtModel *model);
/* Whether some of its presets are for a grid. The others are then for one patch. */
gboolean vt_model_has_spatial_preset(const VtModel *model);
