/* The long run, against closed forms and published values. */
#include "support/support.h"

static VtAttractor *find(const char *model, const char *values)
{
    g_autoptr(VtScenario) scenario = scenario_of(model, values);
    return vt_attractor_find(scenario->system, scenario->values, VT_EFFORT_THOROUGH, NULL);
}

/* The logistic map flips at 3, 1 + √6, 3.54409 and 3.56441, and its cycle of 3 is born at 1 + √8. */
static void test_periods_beside_bifurcations(void)
{
    static const struct {
        const char *model, *values;
        guint period;
    } cases[] = {{"ricker", "r=1.999", 1},    {"ricker", "r=1.99999", 1},  {"ricker", "r=2.001", 2},
                 {"logistic", "r=3", 1},      {"logistic", "r=3.4494", 2}, {"logistic", "r=3.4496", 4},
                 {"logistic", "r=3.545", 8},  {"logistic", "r=3.565", 16}, {"logistic", "r=3.8285", 3},
                 {"quadratic-decay", NULL, 1}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(VtAttractor) attractor = find(cases[i].model, cases[i].values);
        g_test_message("%s %s", cases[i].model, cases[i].values);
        g_assert_nonnull(attractor->cycle);
        g_assert_cmpuint(attractor->cycle->period, ==, cases[i].period);
    }
}

static void test_multiplier(void)
{
    g_autoptr(VtAttractor) attractor = find("logistic", "r=3.2");
    assert_near(attractor->cycle->eigenvalues[0].re, 4 + 2 * 3.2 - 3.2 * 3.2, 1e-9);
    assert_near(attractor->lyapunov[0], log(0.16) / 2, 1e-9);
}

/* Hénon's exponents are from Sprott (2003), Chaos and Time-Series Analysis. */
static void test_exponents(void)
{
    g_autoptr(VtAttractor) logistic = find("logistic", "r=4"), henon = find("henon", NULL);
    assert_near(logistic->lyapunov[0], G_LN2, 1e-3);
    assert_near(henon->lyapunov[0], 0.41922, 1e-2);
    assert_near(henon->lyapunov[0] + henon->lyapunov[1], log(0.3), 1e-9);
}

static void test_fates(void)
{
    static const struct {
        const char *model, *values;
        VtFate fate;
    } cases[] = {{"x' = 0.6x - 0.8y\ny' = 0.8x + 0.6y", NULL, VT_FATE_QUASIPERIODIC},
                 {"x' = x + 1", NULL, VT_FATE_UNBOUNDED},
                 {"malthus", "r=0.0001", VT_FATE_UNBOUNDED},
                 {"logistic", "r=4.1", VT_FATE_OUT_OF_DOMAIN},
                 {"x' = sqrt(x) - 1", NULL, VT_FATE_OUT_OF_DOMAIN},
                 {"logistic", "r=3.7", VT_FATE_CHAOS},
                 {"x' = sin(n)", NULL, VT_FATE_UNDECIDED}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(VtAttractor) attractor = find(cases[i].model, cases[i].values);
        g_assert_cmpstr(vt_fate_key(attractor->fate), ==, vt_fate_key(cases[i].fate));
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/attractors/periods-beside-bifurcations", test_periods_beside_bifurcations);
    g_test_add_func("/attractors/multiplier", test_multiplier);
    g_test_add_func("/attractors/exponents", test_exponents);
    g_test_add_func("/attractors/fates", test_fates);
    return g_test_run();
}
