/* Branches and their bifurcations, against closed forms and published values. */
#include "analysis/continuation/branches.h"
#include "analysis/continuation/borders.h"
#include "support/support.h"

#define FOLD VT_BIFURCATION_FOLD
#define TRANSCRITICAL VT_BIFURCATION_TRANSCRITICAL
#define PITCHFORK VT_BIFURCATION_PITCHFORK
#define FLIP VT_BIFURCATION_FLIP
#define TORUS VT_BIFURCATION_NEIMARK_SACKER
#define THRESHOLD VT_BIFURCATION_THRESHOLD
#define DEGENERATE VT_BIFURCATION_DEGENERATE
#define GENTLE VT_SUPERCRITICAL
#define SUDDEN VT_SUBCRITICAL
#define OUTBREAK                                                                                                       \
    "x' = x + 0.1 (r x (1 - x/K) - x^2/(1 + x^2))\nr = 0.3 in 0.1..0.8\nK = 10 in 1..15\nx(0) = 0.5 in 0..10"
/* In polar terms, ρ′ = ρ (m + s ρ²) with a fixed turn. */
#define POLAR "g = m + s (x^2 + y^2)\nx' = g (0.6x - 0.8y)\ny' = g (0.8x + 0.6y)\nm = 0.9\ns = 1\nx(0) = 0.01\ny(0) = 0"

static VtAxis axis_of(const VtScenario *scenario, const char *slider, double from, double to)
{
    return (VtAxis){vt_model_find_slider(scenario->model, slider), from, to};
}

/* The logistic map's third and fourth flips are OEIS A086181 and A091517. The outbreak folds where
 * 2x³ − 10x² + 10 = 0, at r = 2x³/(1 + x²)². */
static void test_bifurcations(void)
{
    const struct {
        const char *model, *values, *slider;
        double from, to;
        VtBifurcation found[6];
    } cases[] = {
        {"logistic",
         NULL,
         "r",
         0.5,
         3.566,
         {{1, TRANSCRITICAL, 1},
          {3, FLIP, 1, GENTLE},
          {1 + sqrt(6), FLIP, 2, GENTLE},
          {3.544090359552, FLIP, 4, GENTLE},
          {3.564407266095, FLIP, 8, GENTLE}}},
        {"logistic", NULL, "r", 3.828, 3.835, {{1 + sqrt(8), FOLD, 3}}},
        {"henon", NULL, "a", 0.1, 1, {{0.75 * 0.49, FLIP, 1, GENTLE}, {0.49 + 1.69 / 4, FLIP, 2, GENTLE}}},
        {"harvest", "r=0.8 K=10", "h", 0.5, 3, {{2, FOLD, 1}}},
        {"harvest", NULL, "r", 0.1, 2.5, {{0.6, FOLD, 1}, {0.3 + sqrt(4.09), FLIP, 1, GENTLE}}},
        {"allee", "A=7 P=9", "K", 5, 10, {{7, TRANSCRITICAL, 1}}},
        {OUTBREAK, NULL, "r", 0.1, 0.8, {{0.3839707316274608, FOLD, 1}, {0.5595250124456357, FOLD, 1}}},
        {"x' = r x - x^3\nr = 1",
         NULL,
         "r",
         0.2,
         2.1,
         {{1, PITCHFORK, 1, GENTLE}, {2, FLIP, 1, GENTLE}, {2, FLIP, 1, GENTLE}}},
        {"x' = r x + x^3\nr = 1", NULL, "r", -1.5, 1.5, {{-1, FLIP, 1, GENTLE}, {1, PITCHFORK, 1, SUDDEN}}},
        {"x' = r x - x^3\nr = 0", NULL, "r", -1.5, 0.5, {{-1, FLIP, 1, SUDDEN}}},
        {POLAR, "s=-1", "m", 0.5, 1.2, {{1, TORUS, 1, GENTLE}}},
        {POLAR, "s=1", "m", 0.5, 1.2, {{1, TORUS, 1, SUDDEN}}},
        {"delayed-logistic", NULL, "r", 0.5, 2.05, {{1, TRANSCRITICAL, 1}, {2, TORUS, 1, GENTLE}}},
        {"plant-herbivore", "k=0.5 V=1.02 H=1", "b", 1, 2.7, {{4 / 1.5, FLIP, 1, GENTLE}}},
        /* At k = 1 this map keeps area, so its cubic term vanishes. */
        {"may", NULL, "k", 0.3, 1.01, {{1, TORUS, 1}}},
        {"plant-herbivore-original", NULL, "r", 0.2, 1, {{0.5, THRESHOLD, 1}}},
        {"x' = a x + 1\na = 0.5", NULL, "a", -2, 2, {{-1, DEGENERATE, 1}, {1, THRESHOLD, 1}}},
        {"x' = x/2 + b\nb = 1\nx(0) = 1 in 0..5", NULL, "b", -1, 1, {{0, THRESHOLD, 1}}},
        {"linear", NULL, "a", 0, 2, {{0.9375, DEGENERATE, 1}}},
        {"x' = r min(x, 1 - x)\nr = 1", NULL, "r", 0.2, 1.9, {{1, DEGENERATE, 1}}},
        /* The equilibrium passes a kink, and is stable on both sides of it. */
        {"x' = max(x/2, x/4) + b\nb = 1", NULL, "b", -1, 1, {{0}}},
        {"beverton-holt", NULL, "r", 0.1, 4, {{0}}},
    };
    for (guint i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        const VtBifurcation *expected = cases[i / 2].found;
        g_autoptr(VtScenario) scenario = scenario_of(cases[i / 2].model, cases[i / 2].values);
        double ends[] = {cases[i / 2].from, cases[i / 2].to};
        VtPlane plane = {scenario->system, scenario->values,
                         axis_of(scenario, cases[i / 2].slider, ends[i % 2], ends[1 - i % 2]), VT_NO_AXIS};
        g_autoptr(GArray) found = vt_bifurcations_find(&plane, (VtBranchesPlan){50, 16, 1 << 12}, NULL);
        g_test_message("%s along %s", cases[i / 2].model, cases[i / 2].slider);
        g_assert_cmpuint(found->len, <, G_N_ELEMENTS(cases[0].found));
        g_assert_cmpuint(expected[found->len].period, ==, 0);
        for (guint j = 0; j < found->len; j++) {
            VtBifurcation place = g_array_index(found, VtBifurcation, i % 2 ? found->len - 1 - j : j);
            g_assert_cmpfloat_with_epsilon(place.at, expected[j].at, 1e-9);
            g_assert_cmpstr(vt_bifurcation_key(place.type), ==, vt_bifurcation_key(expected[j].type));
            g_assert_cmpuint(place.period, ==, expected[j].period);
            g_assert_cmpint(place.criticality, ==, expected[j].criticality);
        }
    }
}

