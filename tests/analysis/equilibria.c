/* Equilibria, cycles and stability regions against their closed forms. */
#include "analysis/continuation/region.h"
#include "analysis/geometry/shape.h"
#include "support/support.h"

static VtEquilibria *find(const char *model, const char *values)
{
    g_autoptr(VtScenario) scenario = scenario_of(model, values);
    return vt_equilibria_find(scenario->system, scenario->values, NULL);
}

static const VtCycle *last(const VtEquilibria *equilibria, guint count)
{
    g_assert_cmpuint(equilibria->list->len, ==, count);
    return vt_equilibria_get(equilibria, count - 1);
}

static void test_any_units(void)
{
    for (int power = -9; power <= 12; power += 3) {
        g_autofree char *values = g_strdup_printf("r=1.7 K=3e%d", power);
        g_autoptr(VtEquilibria) ricker = find("ricker", values), contest = find("beverton-holt", values);
        assert_near(last(ricker, 2)->points[0], 3 * pow(10, power), 1e-12);
        assert_near(last(ricker, 2)->jacobian[0], 1 - 1.7, 1e-10);
        assert_near(last(contest, 2)->jacobian[0], 1 / 2.7, 1e-10);
    }
}

static void test_nicholson_bailey(void)
{
    g_autoptr(VtEquilibria) equilibria = find("nicholson-bailey", "R=2 a=0.068 c=1");
    const VtCycle *inner = last(equilibria, 2);
    assert_near(inner->points[0], 2 * G_LN2 / 0.068, 1e-12);
    assert_near(inner->points[1], G_LN2 / 0.068, 1e-12);
    assert_near(inner->determinant, 2 * G_LN2, 1e-12);
    g_assert_cmpint(inner->spectrum.type, ==, VT_TYPE_FOCUS);
    g_assert_cmpint(vt_equilibria_get(equilibria, 0)->spectrum.type, ==, VT_TYPE_SADDLE);
}

static void test_pielou(void)
{
    g_autoptr(VtEquilibria) equilibria = find("pielou", "alpha=1.2 beta=0.1");
    assert_near(last(equilibria, 2)->points[0], 2, 1e-12);
    assert_near(last(equilibria, 2)->trace, 1, 1e-12);
    assert_near(last(equilibria, 2)->determinant, 1.0 / 6, 1e-12);
}

static void test_degenerate(void)
{
    g_autoptr(VtEquilibria) flip = find("ricker", "r=2"), fold = find("harvest", "r=0.8 K=10 h=2");
    g_assert_cmpint(last(flip, 2)->spectrum.stability, ==, VT_STABILITY_MARGINAL);
    g_assert_cmpint(last(fold, 2)->spectrum.stability, ==, VT_STABILITY_MARGINAL);
    g_autoptr(VtEquilibria) slow = find("quadratic-decay", NULL), constant = find("malthus", "r=0 P=7");
    g_assert_cmpfloat(last(slow, 1)->points[0], ==, 0);
    g_assert_false(constant->isolated);
    g_assert_cmpfloat(last(constant, 1)->points[0], ==, 7);
    g_autoptr(VtEquilibria) pole = find("x' = x + 1/(x - 1)", NULL), timed = find("x' = x/2 + n", NULL);
    g_assert_cmpuint(pole->list->len, ==, 0);
    g_assert_cmpuint(timed->list->len, ==, 0);
}

static void test_false_roots(void)
{
    static const struct {
        const char *model;
        guint count;
    } cases[] = {{"x' = x + 2 + sin(x)", 0},       {"x' = mod(3x, 1)", 2}, {"x' = x + exp(-x)", 0},
                 {"x' = x + exp(-x^2)", 0},        {"x' = x + 1/x", 0},    {"x' = if(x < 1, 2x - 1, 0)", 0},
                 {"x' = if(x <= 1, 2x - 1, 0)", 1}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(VtEquilibria) equilibria = find(cases[i].model, NULL);
        g_assert_cmpuint(equilibria->list->len, ==, cases[i].count);
    }
}

