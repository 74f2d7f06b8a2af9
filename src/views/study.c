#include "views/study.h"

#include "analysis/branch.h"
#include "analysis/matrix.h"
#include "views/words.h"

#include <glib/gi18n.h>
#include <math.h>

gboolean vt_scenario_carry_pick(const VtScenario *scenario, const double *values, double *state)
{
    if (!scenario->picked_state || !scenario->system->tangent)
        return FALSE;
    memcpy(state, scenario->picked_state, scenario->system->size * sizeof *state);
    return memcmp(values, scenario->picked_values, scenario->model->n_parameters * sizeof *values) == 0 ||
           vt_branch_carry(scenario->system, scenario->picked_values, values, 1, state);
}

/* Names a pinned run by what sets it apart. */
static char *label_pinned(const VtScenario *pinned, const VtScenario *scenario)
{
    enum { MOST_NAMED = 3 };
    GString *label = g_string_new(NULL);
    for (guint i = 0, named = 0; i < pinned->model->n_sliders && named <= MOST_NAMED; i++) {
        if (pinned->values[i] == scenario->values[i])
            continue;
        g_autofree char *value = vt_words_assignment(pinned->model->sliders[i].notation, pinned->values[i]);
        g_string_append_printf(label, "%s%s", named ? vt_format_separator() : "", named < MOST_NAMED ? value : "…");
        named++;
    }
    g_string_append(label, label->len ? "" : _("pinned"));
    return g_string_free(label, FALSE);
}

static void add_ghost(VtStudy *study, const VtSystem *system, double *values, guint32 seed, char *label)
{
    study->ghosts[study->n_ghosts++] =
        (VtGhost){system, values, vt_orbit_draw(system, values, study->scenario->steps, seed, 0), label};
}

static void add_ghosts(VtStudy *study)
{
    const VtScenario *scenario = study->scenario;
    if (scenario->overlay)
        add_ghost(study, scenario->overlay, vt_scenario_overlay_values(scenario), scenario->seed,
                  vt_formula_escape(vt_words_model_title(scenario->overlay->model)));
    for (guint i = 0; i < scenario->n_pinned; i++) {
        const VtScenario *pinned = scenario->pinned[i];
        add_ghost(study, pinned->system, vt_doubles_copy(pinned->values, pinned->model->n_sliders), pinned->seed,
                  label_pinned(pinned, scenario));
    }
}

/* All the eigenvalues of a larger matrix would not be ready within a frame. */
enum { MOST_QUICK_CLASSES = 12 };

/* Where the growth rate alone tells the long run, nothing else is computed. */
static VtAttractor *foresee(const VtLinear *linear)
{
    if (!linear || linear->size <= MOST_QUICK_CLASSES || !linear->non_negative ||
        fabs(linear->growth_rate - 1) <= VT_MARGINAL || (linear->growth_rate > 1 && !linear->reached))
        return NULL;
    gboolean grows = linear->growth_rate > 1;
    VtAttractor attractor = {grows ? VT_FATE_UNBOUNDED : VT_FATE_EQUILIBRIUM, grows ? NULL : vt_linear_origin(linear)};
    return g_memdup2(&attractor, sizeof attractor);
}

VtFilm *vt_scenario_film(const VtScenario *scenario)
{
    VtLandscape landscape = vt_scenario_landscape(scenario);
    return vt_film_obtain(&landscape);
}

/* As many runs as take a few milliseconds. They are the first of the full count, so the bands barely move later. */
static void add_runs(VtStudy *study)
{
    enum { QUICK_INSTRUCTIONS = 400000, FEWEST_RUNS = 20 };
    const VtScenario *scenario = study->scenario;
    guint wanted = vt_scenario_replicates(scenario);
    guint quick = MIN(wanted, QUICK_INSTRUCTIONS / scenario->steps / (scenario->system->drawn->rows->n_code + 1));
    study->mean_orbit = study->orbit;
    study->orbit = vt_orbit_draw(scenario->system, scenario->values, scenario->steps, scenario->seed, 0);
    if (wanted == 1 || quick < MIN(wanted, FEWEST_RUNS))
        return;
    study->ensemble = vt_ensemble_new(scenario->system, scenario->values, scenario->seed, quick, scenario->steps, NULL);
    for (; study->n_samples < MIN(wanted - 1, VT_SAMPLE_RUNS); study->n_samples++)
        study->samples[study->n_samples] =
            vt_orbit_draw(scenario->system, scenario->values, scenario->steps, scenario->seed, study->n_samples + 1);
}