/* The positive equilibria are one curve, r = x / ((1 + x²)(1 − x/10)), stable where it rises. */
static void test_whole_s_curve(void)
{
    g_autoptr(VtScenario) scenario = scenario_of(OUTBREAK, NULL);
    VtPlane plane = {scenario->system, scenario->values, axis_of(scenario, "r", 0.1, 0.8), VT_NO_AXIS};
    g_autoptr(VtBranches) branches = vt_branches_find(&plane, (VtBranchesPlan){50, 1, 0}, NULL);
    g_assert_cmpuint(branches->list->len, ==, 2);
    VtBranch *branch = branches->list->pdata[((VtBranch *)branches->list->pdata[0])->chart->n_free == 0];
    VtScale reached = vt_scale_empty(VT_SCALE_LINEAR);
    for (guint i = 0; i < branch->points->len; i++) {
        g_autoptr(VtCycle) at = vt_branch_cycle(branch, i);
        double x = at->points[0];
        assert_near(vt_branch_point(branch, i)->at, x / (1 + x * x) / (1 - x / 10), 1e-9);
        if (vt_branch_point(branch, i)->spectrum.stability != VT_STABILITY_MARGINAL)
            g_assert_cmpint(at->spectrum.stability == VT_STABLE, ==, x * x * x - 5 * x * x + 5 > 0);
        vt_scale_include(&reached, x);
    }
    g_assert_true(reached.low < 0.11 && reached.high > 8.5);
}

static VtRegion *region_of(const VtScenario *scenario, const char *x, const char *y)
{
    int across = vt_model_find_slider(scenario->model, x), up = vt_model_find_slider(scenario->model, y);
    VtPlane plane = {scenario->system,
                     scenario->values,
                     {across, scenario->lows[across], scenario->highs[across]},
                     {up, scenario->lows[up], scenario->highs[up]}};
    VtRegion *region = vt_region_new(&plane, NULL, 128, 96, NULL);
    vt_region_name_borders(region, &plane, NULL);
    return region;
}

