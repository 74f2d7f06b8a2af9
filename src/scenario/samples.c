#include "scenario/samples.h"

#include "model/reading/catalogue.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

#define FOLDER "/org/voltine/Voltine/samples/"

static const struct {
    const char *resource, *model, *title;
} samples[VT_SAMPLES] = {
    {FOLDER "stock.csv", "ricker", N_("Eleven yearly weights of a stock")},
    {FOLDER "simulated-stock.csv", "beverton-holt", N_("A Beverton–Holt stock (simulated)")},
    {FOLDER "simulated-hosts.csv", "nicholson-bailey", N_("Hosts and parasitoids (simulated)")},
};

const char *vt_sample_title(guint sample)
{
    return _(samples[sample].title);
}

static gboolean suits(const VtModel *model, const VtModel *intended)
{
    return model->n_variables == intended->n_variables &&
           (!model->id || model->transform.count > 0 || g_str_equal(model->topic, intended->topic));
}

VtScenario *vt_sample_open(guint sample, const VtScenario *scenario)
{
    g_return_val_if_fail(sample < VT_SAMPLES, NULL);
    g_autoptr(GBytes) bytes = g_resources_lookup_data(samples[sample].resource, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    /* The first line says where the counts come from, and would take the place of the translated title. */
    g_autoptr(GPtrArray) grids = vt_grids_from_text(strchr(g_bytes_get_data(bytes, NULL), '\n') + 1, NULL);
    g_autoptr(VtCensus) census = vt_census_read(grids, &(VtReading){.title = vt_sample_title(sample)}, NULL, NULL);
    g_autoptr(VtModel) intended = vt_catalogue_load(samples[sample].model, NULL);
    VtScenario *draft = suits(scenario->model, intended) ? vt_scenario_copy(scenario) : vt_scenario_new(intended);
    vt_scenario_set_note(&draft->notes, scenario->notes);
    g_autoptr(VtData) data = (VtData *)vt_data_new(census, draft->model, NULL, FALSE);
    vt_scenario_set_data(draft, data);
    vt_scenario_meet_data(draft);
    return draft;
}
