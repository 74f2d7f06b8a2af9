/* The grid of patches, and chance. */
#include "scenario/scenario.h"

#include "engine/ensemble.h"

static int find_lattice(const VtScenario *scenario)
{
    for (guint i = 0; i < scenario->n_panels; i++)
        if (g_str_equal(scenario->panels[i].view, VT_LATTICE_VIEW))
            return (int)i;
    return -1;
}

gboolean vt_scenario_is_spatial(const VtScenario *scenario)
{
    return scenario->spatial || find_lattice(scenario) >= 0;
}

/* The first of the model's own views that is not shown. */
static VtPanelSetup find_displaced(const VtScenario *scenario)
{
    for (guint i = 0; i < scenario->model->views->len; i++) {
        const VtViewRequest *own = &g_array_index(scenario->model->views, VtViewRequest, i);
        gboolean shown = g_str_equal(own->id, VT_LATTICE_VIEW);
        for (guint panel = 0; panel < scenario->n_panels; panel++)
            shown |= g_str_equal(scenario->panels[panel].view, own->id);
        if (!shown)
            return (VtPanelSetup){own->id, own->options};
    }
    return (VtPanelSetup){"phase"};
}

void vt_scenario_set_spatial(VtScenario *draft, gboolean spatial)
{
    draft->spatial = spatial;
    if (spatial && find_lattice(draft) < 0) {
        if (draft->n_panels == 0)
            vt_scenario_set_panel(draft, 0, &(VtPanelSetup){"trajectory"});
        vt_scenario_set_panel(draft, 1, &(VtPanelSetup){VT_LATTICE_VIEW});
    }
    for (int panel; !spatial && (panel = find_lattice(draft)) >= 0;) {
        VtPanelSetup displaced = find_displaced(draft);
        vt_scenario_set_panel(draft, (guint)panel, &displaced);
    }
}

void vt_scenario_prepare_space(VtScenario *draft)
{
    if (!draft->steps_chosen)
        draft->steps = MAX(draft->steps, MIN(draft->model->space_steps, VT_LIMIT_SHOWN_STEPS));
}

void vt_scenario_set_space(VtScenario *draft, const VtSpace *space)
{
    if (space->columns != draft->space.columns || space->rows != draft->space.rows)
        g_clear_pointer(&draft->dabs, g_bytes_unref);
    draft->space = *space;
}

gboolean vt_scenario_paint(VtScenario *draft, const VtDab *added, guint count)
{
    gsize size = 0;
    gconstpointer dabs = draft->dabs ? g_bytes_get_data(draft->dabs, &size) : NULL;
    if (size / sizeof *added + count > VT_LIMIT_DABS)
        return FALSE;
    if (count == 0)
        return TRUE;
    GByteArray *all = g_byte_array_append(g_byte_array_new(), dabs, (guint)size);
    g_byte_array_append(all, (const guint8 *)added, count * (guint)sizeof *added);
    g_bytes_unref(draft->dabs);
    draft->dabs = g_byte_array_free_to_bytes(all);
    return TRUE;
}

VtLandscape vt_scenario_landscape(const VtScenario *scenario)
{
    return (VtLandscape){scenario->system, scenario->values, &scenario->space, scenario->dabs, scenario->seed};
}

gboolean vt_scenario_uses_chance(const VtScenario *scenario)
{
    return scenario->model->drawn || (vt_scenario_is_spatial(scenario) && scenario->space.fill == VT_FILL_RANDOM);
}

guint vt_scenario_replicates(const VtScenario *scenario)
{
    return !scenario->model->drawn || vt_scenario_is_spatial(scenario)
               ? 1
               : MIN(scenario->replicates, VT_LIMIT_ENSEMBLE_WORK / scenario->steps);
}
