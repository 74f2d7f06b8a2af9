#include "scenario/shares.h"

#include "base/number.h"

guint vt_genotype_slider(const VtModel *model, guint genotype)
{
    return (guint)vt_model_slot_slider(model, (guint)model->genotypes[genotype]);
}

void vt_scenario_balance(VtScenario *draft, guint slider)
{
    const VtModel *model = draft->model;
    for (guint i = 0; model->genotypes[0] >= 0 && i < 3; i++) {
        if (vt_genotype_slider(model, i) != slider)
            continue;
        guint first = vt_genotype_slider(model, (i + 1) % 3), second = vt_genotype_slider(model, (i + 2) % 3);
        vt_scenario_set_range(draft, slider, 0, 1);
        double left = 1 - draft->values[slider], others = draft->values[first] + draft->values[second];
        double share =
            CLAMP(vt_number_snap(others > 0 ? left * draft->values[first] / others : left / 2, 1e-4), 0, left);
        vt_scenario_set_value(draft, first, share);
        vt_scenario_set_value(draft, second, vt_number_snap(left - share, 1e-14));
    }
}