/* A small grid is run at once, on a film of its own, which no other thread can be holding up. */
static void add_grid(VtStudy *study)
{
    enum { QUICK_INSTRUCTIONS = 4000000, COST_OF_A_STEP = 1000, COST_OF_A_DRAW = 100 };
    const VtScenario *scenario = study->scenario;
    study->film = vt_scenario_film(scenario);
    double cost =
        scenario->system->map->n_code + 2.0 * scenario->model->n_slots + COST_OF_A_DRAW * scenario->model->n_draws;
    if (cost * (scenario->space.columns * scenario->space.rows + COST_OF_A_STEP) * scenario->steps > QUICK_INSTRUCTIONS)
        return;
    VtLandscape landscape = vt_scenario_landscape(scenario);
    g_autoptr(VtFilm) film = vt_film_new(&landscape);
    study->course = vt_film_course(film, scenario->steps, VT_NO_DEADLINE, NULL);
}

guint vt_study_rows(const VtStudy *study)
{
    if (study->film)
        return study->course ? study->course->means->n_rows : study->scenario->steps + 1;
    return study->ensemble ? study->ensemble->n_rows : study->orbit->n_rows;
}

VtStudy *vt_study_new(const VtScenario *scenario, const VtStudy *earlier)
{
    const VtSystem *system = scenario->system;
    VtStudy *study = g_new0(VtStudy, 1);
    study->scenario = vt_scenario_ref(scenario);
    study->horizon = -1;
    study->orbit = vt_orbit_new(system, scenario->values, scenario->steps);
    study->linear = vt_linear_new(system, scenario->values, system->size <= MOST_QUICK_CLASSES);
    study->attractor = foresee(study->linear);
    study->equilibria =
        study->attractor
            ? vt_equilibria_of_one(vt_linear_origin(study->linear))
            : vt_equilibria_find(system, scenario->values,
                                 earlier && earlier->scenario->system == system ? earlier->equilibria : NULL);
    g_autofree double *picked = g_new(double, system->size);
    if (!study->attractor && vt_scenario_carry_pick(scenario, scenario->values, picked))
        study->followed = vt_equilibria_nearest(study->equilibria, scenario->model, picked);
    if (!study->followed)
        study->followed = vt_equilibria_default(study->equilibria, scenario->model);
    if (!study->attractor)
        study->attractor = vt_attractor_find(system, scenario->values, VT_EFFORT_QUICK, NULL);

    /* A population that would come back cannot do so from zero, so the rows after its underflow are false. */
    if (study->orbit->underflow.kind && study->attractor->crashes) {
        study->orbit->ending = study->orbit->underflow;
        study->orbit->n_rows = (guint)(study->orbit->underflow.generation - scenario->model->first_generation);
    }
    if (system->drawn)
        add_runs(study);
    if (vt_scenario_is_spatial(scenario))
        add_grid(study);
    add_ghosts(study);
    return study;
}

void vt_study_free(VtStudy *study)
{
    for (guint i = 0; i < study->n_ghosts; i++) {
        g_free(study->ghosts[i].values);
        g_free(study->ghosts[i].label);
        vt_orbit_free(study->ghosts[i].orbit);
    }
    for (guint i = 0; i < study->n_samples; i++)
        vt_orbit_free(study->samples[i]);
    g_clear_pointer(&study->mean_orbit, vt_orbit_free);
    g_clear_pointer(&study->ensemble, vt_ensemble_free);
    g_clear_pointer(&study->course, vt_course_free);
    g_clear_pointer(&study->film, vt_film_unref);
    g_clear_pointer(&study->twin, vt_orbit_free);
    g_clear_pointer(&study->linearised, vt_orbit_free);
    vt_orbit_free(study->orbit);
    g_free(study->logarithms);
    g_clear_pointer(&study->linear, vt_linear_free);
    vt_equilibria_free(study->equilibria);
    vt_attractor_free(study->attractor);
    vt_scenario_unref(study->scenario);
    g_free(study);
}

const VtOrbit *vt_study_twin(VtStudy *study)
{
    const VtScenario *scenario = study->scenario;
    if (!study->twin) {
        g_autofree double *values = vt_doubles_copy(scenario->values, scenario->model->n_sliders);
        values[scenario->model->n_parameters] += VT_TWIN_DISTANCE;
        study->twin = vt_orbit_draw(scenario->system, values, scenario->steps, scenario->seed, 0);
    }
    return study->twin;
}

const VtOrbit *vt_study_linearised(VtStudy *study)
{
    const VtCycle *centre = study->followed;
    if (study->linearised || !centre || study->orbit->n_rows < study->scenario->model->n_start_rows)
        return study->linearised;
    guint n = centre->size, rows = MAX(study->scenario->steps + 1, study->scenario->model->n_start_rows);
    VtOrbit *orbit = study->linearised = g_new(VtOrbit, 1);
    *orbit = (VtOrbit){.width = n, .values = g_new(double, (gsize)rows *n)};
    for (double *row = orbit->values; orbit->n_rows < rows; orbit->n_rows++, row += n) {
        gboolean given = orbit->n_rows < study->scenario->model->n_start_rows;
        for (guint i = 0; i < n; i++) {
            row[i] = given ? vt_orbit_row(study->orbit, orbit->n_rows)[i] : centre->points[i];
            for (guint j = 0; !given && j < n; j++)
                row[i] += centre->jacobian[i * n + j] * ((row - n)[j] - centre->points[j]);
        }
        if (!vt_all_finite(row, n))
            break;
    }
    return orbit;
}

