/* Sweeps, maps and located bifurcations, against closed forms and published values. */
#include "analysis/geometry/manifold.h"
#include "analysis/long-run/basins.h"
#include "analysis/long-run/diagram.h"
#include "support/support.h"

static VtPlane line_of(const VtScenario *scenario, const char *slider, double from, double to)
{
    return (VtPlane){
        scenario->system, scenario->values, {vt_model_find_slider(scenario->model, slider), from, to}, VT_NO_AXIS};
}

static void test_survey(void)
{
    static const VtPoint points[] = {{0.5}, {2.9}, {2.9995}, {3.0005}, {3.5}, {3.7}, {3.83}, {4.2}};
    static const VtFinding expected[] = {{VT_FATE_EQUILIBRIUM, 1, 0, TRUE},
                                         {VT_FATE_EQUILIBRIUM, 1},
                                         {VT_FATE_EQUILIBRIUM, 1},
                                         {VT_FATE_CYCLE, 2},
                                         {VT_FATE_CYCLE, 4},
                                         {VT_FATE_CHAOS},
                                         {VT_FATE_CYCLE, 3},
                                         {VT_FATE_OUT_OF_DOMAIN}};
    g_autoptr(VtScenario) scenario = scenario_of("logistic", NULL);
    VtPlane plane = line_of(scenario, "r", 0, 5);
    VtFinding findings[G_N_ELEMENTS(points)];
    for (gboolean thorough = FALSE; thorough <= TRUE; thorough++) {
        g_assert_true(
            vt_survey(&plane, (VtSurveyPlan){1024, 512, thorough}, points, G_N_ELEMENTS(points), findings, NULL, NULL));
        for (guint i = 0; i < G_N_ELEMENTS(points); i++) {
            g_assert_cmpint(findings[i].fate, ==, expected[i].fate);
            g_assert_cmpuint(findings[i].period, ==, expected[i].period);
            g_assert_cmpint(findings[i].extinction, ==, expected[i].extinction);
        }
    }
    assert_near(findings[1].lyapunov, log(0.9), 1e-6);
}

/* Along q = 0.4, Beddington, Free and Lawton (1975) find these in turn. */
static void test_beddington_regimes(void)
{
    static const VtPoint points[] = {{0.5}, {0.7}, {0.8}, {2}, {2.2}, {2.45}, {2.75}};
    static const VtFinding expected[] = {{VT_FATE_EQUILIBRIUM, 1}, {VT_FATE_EQUILIBRIUM, 1}, {VT_FATE_QUASIPERIODIC},
                                         {VT_FATE_QUASIPERIODIC},  {VT_FATE_CYCLE, 5},       {VT_FATE_CYCLE, 10},
                                         {VT_FATE_CHAOS}};
    g_autoptr(VtScenario) scenario = scenario_of("beddington-q", NULL);
    VtPlane plane = line_of(scenario, "r", 0, 3);
    VtFinding findings[G_N_ELEMENTS(points)];
    vt_survey(&plane, (VtSurveyPlan){8192, 8192, TRUE}, points, G_N_ELEMENTS(points), findings, NULL, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(points); i++) {
        g_assert_cmpint(findings[i].fate, ==, expected[i].fate);
        g_assert_cmpuint(findings[i].period, ==, expected[i].period);
    }
}

/* Alone, the hosts average K over any cycle. Rare parasitoids are multiplied by acH, so they die out where acK < 1,
 * however slowly, and invade hosts at rest where acK > 1. */
static void test_extinction_has_no_holes(void)
{
    enum { SIDE = 60 };
    g_autoptr(VtScenario) scenario = scenario_of("beddington", NULL);
    g_assert_true(vt_scenario_set_text(scenario, (guint)vt_model_find_slider(scenario->model, "a"), "0.2"));
    VtPlane plane = line_of(scenario, "r", 0.3, 2.6);
    plane.y = (VtAxis){vt_model_find_slider(scenario->model, "K"), 3, 6};
    VtPoint points[SIDE];
    VtFinding findings[SIDE];
    for (guint row = 0; row < SIDE; row++) {
        double capacity = vt_axis_at(&plane.y, (row + 0.5) / SIDE);
        for (guint i = 0; i < SIDE; i++)
            points[i] = (VtPoint){vt_axis_at(&plane.x, (i + 0.5) / SIDE), capacity};
        vt_survey(&plane, (VtSurveyPlan){1024, 512, FALSE}, points, SIDE, findings, NULL, NULL);
        for (guint i = 0; i < SIDE; i++)
            if (capacity < 5 || points[i].x < 2)
                g_assert_cmpint(findings[i].extinction, ==, capacity < 5);
    }
}

