/* voltine run: the orbit, as CSV. */
#include "cli/arguments.h"
#include "cli/output.h"
#include "engine/digits.h"
#include "engine/ensemble.h"
#include "engine/stepper.h"
#include "model/graph/random.h"

enum { ROWS_PER_REPORT = 1 << 16 };

static gboolean is_listed(const VtModel *model, guint derived)
{
    return (model->derived[derived].uses & VT_USES_ORBIT) != 0;
}

static GString *begin_table(const VtModel *model)
{
    GString *out = g_string_new("n");
    for (guint i = 0; i < model->n_variables; i++)
        g_string_append_printf(out, ",%s", model->variables[i].name);
    for (guint i = 0; i < model->n_derived; i++)
        if (is_listed(model, i))
            g_string_append_printf(out, ",%s", model->derived[i].name);
    return g_string_append_c(out, '\n');
}

static void warn_of(const VtEnding *ending, const VtModel *model)
{
    g_autofree char *message = ending->kind ? vt_ending_describe(ending, model) : NULL;
    if (message)
        vt_command_warn(message);
}

static void print_doubles(const VtScenario *scenario, guint steps)
{
    const VtModel *model = scenario->model;
    g_autoptr(GString) out = begin_table(model);
    g_auto(VtStepper) stepper;
    vt_stepper_init_random(&stepper, scenario->system, scenario->values, vt_random_mix(scenario->seed, 0));
    gint64 began = g_get_monotonic_time();
    for (guint row = 0; row <= steps && vt_stepper_next(&stepper); row++) {
        g_string_append_printf(out, "%d", stepper.generation);
        for (guint i = 0; i < model->n_variables; i++)
            vt_output_cell(out, stepper.state[i]);
        for (guint i = 0; i < model->n_derived; i++)
            if (is_listed(model, i))
                vt_output_cell(out, stepper.derived[i]);
        if (!vt_output_end_row(out))
            break;
        if (row % ROWS_PER_REPORT == 1)
            vt_output_progress(began, (row - 1.0) / steps);
    }
    vt_output_flush(out);
    vt_output_progress(began, 1);
    warn_of(&stepper.underflow, model);
    warn_of(&stepper.ending, model);
}

static void print_lattice(const VtScenario *scenario, guint steps)
{
    const VtModel *model = scenario->model;
    g_autoptr(GString) out = begin_table(model);
    VtLandscape landscape = vt_scenario_landscape(scenario);
    g_autoptr(VtLattice) lattice = vt_lattice_new(&landscape);
    g_autofree double *derived = g_new(double, model->n_derived);
    gint64 began = g_get_monotonic_time();
    for (gboolean good = !lattice->ending.kind; good; good = lattice->row < steps && vt_lattice_step(lattice)) {
        g_string_append_printf(out, "%d", model->first_generation + (int)lattice->row);
        for (guint i = 0; i < model->n_variables; i++)
            vt_output_cell(out, lattice->spreads[i].mean);
        vt_lattice_average_derived(lattice, derived);
        for (guint i = 0; i < model->n_derived; i++)
            if (is_listed(model, i))
                vt_output_cell(out, derived[i]);
        if (!vt_output_end_row(out))
            break;
        if (lattice->row % (ROWS_PER_REPORT * 256 / lattice->patches + 1) == 0)
            vt_output_progress(began, lattice->row / (steps + 1.0));
    }
    vt_output_flush(out);
    vt_output_progress(began, 1);
    warn_of(&lattice->underflow, model);
    warn_of(&lattice->ending, model);
}

static GString *begin_summaries(const VtModel *model)
{
    static const char *const levels[VT_QUANTILES] = {"q05", "q25", "q50", "q75", "q95"};
    GString *out = begin_table(model);
    g_string_truncate(out, out->len - 1);
    for (const VtVariable *variable = model->variables; variable < model->variables + model->n_variables; variable++) {
        for (guint i = 0; i < VT_QUANTILES; i++)
            g_string_append_printf(out, ",%s.%s", variable->name, levels[i]);
        if (variable->population)
            g_string_append_printf(out, ",%s.extinct", variable->name);
        if (variable->frequency)
            g_string_append_printf(out, ",%s.fixed", variable->name);
    }
    return g_string_append(out, ",runs.stopped\n");
}

