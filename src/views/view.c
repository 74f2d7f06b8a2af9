#include "views/view.h"

/* meson.build defines VIEWS(X), which applies X to the name of each view. */
#define DECLARE(name) extern const VtView vt_view_##name;
VIEWS(DECLARE)

const VtView *const *vt_views(void)
{
#define LIST(name) &vt_view_##name,
    static const VtView *const views[] = {VIEWS(LIST) NULL};
    return views;
}

const VtView *vt_view_find(const char *id)
{
    const VtView *const *view = vt_views();
    while (*view && !g_str_equal((*view)->id, id))
        view++;
    return *view;
}

gboolean vt_view_applies(const VtView *view, const VtModel *model)
{
    return !view->applies || view->applies(model);
}

GPtrArray *vt_view_options(const VtView *view, const VtModel *model)
{
    GPtrArray *options = vt_options_new();
    if (view->options)
        view->options(model, options);
    return options;
}

static const VtPanelSetup *find_panel(const VtScenario *scenario, const VtView *view)
{
    for (guint i = 0; scenario && i < scenario->n_panels; i++)
        if (g_str_equal(scenario->panels[i].view, view->id))
            return &scenario->panels[i];
    return NULL;
}

void vt_views_show(VtScenario *draft, guint panel, const VtView *view, const VtScenario *like)
{
    const VtPanelSetup *setup = find_panel(like, view);
    const GArray *defaults = draft->model->views;
    GStrv options = NULL;
    for (guint i = defaults->len; i-- > 0;)
        if (g_str_equal(g_array_index(defaults, VtViewRequest, i).id, view->id))
            options = g_array_index(defaults, VtViewRequest, i).options;
    if (g_str_equal(view->id, VT_LATTICE_VIEW) && !vt_scenario_is_spatial(like ? like : draft))
        vt_scenario_prepare_space(draft);
    vt_scenario_set_panel(draft, panel, setup ? setup : &(VtPanelSetup){view->id, options});
}

gboolean vt_views_set_option(VtScenario *draft, guint panel, const char *key, const char *value)
{
    g_autoptr(GPtrArray) options = vt_view_options(vt_view_find(draft->panels[panel].view), draft->model);
    const VtOption *option = vt_options_find(options, key);
    if (!option || vt_option_find(option, value) < 0)
        return FALSE;
    vt_scenario_set_option(draft, panel, key, value);
    draft->panels[panel].zoomed &= !option->moves_axes;
    return TRUE;
}

void vt_views_settle(VtScenario *draft, guint least)
{
    g_autoptr(VtScenario) before = vt_scenario_copy(draft);
    vt_scenario_drop_panels(draft);
    for (guint i = 0; i < before->n_panels; i++) {
        const VtView *view = vt_view_find(before->panels[i].view);
        if (view && vt_view_applies(view, draft->model))
            vt_scenario_set_panel(draft, draft->n_panels, &before->panels[i]);
    }
    /* With no parameter or no equilibrium, a stability region has little to say. */
    gboolean plain = draft->model->n_parameters == 0 || !draft->model->autonomous;
    for (const VtView *const *each = vt_views(); *each && draft->n_panels < least; each++) {
        const VtView *view = plain && *each == &vt_view_stability ? &vt_view_table : *each;
        if (vt_view_applies(view, draft->model) && !find_panel(draft, view))
            vt_views_show(draft, draft->n_panels, view, NULL);
    }
}

void vt_views_follow_model(VtScenario *draft, const VtScenario *before)
{
    g_autoptr(VtScenario) opening = vt_scenario_copy(before);
    vt_scenario_reset_panels(opening);
    vt_views_settle(opening, VT_MAIN_VIEWS);
    gboolean untouched = opening->n_panels == before->n_panels;
    for (guint i = 0; untouched && i < opening->n_panels; i++)
        untouched = vt_panel_setup_equal(&opening->panels[i], &before->panels[i]);
    if (untouched)
        vt_scenario_reset_panels(draft);
}

guint vt_scene_option(const VtScene *scene, const char *key)
{
    const VtOption *option = vt_options_find(scene->options, key);
    return option ? vt_option_chosen(option, scene->setup) : 0;
}

guint vt_scene_column(const VtScene *scene, const char *key)
{
    const VtOption *option = vt_options_find(scene->options, key);
    return option ? g_array_index(option->columns, guint, vt_option_chosen(option, scene->setup)) : 0;
}

guint vt_scene_rows(const VtScene *scene, const VtOrbit *orbit)
{
    return (guint)MIN(scene->cursor.shown + 1, orbit->n_rows);
}
