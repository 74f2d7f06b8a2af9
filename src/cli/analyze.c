/* voltine analyze: equilibria and the long run, as JSON. It is written by hand because json-glib cannot print a
 * double's shortest digits; every key and name is an identifier, which needs no escaping. */
#include "analysis/attractor.h"
#include "analysis/equilibria.h"
#include "cli/arguments.h"
#include "cli/output.h"

#include <math.h>

static void write_field(GString *out, const char *before, const char *key, double value)
{
    g_string_append_printf(out, "%s\"%s\": ", before, key);
    vt_output_number(out, value, "null");
}

static void write_list(GString *out, const double *values, guint count)
{
    for (guint i = 0; i < count; i++)
        vt_output_number(g_string_append(out, i ? ", " : "["), values[i], "null");
    g_string_append_c(out, ']');
}

static void write_state(GString *out, const VtModel *model, const double *state)
{
    for (guint i = 0; i < model->n_variables; i++)
        write_field(out, i ? ", " : "{", model->variables[i].name, state[i]);
    g_string_append_c(out, '}');
}

static void write_points(GString *out, const VtModel *model, const VtCycle *cycle)
{
    g_string_append(out, "\"points\": [");
    for (guint i = 0; cycle && i < cycle->period; i++)
        write_state(g_string_append(out, i ? ", " : ""), model, vt_cycle_point(cycle, i));
    g_string_append_c(out, ']');
}

static void write_eigenvalues(GString *out, const char *before, const VtCycle *cycle)
{
    g_string_append_printf(out, "%s\"eigenvalues\": [", before);
    for (guint i = 0; i < cycle->size; i++) {
        write_field(out, i ? "}, {" : "{", "re", cycle->eigenvalues[i].re);
        write_field(out, ", ", "im", cycle->eigenvalues[i].im);
    }
    g_string_append(out, "}]");
    write_field(out, before, "spectral_radius", cycle->spectrum.radius);
}

#define NEXT_LINE ",\n      "

static void write_equilibrium(GString *out, const VtModel *model, const VtCycle *equilibrium)
{
    write_state(g_string_append(out, "\"state\": "), model, equilibrium->points);
    g_string_append_printf(out, NEXT_LINE "\"stability\": \"%s\"", vt_stability_key(equilibrium->spectrum.stability));
    if (equilibrium->size > 1)
        g_string_append_printf(out, ", \"type\": \"%s\"", vt_equilibrium_type_key(equilibrium->spectrum.type));
    for (gsize row = 0; row < equilibrium->size; row++)
        write_list(g_string_append(out, row ? ", " : NEXT_LINE "\"jacobian\": ["),
                   equilibrium->jacobian + row * equilibrium->size, equilibrium->size);
    write_field(out, "]" NEXT_LINE, "trace", equilibrium->trace);
    write_field(out, ", ", "determinant", equilibrium->determinant);
    write_eigenvalues(out, NEXT_LINE, equilibrium);
}

static void write_cycle(GString *out, const VtModel *model, const VtCycle *cycle)
{
    write_points(out, model, cycle);
    g_string_append_printf(out, NEXT_LINE "\"stability\": \"%s\"", vt_stability_key(cycle->spectrum.stability));
    write_eigenvalues(out, NEXT_LINE, cycle);
}

static void write_objects(GString *out, const char *key, const VtModel *model, const GPtrArray *cycles,
                          void (*write)(GString *, const VtModel *, const VtCycle *))
{
    g_string_append_printf(out, "  \"%s\": [", key);
    for (guint i = 0; i < cycles->len; i++) {
        write(g_string_append(out, i ? ",\n    { " : "\n    { "), model, cycles->pdata[i]);
        g_string_append(out, " }");
    }
    g_string_append(out, cycles->len ? "\n  ],\n" : "],\n");
}

static void write_attractor(GString *out, const VtScenario *scenario)
{
    g_autoptr(VtAttractor) attractor = vt_attractor_find(scenario->system, scenario->values, VT_EFFORT_THOROUGH, NULL);
    g_string_append_printf(out, "  \"attractor\": {\n    \"kind\": \"%s\"", vt_fate_key(attractor->fate));
    write_field(out, ", ", "period", attractor->cycle ? attractor->cycle->period : (double)NAN);
    write_points(g_string_append(out, ",\n    "), scenario->model, attractor->cycle);
    if (attractor->cycle)
        write_eigenvalues(out, ",\n    ", attractor->cycle);
    g_string_append(out, ",\n    \"lyapunov\": ");
    if (attractor->lyapunov)
        write_list(out, attractor->lyapunov, scenario->system->size);
    g_string_append(out, attractor->lyapunov ? "\n  }\n" : "null\n  }\n");
}

static gboolean run(VtCall *call, GError **error)
{
    g_autofree char *wanted = NULL;
    const GOptionEntry entries[] = {
        VT_OPTION("period", 0, &wanted, _("Also list the cycles of this least period"), "P"),
        G_OPTION_ENTRY_NULL,
    };
    guint period = 0;
    VtScenario *scenario = vt_arguments_read(call, entries, NULL, NULL, error);
    if (!scenario || !vt_command_count("--period", wanted, 1, VT_LIMIT_PERIOD, &period, error))
        return FALSE;

    g_autoptr(GString) out = g_string_new("{\n");
    g_autoptr(VtEquilibria) equilibria = vt_equilibria_find(scenario->system, scenario->values, NULL);
    write_objects(out, "equilibria", scenario->model, equilibria->list, write_equilibrium);
    g_string_append_printf(out, "  \"isolated\": %s,\n", equilibria->isolated ? "true" : "false");
    if (equilibria->list->len == VT_LIMIT_EQUILIBRIA) {
        g_autofree char *message =
            g_strdup_printf(_("The list is limited to the %d equilibria nearest to the start."), VT_LIMIT_EQUILIBRIA);
        vt_command_warn(message);
    }
    if (period) {
        g_autoptr(GPtrArray) cycles = vt_cycles_find(scenario->system, scenario->values, period);
        write_objects(out, "cycles", scenario->model, cycles, write_cycle);
    }
    write_attractor(out, scenario);
    vt_output_flush(g_string_append(out, "}\n"));
    return TRUE;
}

const VtCommand vt_command_analyze = {"analyze", N_("MODEL"), N_("Print the equilibria and the long run, as JSON"),
                                      run};