/* Solving f = x and f′ = 1 gives r = 2x³/(1 + x²)² and K = 2x³/(x² − 1). Both turn at x = √3, which is the cusp. */
static void test_folds_reach_their_cusp(void)
{
    g_autoptr(VtScenario) scenario = scenario_of(OUTBREAK, NULL);
    g_autoptr(VtRegion) region = region_of(scenario, "r", "K");
    VtPoint cusp = {0, 0};
    for (guint i = 0; i < region->folds->len; i++)
        cusp = g_array_index(region->folds, VtPoint, i).x > cusp.x ? g_array_index(region->folds, VtPoint, i) : cusp;
    assert_near(cusp.x, 3 * sqrt(3) / 8, 1e-3);
    assert_near(cusp.y, 3 * sqrt(3), 1e-3);
    for (guint node = 0; node < region->columns * region->rows; node++)
        g_assert_cmpint(region->zones[node], >=, VT_ZONE_DIRECT);
}

static void test_plane_keeps_to_one_branch(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("selection", NULL);
    g_autoptr(VtRegion) region = region_of(scenario, "wAA", "waa");
    for (guint node = 0; node < region->columns * region->rows; node++) {
        VtPoint at = vt_region_node(region, node);
        double p = (1 - at.y) / (2 - at.x - at.y);
        VtZone zone = (at.x < 1) != (at.y < 1) ? VT_ZONE_NONE : at.x < 1 ? VT_ZONE_DIRECT : VT_ZONE_UNSTABLE;
        g_assert_cmpint(region->zones[node], ==, zone);
        if (zone != VT_ZONE_NONE)
            assert_near(vt_region_state(region, node)[0], p, 1e-6);
    }
}

static void test_plane_names_as_the_diagram_does(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("harvest", NULL);
    g_autoptr(VtRegion) region = region_of(scenario, "r", "h");
    guint counts[VT_BIFURCATION_COUNT] = {0};
    for (guint i = 0; i < region->outlines[VT_ZONE_DIRECT]->len; i++) {
        VtOutlinePoint at = g_array_index(region->outlines[VT_ZONE_DIRECT], VtOutlinePoint, i);
        if (at.border == VT_BORDER_FRAME)
            continue;
        g_assert_cmpint(at.type, ==, fabs(at.point.y - 2.5 * at.point.x) < 1e-3 ? FOLD : FLIP);
        counts[at.type]++;
    }
    g_assert_true(counts[FOLD] > 50 && counts[FLIP] > 50);
}

/* Across the steady states of this chain, a gap is multiplied by 1 − p − q. */
static void test_plane_across_a_curve(void)
{
    g_autoptr(VtScenario) scenario =
        scenario_of("x' = (1 - p) x + q y\ny' = p x + (1 - q) y\np = 0.1 in 0..1.4\nq = 0.2 in 0..1.5", NULL);
    g_autoptr(VtRegion) region = region_of(scenario, "p", "q");
    for (guint node = 0; node < region->columns * region->rows; node++) {
        double sum = vt_region_node(region, node).x + vt_region_node(region, node).y;
        g_assert_cmpint(region->zones[node], ==,
                        sum < 1   ? VT_ZONE_DIRECT
                        : sum < 2 ? VT_ZONE_TURNING
                                  : VT_ZONE_UNSTABLE);
    }
}

static void test_strip_is_no_barcode(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("x' = (x + a/x)/2\na = 2", NULL);
    VtPlane plane = {scenario->system, scenario->values, axis_of(scenario, "a", 0.5, 9), VT_NO_AXIS};
    g_autoptr(VtRegion) region = vt_region_new(&plane, NULL, 500, 2, NULL);
    for (guint node = 0; node < region->columns; node++)
        g_assert_cmpint(region->zones[node], ==, VT_ZONE_DIRECT);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/branches/bifurcations", test_bifurcations);
    g_test_add_func("/branches/whole-s-curve", test_whole_s_curve);
    g_test_add_func("/branches/folds-reach-their-cusp", test_folds_reach_their_cusp);
    g_test_add_func("/branches/plane-keeps-to-one-branch", test_plane_keeps_to_one_branch);
    g_test_add_func("/branches/plane-names-as-the-diagram-does", test_plane_names_as_the_diagram_does);
    g_test_add_func("/branches/plane-across-a-curve", test_plane_across_a_curve);
    g_test_add_func("/branches/strip-is-no-barcode", test_strip_is_no_barcode);
    return g_test_run();
}
