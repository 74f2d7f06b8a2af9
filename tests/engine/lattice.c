/* The grid of patches: its arithmetic, its history, its documents and its options. */
#include "scenario/document.h"
#include "scenario/rebase.h"
#include "support/support.h"

#include <float.h>

static VtScenario *grid_of(const char *model, const char *values, VtSpace space)
{
    VtScenario *scenario = scenario_of(model, values);
    vt_scenario_set_space(scenario, &space);
    vt_views_set_spatial(scenario, TRUE);
    return scenario;
}

static VtLattice *run(const VtScenario *scenario, guint steps)
{
    VtLandscape landscape = vt_scenario_landscape(scenario);
    VtLattice *lattice = vt_lattice_new(&landscape);
    while (lattice->row < steps && vt_lattice_step(lattice))
        ;
    return lattice;
}

static void test_eight_neighbours(void)
{
    /* The centre is the first lane of the second block, and the first line of the second band. */
    g_autoptr(VtScenario) scenario =
        grid_of("x' = 2x\nx(0) = 8", NULL, (VtSpace){256, 256, VT_EDGES_ABSORBING, VT_FILL_CENTRE, {0.25}});
    g_autoptr(VtLattice) lattice = run(scenario, 1);
    for (int patch = 0; patch < 256 * 256; patch++) {
        int distance = MAX(abs(patch % 256 - 128), abs(patch / 256 - 128));
        g_assert_cmpfloat(lattice->state[patch], ==, distance == 0 ? 12 : distance == 1 ? 0.5 : 0);
    }
}

static void test_edges(void)
{
    static const guint sizes[][2] = {{1, 1}, {1, 5}, {2, 2}, {9, 7}, {131, 3}};
    for (guint i = 0; i < G_N_ELEMENTS(sizes); i++) {
        double columns = sizes[i][0], rows = sizes[i][1];
        for (VtEdges edges = VT_EDGES_REFLECTING; edges <= VT_EDGES_PERIODIC; edges++) {
            g_autoptr(VtScenario) closed =
                grid_of("x' = x\nx(0) = 3", NULL, (VtSpace){sizes[i][0], sizes[i][1], edges, VT_FILL_CENTRE, {0.6}});
            g_autoptr(VtLattice) lattice = run(closed, 200);
            assert_near(lattice->spreads[0].mean, 3 / (columns * rows), 1e-12);
        }
        g_autoptr(VtScenario) open = grid_of("x' = x\nx(0) = 8", NULL,
                                             (VtSpace){sizes[i][0], sizes[i][1], VT_EDGES_ABSORBING, VT_FILL_ALL, {1}});
        g_autoptr(VtLattice) lattice = run(open, 1);
        /* One individual goes along each move that a king has on this board. */
        assert_near(lattice->spreads[0].mean * columns * rows, (3 * columns - 2) * (3 * rows - 2) - columns * rows,
                    1e-12);
    }
    g_autoptr(VtScenario) ring =
        grid_of("x' = x\nx(0) = 8", NULL, (VtSpace){2, 1, VT_EDGES_PERIODIC, VT_FILL_CENTRE, {1}});
    g_autoptr(VtLattice) lattice = run(ring, 1);
    g_assert_cmpfloat(lattice->state[0], ==, 6);
}

static void test_even_grid_is_one_patch(void)
{
    g_autoptr(VtScenario) scenario = grid_of("u(n+2) = u(n+1) + u(n)\nu(0) = 0\nu(1) = 1\nv' = sum(u) + n", NULL,
                                             (VtSpace){5, 3, VT_EDGES_PERIODIC, VT_FILL_ALL, {0.5, 0.5}});
    g_autoptr(VtLattice) lattice = run(scenario, 10);
    /* F₁₀, and F₀ + … + F₉ = F₁₁ − 1. */
    g_assert_cmpfloat(lattice->spreads[0].mean, ==, 55);
    g_assert_cmpfloat(lattice->spreads[1].mean, ==, 88 + 9);
}

/* Hassell, Comins and May (1991) found that hosts and parasitoids persist on large grids, and not on small ones. */
static void test_persistence_and_loss(void)
{
    for (guint side = 4; side <= 40; side += 36) {
        g_autoptr(VtScenario) scenario =
            grid_of("nicholson-bailey", NULL, (VtSpace){side, side, VT_EDGES_ABSORBING, VT_FILL_CENTRE, {0.2, 0.89}});
        g_autoptr(VtLattice) lattice = run(scenario, 1000);
        double parasitoids = lattice->spreads[1].mean;
        g_assert_true(side == 4 ? parasitoids < 1e-9 : lattice->row == 1000 && parasitoids > 1 && parasitoids < 100);
    }
}

static void test_endings(void)
{
    VtSpace space = {9, 9, VT_EDGES_REFLECTING, VT_FILL_CENTRE, {0.1, 0.1}};
    g_autoptr(VtScenario) ratio = grid_of("plant-herbivore", NULL, space),
                          falling = grid_of("x' = x - 1\nx(0) = 5 in 0..9", NULL, space),
                          fading = grid_of("x' = x / 1e10\nx(0) = 1 in 0..9", NULL, space);
    g_autoptr(VtLattice) empty = run(ratio, 2), negative = run(falling, 2), tiny = run(fading, 31);
    g_assert_cmpuint(empty->row, ==, 2);
    g_assert_true(negative->ending.kind == VT_ENDING_NEGATIVE && negative->ending.generation == 1);
    g_assert_true(tiny->spreads[0].most == 0 && tiny->underflow.generation == 31);
    volatile double least = DBL_MIN;
    g_assert_cmpfloat(least / 2, >, 0);
}