static void print_ensemble(const VtScenario *scenario, guint steps)
{
    const VtModel *model = scenario->model;
    g_autoptr(GString) out = begin_summaries(model);
    g_autoptr(VtEnsemble) ensemble =
        vt_ensemble_new(scenario->system, scenario->values, scenario->seed, scenario->replicates, steps, NULL);
    for (guint row = 0; row < ensemble->n_rows; row++) {
        const VtSummary *summaries = vt_ensemble_at(ensemble, row, 0);
        g_string_append_printf(out, "%d", model->first_generation + (int)row);
        for (guint i = 0; i < ensemble->width; i++)
            if (i < model->n_slots ? i < model->n_variables : is_listed(model, i - model->n_slots))
                vt_output_cell(out, summaries[i].mean);
        for (guint i = 0; i < model->n_variables; i++) {
            for (guint level = 0; level < VT_QUANTILES; level++)
                vt_output_cell(out, summaries[i].quantiles[level]);
            if (model->variables[i].population)
                vt_output_cell(out, summaries[i].at_zero);
            if (model->variables[i].frequency)
                vt_output_cell(out, summaries[i].at_one);
        }
        vt_output_cell(out, (double)ensemble->stopped[row] / ensemble->replicates);
        if (!vt_output_end_row(out))
            break;
    }
    vt_output_flush(out);
    if (ensemble->ending.kind) {
        g_autofree char *cause = vt_ending_describe(&ensemble->ending, model);
        g_autofree char *message = g_strdup_printf(_("Runs that stop early: %u of %u. The first: %s"),
                                                   ensemble->stopped[steps], ensemble->replicates, cause);
        vt_command_warn(message);
    }
}

static gboolean print_digits(const VtScenario *scenario, guint steps, guint digits, GError **error)
{
    const VtModel *model = scenario->model;
    const char *const *typed = (const char *const *)scenario->typed;
    guint bits = vt_digits_find_precision(model, scenario->values, typed, steps, digits, error);
    if (!bits)
        return FALSE;
    g_autoptr(GString) out = begin_table(model);
    g_autoptr(VtPrecise) precise = vt_precise_new(model, scenario->values, typed, bits);
    for (guint row = 0; row <= steps && vt_precise_next(precise); row++) {
        g_string_append_printf(out, "%d", model->first_generation + (int)row);
        for (guint column = 0; column < model->n_slots + model->n_derived; column++) {
            if (column < model->n_slots ? column >= model->n_variables : !is_listed(model, column - model->n_slots))
                continue;
            g_autofree char *text = vt_digits_print(vt_precise_value(precise, column), digits);
            g_string_append_printf(out, ",%s", text);
        }
        if (!vt_output_end_row(out))
            break;
    }
    vt_output_flush(out);
    warn_of(vt_precise_ending(precise), model);
    return TRUE;
}

static gboolean run(VtCall *call, GError **error)
{
    g_autofree char *wanted = NULL;
    const GOptionEntry entries[] = {
        VT_OPTION("digits", 0, &wanted, _("Print this many digits, all correct, at any exponent"), "D"),
        G_OPTION_ENTRY_NULL,
    };
    guint steps, digits = 0;
    VtScenario *scenario = vt_arguments_read(call, entries, NULL, &steps, error);
    if (!scenario || !vt_command_count("--digits", wanted, 1, VT_LIMIT_DIGITS, &digits, error))
        return FALSE;
    if (digits && (scenario->model->random || call->replicated || vt_scenario_is_spatial(scenario)))
        return vt_command_refuse(error, _("--digits applies to one orbit, with no random draws and no grid."));
    if (call->save && steps > VT_LIMIT_SHOWN_STEPS) {
        g_autofree char *message =
            g_strdup_printf(_("The document will keep only %d generations."), VT_LIMIT_SHOWN_STEPS);
        vt_command_warn(message);
    }
    if (digits)
        return print_digits(scenario, steps, digits, error);
    if (vt_scenario_is_spatial(scenario))
        print_lattice(scenario, steps);
    else if (call->replicated)
        print_ensemble(scenario, steps);
    else
        print_doubles(scenario, steps);
    return TRUE;
}

const VtCommand vt_command_run = {
    .name = "run", .usage = N_("MODEL"), .summary = N_("Print the orbit, as CSV"), .run = run};
