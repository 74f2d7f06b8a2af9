/* The grid of patches, and chance. */
#include "scenario/scenario.h"

#include "engine/ensemble.h"

gboolean vt_scenario_is_spatial(const VtScenario *scenario)
{
    gboolean spatial = scenario->spatial;
    for (guint i = 0; i < scenario->n_panels; i++)
        spatial |= scenario->panels[i].shows_grid;
    return spatial;
}

void vt_scenario_prepare_space(VtScenario *draft)
{
    if (!draft->steps_chosen)
        draft->steps = MAX(draft->steps, MIN(draft->model->space_steps, VT_LIMIT_SHOWN_STEPS));
}

void vt_scenario_set_space(VtScenario *draft, const VtSpace *space)
{
    if (space->columns != draft->space.columns || space->rows != draft->space.rows)
        g_clear_pointer(&draft->patch_edits, g_bytes_unref);
    draft->space = *space;
}

gboolean vt_scenario_paint(VtScenario *draft, const VtPatchEdit *added, guint count)
{
    gsize size = 0;
    gconstpointer patch_edits = draft->patch_edits ? g_bytes_get_data(draft->patch_edits, &size) : NULL;
    if (size / sizeof *added + count > VT_LIMIT_PATCH_EDITS)
        return FALSE;
    if (count == 0)
        return TRUE;
    GByteArray *all = g_byte_array_append(g_byte_array_new(), patch_edits, (guint)size);
    g_byte_array_append(all, (const guint8 *)added, count * (guint)sizeof *added);
    g_bytes_unref(draft->patch_edits);
    draft->patch_edits = g_byte_array_free_to_bytes(all);
    return TRUE;
}

VtLandscape vt_scenario_landscape(const VtScenario *scenario)
{
    return (VtLandscape){.system = scenario->system,
                         .values = scenario->values,
                         .space = &scenario->space,
                         .patch_edits = scenario->patch_edits,
                         .seed = scenario->seed};
}

gboolean vt_scenario_uses_chance(const VtScenario *scenario)
{
    return scenario->model->random || (vt_scenario_is_spatial(scenario) && scenario->space.fill == VT_FILL_RANDOM);
}

guint vt_scenario_replicates(const VtScenario *scenario)
{
    return !scenario->model->random || vt_scenario_is_spatial(scenario)
               ? 1
               : MIN(scenario->replicates, VT_LIMIT_ENSEMBLE_WORK / scenario->steps);
}