static void test_threads(void)
{
    g_autoptr(VtScenario) scenario =
        grid_of("noisy-ricker", NULL, (VtSpace){300, 230, VT_EDGES_PERIODIC, VT_FILL_RANDOM, {0.3}});
    vt_pool_limit_threads(1);
    g_autoptr(VtLattice) one = run(scenario, 3);
    vt_pool_limit_threads(0);
    g_autoptr(VtLattice) all = run(scenario, 3);
    g_assert_cmpmem(one->state, one->patches * sizeof(double), all->state, all->patches * sizeof(double));
    g_assert_cmpfloat(one->spreads[0].mean, ==, all->spreads[0].mean);
}

static void test_scrubbing(void)
{
    static const guint rows[] = {9000, 17, 4100, 4099, 0, 40, 41};
    g_autoptr(VtScenario) scenario =
        grid_of("noisy-ricker", NULL, (VtSpace){4, 3, VT_EDGES_PERIODIC, VT_FILL_RANDOM, {0.3}});
    vt_scenario_paint(scenario, &(VtPatchEdit){40, 1, 2, TRUE}, 1);
    g_autoptr(VtHistory) history = vt_scenario_history(scenario);
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(VtGridSnapshot) snapshot = vt_history_snapshot(history, rows[i], 0, VT_NO_DEADLINE, NULL);
        g_autoptr(VtLattice) direct = run(scenario, rows[i]);
        g_assert_cmpmem(snapshot->values, 12 * sizeof(double), direct->state, 12 * sizeof(double));
        g_assert_true(rows[i] == 0 || (snapshot->values[2 * 4 + 1] == 0) == (rows[i] == 40));
    }
    g_assert_cmpuint(vt_history_kept_bytes(history), <=, 256 * 12 * sizeof(double));
}

static void test_documents(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("nicholson-bailey", "frozen");
    scenario->seed = G_MAXUINT32;
    scenario->replicates = 17;
    scenario->space.dispersal[1] = 0.37;
    vt_scenario_paint(scenario, (VtPatchEdit[]){{5, 1, 29, TRUE}, {2, 29, 0, FALSE}}, 2);
    g_autofree char *text = vt_document_print(scenario);
    g_autoptr(VtScenario) read = vt_document_parse(text, NULL),
                          retyped = vt_scenario_rebase(scenario, read->system->model);
    for (guint i = 0; i < 2; i++) {
        const VtScenario *other = i ? retyped : read;
        g_assert_true(other->seed == G_MAXUINT32 && other->replicates == 17 && other->spatial);
        g_assert_true(vt_space_equal(&other->space, &scenario->space) &&
                      g_bytes_equal(other->patch_edits, scenario->patch_edits));
    }
    static const char *const damages[][2] = {{"\"columns\" : 30", "\"columns\" : 29"},
                                             {"\"rows\" : 30", "\"rows\" : 2049"},
                                             {"\"centre\"", "\"some\""},
                                             {"0.37", "1.37"}};
    for (guint i = 0; i < G_N_ELEMENTS(damages); i++) {
        g_autoptr(GString) damaged = g_string_new(text);
        g_assert_cmpuint(g_string_replace(damaged, damages[i][0], damages[i][1], 0), >, 0);
        g_assert_null(vt_document_parse(damaged->str, NULL));
    }
}

static void test_commands(void)
{
    g_auto(Outcome) means =
        run_voltine("run -e \"x' = 2x\" -e \"y = x^2\" --start x=4 --lattice 2x2 --fill centre --steps 1");
    g_assert_cmpstr(means.out, ==, "n,x,y\n0,1,4\n1,2,16\n");
    static const char *const refused[][2] = {{"--lattice 2049x2", "2048"},  {"--lattice 30", "30x30"},
                                             {"--disperse Q=1", "“Q”"},     {"--disperse P=1.5", "0 to 1"},
                                             {"--edges open", "absorbing"}, {"--lattice 2x2 --replicates 2", "grid"}};
    for (guint i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_autofree char *line = g_strconcat("run ricker ", refused[i][0], NULL);
        g_auto(Outcome) outcome = run_voltine(line);
        g_assert_cmpint(outcome.status, ==, 2);
        assert_contains(outcome.err, refused[i][1]);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/lattice/eight-neighbours", test_eight_neighbours);
    g_test_add_func("/lattice/edges", test_edges);
    g_test_add_func("/lattice/even-grid-is-one-patch", test_even_grid_is_one_patch);
    g_test_add_func("/lattice/persistence-and-loss", test_persistence_and_loss);
    g_test_add_func("/lattice/endings", test_endings);
    g_test_add_func("/lattice/threads", test_threads);
    g_test_add_func("/lattice/scrubbing", test_scrubbing);
    g_test_add_func("/lattice/documents", test_documents);
    g_test_add_func("/lattice/commands", test_commands);
    return g_test_run();
}