/* Each has one equilibrium, or one curve of them. */
static void test_pulls(void)
{
    const struct {
        const char *model;
        double point;
        VtStability stability;
        VtPull pull;
    } cases[] = {
        {"x' = exp(x/e)", G_E, VT_STABILITY_MARGINAL, VT_PULL_FROM_BELOW},
        {"x' = ln(1 + x)", 0, VT_STABILITY_MARGINAL, VT_PULL_FROM_ABOVE},
        {"x' = x - (x - pi)^3", G_PI, VT_STABILITY_MARGINAL, VT_PULL_ATTRACTS},
        {"x' = x^3 - 3x^2 + 4x - 1", 1, VT_STABILITY_MARGINAL, VT_PULL_REPELS},
        {"x' = x + (x - sqrt(2))^4", G_SQRT2, VT_STABILITY_MARGINAL, VT_PULL_FROM_BELOW},
        {"x' = -sin(x)", 0, VT_STABILITY_MARGINAL, VT_PULL_ATTRACTS},
        {"x' = 4 - x", 2, VT_STABILITY_MARGINAL, VT_PULL_NEUTRAL},
        {"x' = x - x^2\nx(0) = 0.5 in 0..1", 0, VT_STABILITY_MARGINAL, VT_PULL_ATTRACTS},
        {"x' = max(0, -2x) + 0.5 max(0, x)", 0, VT_STABLE, VT_PULL_ATTRACTS},
        {"x' = if(x < 0, -3x, -x/4)", 0, VT_STABLE, VT_PULL_ATTRACTS},
        {"x' = if(x < 0, -3x, -x/2)", 0, VT_UNSTABLE, VT_PULL_REPELS},
        {"x' = if(x < 0, x/2, 2x)", 0, VT_UNSTABLE, VT_PULL_FROM_BELOW},
        {"x' = max(0, -2x) + 0.5 max(0, x)\ny' = x + y/3", 0, VT_STABLE, VT_PULL_ATTRACTS},
        {"x' = min(x, 1 - x)\nx(0) = 0.5", 0.5, VT_STABILITY_MARGINAL, VT_PULL_NEUTRAL},
        {"x' = x\nx(0) = 3", 3, VT_STABILITY_MARGINAL, VT_PULL_NEUTRAL},
        {"x' = 0.9x + 0.2y\ny' = 0.1x + 0.8y\nx(0) = 3\ny(0) = 0", 2, VT_STABILITY_MARGINAL, VT_PULL_ATTRACTS},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i].model);
        g_autoptr(VtEquilibria) equilibria = find(cases[i].model, NULL);
        assert_near(last(equilibria, 1)->points[0], cases[i].point, 1e-12);
        g_assert_cmpint(last(equilibria, 1)->spectrum.stability, ==, cases[i].stability);
        g_assert_cmpint(last(equilibria, 1)->pull, ==, cases[i].pull);
    }
    g_autoptr(VtEquilibria) heron = find("x' = (x + 2/x)/2", NULL);
    g_assert_cmpfloat(last(heron, 2)->spectrum.radius, ==, 0);
}

/* A horseshoe has 30 cycles of 8, and Lyness's map brings every start back in 5 steps. */
static void test_coverage(void)
{
    VtCoverage coverage;
    g_autoptr(VtScenario) horseshoe = scenario_of("x' = 6 - x^2 - 0.3y\ny' = x", NULL),
                          calm = scenario_of("logistic", "r=3.2"), lyness = scenario_of("x' = y\ny' = (1 + y)/x", NULL);
    g_autoptr(GPtrArray) many = vt_cycles_find(horseshoe->system, horseshoe->values, 8, &coverage);
    g_assert_true(many->len == 30 || (many->len < 30 && coverage == VT_COVERAGE_DOUBTFUL));
    g_ptr_array_unref(vt_cycles_find(calm->system, calm->values, 2, &coverage));
    g_assert_cmpint(coverage, ==, VT_COVERAGE_LIKELY);
    g_ptr_array_unref(vt_cycles_find(lyness->system, lyness->values, 5, &coverage));
    g_assert_cmpint(coverage, ==, VT_COVERAGE_CONTINUUM);
}

static void test_cycles(void)
{
    /* At r = 4 the logistic map has as many cycles as there are aperiodic binary necklaces. */
    static const guint counts[] = {2, 1, 2, 3, 6, 9, 18};
    g_autoptr(VtScenario) scenario = scenario_of("logistic", "r=4");
    for (guint period = 2; period <= G_N_ELEMENTS(counts); period++) {
        g_autoptr(GPtrArray) cycles = vt_cycles_find(scenario->system, scenario->values, period, &(VtCoverage){0});
        g_assert_cmpuint(cycles->len, ==, counts[period - 1]);
        assert_near(((VtCycle *)cycles->pdata[0])->spectrum.radius, 1 << period, 1e-8);
    }
}

static VtRegion *region_of(const char *model, const char *x, const char *y)
{
    g_autoptr(VtScenario) scenario = scenario_of(model, NULL);
    int across = vt_model_find_slider(scenario->model, x), up = vt_model_find_slider(scenario->model, y);
    VtPlane plane = {scenario->system,
                     scenario->values,
                     {across, scenario->lows[across], scenario->highs[across]},
                     {up, scenario->lows[up], scenario->highs[up]}};
    return vt_region_new(&plane, NULL, 62, 46, NULL);
}