static void test_diagram(void)
{
    enum { ROWS = 100 };
    g_autoptr(VtScenario) scenario = scenario_of("logistic", NULL);
    VtPlane plane = line_of(scenario, "r", 2.9, 3.5);
    g_autofree guint8 *shades = vt_diagram_shades(&plane, (VtDiagramPlan){1, 1000, 1000}, 0, 0, 1, ROWS, NULL);
    double spread = sqrt(4.2 * 0.2) / 6.4;
    for (guint row = 0; row < ROWS; row++) {
        double away = fabs(fabs(1 - (row + 0.5) / ROWS - 4.2 / 6.4) - spread) * ROWS;
        g_assert_true(away <= 0.5 ? shades[row] > 200 : away < 1.5 || shades[row] == 0);
    }
    plane.x = (VtAxis){0, 2, 4.666666};
    g_autofree double *exponents = vt_diagram_exponents(&plane, (VtDiagramPlan){2, 1000, 20000}, NULL);
    assert_near(exponents[0], log(2.0 / 3), 1e-5);
    assert_near(exponents[1], G_LN2, 1e-2);
}

/* x − x³ + c has two stable roots while |c| < 2/√27, and each direction keeps to the one that it began on. */
static void test_hysteresis(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("x' = x + (x - x^3 + c)/4\nc = 0", NULL);
    VtPlane plane = line_of(scenario, "c", -1, 1);
    g_autofree guint8 *up = vt_diagram_shades(&plane, (VtDiagramPlan){5, 500, 8, VT_COLUMNS_UPWARD}, 0, -2, 2, 2, NULL);
    g_autofree guint8 *down =
        vt_diagram_shades(&plane, (VtDiagramPlan){5, 500, 8, VT_COLUMNS_DOWNWARD}, 0, -2, 2, 2, NULL);
    g_assert_cmpint(up[2], <, up[5 + 2]);
    g_assert_cmpint(down[2], >, down[5 + 2]);
}

static void test_courses(void)
{
    g_autoptr(VtScenario) scenario =
        scenario_of("u(n+2) = u(n+1) + c u(n)\nc = 0\nu(0) = 1\nu(1) = 1\ns = sum(u)", NULL);
    VtPlane plane = line_of(scenario, "c", 0.5, 2.5);
    g_autofree float *terms = vt_diagram_courses(&plane, 2, 0, 1, 3, 3, NULL),
                     *sums = vt_diagram_courses(&plane, 2, 2, 0, 1, 5, NULL);
    g_assert_cmpfloat(terms[4], ==, 21);
    g_assert_cmpfloat(terms[5], ==, 85);
    g_assert_cmpfloat(sums[8], ==, 12);
}

/* Equal competitors are parted by the diagonal, which is therefore the saddle's stable curve. */
static void test_basins(void)
{
    enum { SIDE = 40 };
    g_autoptr(VtScenario) scenario = scenario_of("competition", "r1=1.2 r2=1.2 a12=1.5 a21=1.5");
    VtPlane plane = {scenario->system, scenario->values, {4, 0, 1.5}, {5, 0, 1.5}};
    g_autoptr(VtBasins) basins = vt_basins_new(&plane, SIDE, SIDE, NULL);
    for (guint cell = 0; cell < SIDE * SIDE; cell++) {
        guint x = cell % SIDE, y = SIDE - 1 - cell / SIDE;
        if (x != y)
            assert_near(basins->basins[basins->cells[cell]].points[x < y], 1, 1e-6);
    }
    g_autoptr(VtCycle) saddle = vt_cycle_new(scenario->system, scenario->values, (double[]){0.4, 0.4}, 1);
    g_autoptr(GArray) curve = g_array_new(FALSE, FALSE, sizeof(VtPoint));
    vt_manifold_trace(scenario->system, scenario->values, saddle, TRUE, (VtPoint){1.5, 1.5}, curve);
    VtScale reached = vt_scale_empty(VT_SCALE_LINEAR);
    for (guint i = 0; i < curve->len; i++) {
        g_assert_false(fabs(g_array_index(curve, VtPoint, i).x - g_array_index(curve, VtPoint, i).y) > 1e-4);
        vt_scale_include(&reached, g_array_index(curve, VtPoint, i).x);
    }
    g_assert_true(reached.low < 0.02 && reached.high > 1.5);
}