int vt_ghost_column(const VtGhost *ghost, const VtModel *model, guint column)
{
    const VtModel *other = ghost->system->model;
    if (other == model)
        return (int)column;
    if (column >= model->n_slots) {
        int derived = vt_model_find_derived(other, model->derived[column - model->n_slots].name);
        return derived < 0 ? -1 : (int)other->n_slots + derived;
    }
    VtSlot slot = model->slots[column];
    int variable = vt_model_find_variable(other, model->variables[slot.variable].name);
    if (variable < 0 && other->n_variables == model->n_variables)
        variable = (int)slot.variable;
    return variable < 0 || slot.lag >= other->variables[variable].order
               ? -1
               : (int)vt_model_slot(other, (guint)variable, slot.lag);
}

typedef struct {
    VtAudit *audit; /* NULL for a random orbit, which has no true digits to compare with */
    VtEnsemble *ensemble;
    VtCourse *course;
    VtAttractor *attractor;
    VtLinear *linear;
} Depth;

static void depth_free(gpointer data)
{
    Depth *depth = data;
    g_clear_pointer(&depth->audit, vt_audit_free);
    g_clear_pointer(&depth->ensemble, vt_ensemble_free);
    g_clear_pointer(&depth->course, vt_course_free);
    g_clear_pointer(&depth->linear, vt_linear_free);
    vt_attractor_free(depth->attractor);
    g_free(depth);
}

static gpointer run_deepening(gconstpointer input, guint pass, gboolean *last, VtProgress *progress)
{
    const VtScenario *scenario = input;
    g_autoptr(VtOrbit) orbit = vt_orbit_new(scenario->system, scenario->values, scenario->steps);
    Depth *depth = g_new0(Depth, 1);
    if (vt_scenario_is_spatial(scenario)) {
        g_autoptr(VtFilm) film = vt_scenario_film(scenario);
        depth->course = vt_film_course(film, scenario->steps, VT_NO_DEADLINE, progress);
    }
    if (vt_scenario_replicates(scenario) > 1)
        depth->ensemble = vt_ensemble_new(scenario->system, scenario->values, scenario->seed,
                                          vt_scenario_replicates(scenario), scenario->steps, progress);
    if (!scenario->system->drawn)
        depth->audit = vt_audit_new(scenario->system, scenario->values, (const char *const *)scenario->typed,
                                    scenario->steps, orbit, progress);
    depth->linear =
        scenario->system->size > MOST_QUICK_CLASSES ? vt_linear_new(scenario->system, scenario->values, TRUE) : NULL;
    depth->attractor = foresee(depth->linear);
    /* A grid's sentence must not wait for the fate of one patch. */
    if (!depth->attractor)
        depth->attractor = vt_attractor_find(scenario->system, scenario->values,
                                             depth->course ? VT_EFFORT_QUICK : VT_EFFORT_THOROUGH, progress);
    *last = TRUE;
    if (vt_progress_is_cancelled(progress))
        g_clear_pointer(&depth, depth_free);
    return depth;
}

const VtWork vt_deepening = {run_deepening, (GDestroyNotify)vt_scenario_unref, depth_free};

void vt_study_deepen(VtStudy *study, gpointer result)
{
    Depth *depth = result;
    g_clear_pointer(&study->ensemble, vt_ensemble_free);
    g_clear_pointer(&study->course, vt_course_free);
    study->ensemble = g_steal_pointer(&depth->ensemble);
    study->course = g_steal_pointer(&depth->course);
    VtAttractor *quick = study->attractor;
    study->attractor = depth->attractor;
    depth->attractor = quick;
    study->horizon = depth->audit ? depth->audit->horizon : -1;
    if (depth->audit && depth->audit->extended) {
        vt_orbit_free(study->orbit);
        g_free(study->logarithms);
        study->orbit = g_steal_pointer(&depth->audit->extended);
        study->logarithms = g_steal_pointer(&depth->audit->logarithms);
    }
    if (depth->linear) {
        vt_linear_free(study->linear);
        study->linear = g_steal_pointer(&depth->linear);
    }
    if (study->linear && study->followed && isnan(study->followed->determinant)) {
        vt_equilibria_free(study->equilibria);
        study->equilibria = vt_equilibria_of_one(vt_linear_origin(study->linear));
        study->followed = vt_equilibria_get(study->equilibria, 0);
    }
    study->deepened = TRUE;
    depth_free(depth);
}

void vt_study_deepen_now(VtStudy *study)
{
    gboolean last;
    if (!study->deepened)
        vt_study_deepen(study, run_deepening(study->scenario, 0, &last, NULL));
}