static void test_plant_herbivore_region(void)
{
    g_autoptr(VtRegion) region = region_of("plant-herbivore", "k", "b");
    for (guint node = 0; node < region->columns * region->rows; node++) {
        VtPoint at = vt_region_node(region, node);
        gboolean stable = at.x < 1 && at.y < 4 / (2 - at.x);
        g_assert_cmpint(region->zones[node], ==,
                        !stable           ? VT_ZONE_UNSTABLE
                        : at.y < 4 * at.x ? VT_ZONE_TURNING
                                          : VT_ZONE_DIRECT);
    }
    guint counts[VT_BORDER_FRAME + 1] = {0};
    for (guint i = 0; i < region->outlines[VT_ZONE_DIRECT]->len; i++) {
        VtOutlinePoint at = g_array_index(region->outlines[VT_ZONE_DIRECT], VtOutlinePoint, i);
        counts[at.border]++;
        if (at.border == VT_BORDER_MINUS_ONE)
            assert_near(at.point.y, 4 / (2 - at.point.x), 1e-4);
        if (at.border == VT_BORDER_COMPLEX)
            assert_near(at.point.x, 1, 1e-4);
    }
    g_assert_cmpuint(counts[VT_BORDER_MINUS_ONE], >, 30);
    g_assert_cmpuint(counts[VT_BORDER_COMPLEX], >, 30);
}

static VtZone zone_of_competitors(VtPoint at)
{
    return (at.x < 1) != (at.y < 1) ? VT_ZONE_NONE : at.x < 1 ? VT_ZONE_DIRECT : VT_ZONE_UNSTABLE;
}

static VtZone zone_of_harvest(VtPoint at)
{
    return at.y > at.x * 10 / 4                        ? VT_ZONE_NONE
           : sqrt(at.x * at.x - 0.4 * at.x * at.y) < 2 ? VT_ZONE_DIRECT
                                                       : VT_ZONE_UNSTABLE;
}

static VtZone zone_of_clumping(VtPoint at)
{
    return at.y < 1 ? VT_ZONE_NONE : at.x < 1 ? VT_ZONE_DIRECT : VT_ZONE_UNSTABLE;
}

static void test_other_regions(void)
{
    static const struct {
        const char *model, *x, *y;
        VtZone (*zone)(VtPoint);
    } cases[] = {{"competition", "a12", "a21", zone_of_competitors},
                 {"harvest", "r", "h", zone_of_harvest},
                 {"may", "k", "R", zone_of_clumping}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(VtRegion) region = region_of(cases[i].model, cases[i].x, cases[i].y);
        for (guint node = 0; node < region->columns * region->rows; node++) {
            VtPoint at = vt_region_node(region, node);
            if (MIN(region->zones[node], VT_ZONE_DIRECT) != cases[i].zone(at))
                g_error("%s is in zone %d at (%g, %g)", cases[i].model, region->zones[node], at.x, at.y);
        }
    }
}

static void test_map_shape(void)
{
    g_autoptr(VtScenario) ricker = scenario_of("ricker-normalised", "alpha=5"),
                          contest = scenario_of("beverton-holt", "r=0.7 K=10");
    VtMapShape shape = vt_map_shape(ricker->system, ricker->values, 0, 5);
    assert_near(shape.peak.x, 1, 1e-9);
    assert_near(shape.peak.y, 5 / G_E, 1e-9);
    assert_near(5 * shape.trap_high * exp(-shape.trap_high), 1, 1e-9);
    assert_near(shape.steepest, 5 / (G_E * G_E), 1e-5);
    assert_near(vt_map_shape(contest->system, contest->values, 0, 40).asymptote, 17 / 0.7, 1e-9);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/equilibria/any-units", test_any_units);
    g_test_add_func("/equilibria/nicholson-bailey", test_nicholson_bailey);
    g_test_add_func("/equilibria/pielou", test_pielou);
    g_test_add_func("/equilibria/degenerate", test_degenerate);
    g_test_add_func("/equilibria/false-roots", test_false_roots);
    g_test_add_func("/equilibria/pulls", test_pulls);
    g_test_add_func("/equilibria/coverage", test_coverage);
    g_test_add_func("/equilibria/cycles", test_cycles);
    g_test_add_func("/equilibria/plant-herbivore-region", test_plant_herbivore_region);
    g_test_add_func("/equilibria/other-regions", test_other_regions);
    g_test_add_func("/equilibria/map-shape", test_map_shape);
    return g_test_run();
}
