#include "model/kinds.h"

#include "model/linearity.h"

gboolean vt_model_is_autonomous(const VtModel *model)
{
    return model->autonomous;
}

gboolean vt_model_has_genotypes(const VtModel *model)
{
    return model->genotypes[0] >= 0;
}

gboolean vt_model_is_plane(const VtModel *model)
{
    return model->autonomous && model->n_slots == 2;
}

gboolean vt_model_is_line(const VtModel *model)
{
    return model->autonomous && model->n_slots == 1;
}

gboolean vt_model_has_classes(const VtModel *model)
{
    return model->n_slots > 1 && vt_model_is_linear(model);
}

gboolean vt_model_has_spatial_preset(const VtModel *model)
{
    for (guint i = 0; i < model->presets->len; i++)
        if (vt_model_preset(model, i)->space)
            return TRUE;
    return FALSE;
}
