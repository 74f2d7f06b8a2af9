/* voltine fit: estimates from a table of counts, as JSON. */
#include "analysis/fit/ranking.h"
#include "analysis/fit/regression.h"
#include "cli/data.h"
#include "cli/output.h"

static void write_field(GString *out, const char *before, const char *key, double value)
{
    g_string_append_printf(out, "%s\"%s\": ", before, key);
    vt_output_number(out, value, "null");
}

/* `line` begins each line. */
static void write_fit(GString *out, const VtModel *model, const VtFit *fit, const char *line)
{
    g_autofree char *next = g_strconcat(",", line, NULL);
    g_string_append_printf(out, "%s\"method\": \"%s\"", line, vt_fit_method_key(fit->method));
    if (fit->method != VT_FIT_REGRESSION)
        g_string_append_printf(out, "%s\"scale\": \"%s\"", next, fit->linear ? "linear" : "log");
    g_string_append_printf(out, "%s\"observations\": %u", next, fit->observations);
    write_field(out, next, "rss", fit->rss);
    write_field(out, next, "aicc", vt_fit_aicc(fit));
    g_string_append_printf(out, "%s\"parameters\": {", next);
    for (guint i = 0; i < fit->count; i++) {
        g_string_append_printf(out, "%s  \"%s\": ", i ? next : line, model->sliders[fit->sliders[i]].name);
        write_field(out, "{", "value", fit->values[fit->sliders[i]]);
        write_field(out, ", ", "standard_error", vt_fit_standard_error(fit, i));
        g_string_append_c(out, '}');
    }
    g_string_append_printf(out, "%s}", line);
    if (fit->twins[0] >= 0)
        g_string_append_printf(out, "%s\"confounded\": [\"%s\", \"%s\"]", next, model->sliders[fit->twins[0]].name,
                               model->sliders[fit->twins[1]].name);
}

static void write_regression(GString *out, const VtScenario *scenario)
{
    g_autoptr(VtRegression) line = vt_regression_new(scenario->model, scenario->data, NULL);
    write_field(out, ",\n  \"regression\": {\n    ", "slope", line->best.slope);
    write_field(out, ", ", "intercept", line->best.intercept);
    write_field(out, ",\n    ", "mean_x", line->mean_x);
    write_field(out, ", ", "mean_y", line->mean_y);
    write_field(out, ",\n    ", "variance_x", line->variance_x);
    write_field(out, ", ", "covariance", line->covariance);
    write_field(out, ",\n    ", "r_squared", line->r_squared);
    g_string_append(out, "\n  }");
}

static gboolean write_ranking(GString *out, const VtScenario *scenario, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(GArray) ranks = vt_ranking_new(scenario->model, scenario->data, &scenario->plan, NULL, &cause);
    if (!ranks)
        return vt_data_pass_error(error, cause);
    g_string_append(out, "\n  \"comparison\": [");
    for (guint i = 0; i < ranks->len; i++) {
        const VtRank *rank = &g_array_index(ranks, VtRank, i);
        g_string_append_printf(out, "%s\n    {\n      \"model\": \"%s\"", i ? "," : "", rank->model->id);
        write_field(out, ",\n      ", "delta_aicc", rank->behind);
        write_field(out, ",\n      ", "weight", rank->weight);
        if (rank->fit)
            write_fit(g_string_append_c(out, ','), rank->model, rank->fit, "\n      ");
        g_string_append(out, "\n    }");
        g_autofree char *message = rank->remark ? g_strdup_printf(_("%s: %s"), rank->model->title, rank->remark) : NULL;
        if (message)
            vt_command_warn(message);
    }
    g_string_append(out, "\n  ]");
    return TRUE;
}

static gboolean run(VtCall *call, GError **error)
{
    g_auto(VtDataOptions) options = {0};
    gboolean compare = FALSE;
    const GOptionEntry entries[] = {
        {"compare", 0, 0, G_OPTION_ARG_NONE, &compare, _("Rank Malthus, Ricker, Beverton–Holt and Hassell instead"),
         NULL},
        G_OPTION_ENTRY_NULL,
    };
    vt_data_options_add(&options, call);
    call->takes_table = TRUE;
    call->analyses = TRUE;
    VtScenario *scenario = vt_arguments_read(call, entries, NULL, NULL, error);
    if (!scenario || !vt_data_options_apply(&options, call->table, scenario, error))
        return FALSE;
    if (!scenario->data)
        return vt_command_refuse(error,
                                 _("Name a table of counts after the model, as in: voltine fit ricker counts.csv"));
    if (call->table)
        vt_scenario_meet_data(scenario);

    g_autoptr(GString) out = g_string_new("{");
    if (compare ? !write_ranking(out, scenario, error) : !vt_data_fit(scenario, error))
        return FALSE;
    if (!compare)
        write_fit(out, scenario->model, scenario->fit, "\n  ");
    if (!compare && scenario->fit->method == VT_FIT_REGRESSION)
        write_regression(out, scenario);
    vt_output_flush(g_string_append(out, "\n}\n"));
    return TRUE;
}

const VtCommand vt_command_fit = {.name = "fit",
                                  .usage = N_("MODEL DATA"),
                                  .summary = N_("Estimate parameters from a table of counts, as JSON"),
                                  .run = run};