/* The radius obeys ρ' = ρ (1 − 0.0003 / (1 + ρ²)), so every orbit reaches the origin, and takes its time. */
static void test_slow_spiral_is_not_a_curve(void)
{
    enum { SIDE = 30 };
    g_autoptr(VtScenario) scenario = scenario_of("q = 1 - 0.0003/(1 + x^2 + y^2)\nx' = q (x cos(1) - y sin(1))\n"
                                                 "y' = q (x sin(1) + y cos(1))",
                                                 NULL);
    VtPlane plane = {scenario->system, scenario->values, {0, -2, 2}, {1, -2, 2}};
    g_autoptr(VtBasins) basins = vt_basins_new(&plane, SIDE, SIDE, NULL);
    g_assert_cmpuint(basins->count, ==, 1);
    g_assert_cmpint(basins->basins[0].fate, ==, VT_FATE_EQUILIBRIUM);
    for (guint cell = 0; cell < SIDE * SIDE; cell++)
        g_assert_cmpint(basins->cells[cell], ==, 0);
}

static void test_escape_is_not_a_basin(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("x' = 1 - 1.9 x^2", NULL);
    VtPlane plane = line_of(scenario, "x", -2, 2);
    g_autoptr(VtBasins) basins = vt_basins_new(&plane, 400, 1, NULL);
    g_assert_cmpuint(basins->count, ==, 1);
    g_assert_cmpint(basins->basins[0].fate, ==, VT_FATE_CHAOS);
    for (guint cell = 0; cell < 400; cell++)
        g_assert_cmpint(basins->cells[cell], ==,
                        fabs(-2 + (cell + 0.5) / 100) < (1 + sqrt(8.6)) / 3.8 ? 0 : VT_BASIN_ESCAPE);
}

static void test_threads_change_nothing(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("henon", "a=1.07");
    VtPlane starts = {scenario->system, scenario->values, {2, -1.5, 1.5}, {3, -1, 1}},
            line = line_of(scenario, "a", 1, 1.4);
    vt_pool_limit_threads(1);
    g_autoptr(VtBasins) alone = vt_basins_new(&starts, 60, 50, NULL);
    g_autofree guint8 *first = vt_diagram_shades(&line, (VtDiagramPlan){700, 300, 300}, 0, -2, 2, 50, NULL);
    vt_pool_limit_threads(0);
    g_autoptr(VtBasins) together = vt_basins_new(&starts, 60, 50, NULL);
    g_autofree guint8 *second = vt_diagram_shades(&line, (VtDiagramPlan){700, 300, 300}, 0, -2, 2, 50, NULL);
    g_assert_cmpmem(alone->cells, 3000, together->cells, 3000);
    g_assert_cmpmem(first, 35000, second, 35000);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/scans/survey", test_survey);
    g_test_add_func("/scans/beddington-regimes", test_beddington_regimes);
    g_test_add_func("/scans/extinction-has-no-holes", test_extinction_has_no_holes);
    g_test_add_func("/scans/diagram", test_diagram);
    g_test_add_func("/scans/hysteresis", test_hysteresis);
    g_test_add_func("/scans/courses", test_courses);
    g_test_add_func("/scans/basins", test_basins);
    g_test_add_func("/scans/slow-spiral-is-not-a-curve", test_slow_spiral_is_not_a_curve);
    g_test_add_func("/scans/escape-is-not-a-basin", test_escape_is_not_a_basin);
    g_test_add_func("/scans/threads-change-nothing", test_threads_change_nothing);
    return g_test_run();
}
