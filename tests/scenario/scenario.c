/* A scenario is a value, and its runs can be compared. */
#include "support/support.h"

static void test_edits_leave_the_original(void)
{
    g_autoptr(VtScenario) original = scenario_of("ricker", "r=1.7"), draft = vt_scenario_copy(original);
    g_assert_true(vt_scenario_equal(original, draft));
    g_assert_false(vt_scenario_set_text(draft, 0, "fast"));
    g_assert_true(vt_scenario_set_text(draft, 0, "7,5"));
    g_assert_cmpfloat(draft->highs[0], ==, 7.5);
    g_assert_cmpfloat(original->values[0], ==, 1.7);
    vt_scenario_set_rounded(draft, 0, 0.30001, 0);
    g_assert_cmpfloat(draft->values[0], ==, 0.3);
    vt_scenario_reset(draft);
    g_assert_true(vt_scenario_equal(original, draft));
}

static void test_comparing(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("ricker", "r=1 K=20 P=10"), other = scenario_of("beverton-holt", NULL);
    vt_scenario_pin(scenario);
    vt_scenario_set_value(scenario, 0, 2);
    vt_scenario_set_overlay(scenario, other->system->model);
    g_autoptr(VtStudy) study = vt_study_new(scenario, NULL);
    assert_near(vt_orbit_row(study->orbit, 1)[0], 10 * G_E, 1e-14);
    assert_near(vt_orbit_row(study->ghosts[0].orbit, 1)[0], 15, 1e-14);
    assert_near(vt_orbit_row(study->ghosts[1].orbit, 1)[0], 10 * exp(0.5), 1e-14);
    g_assert_cmpstr(study->ghosts[1].label, ==, "$r=$1");
}

static void test_pick_follows_the_sliders(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("allee", "A=3");
    vt_scenario_pick(scenario, (double[]){3});
    vt_scenario_set_value(scenario, vt_model_find_slider(scenario->model, "A"), 4.5);
    g_autoptr(VtStudy) study = vt_study_new(scenario, NULL);
    assert_near(study->followed->points[0], 4.5, 1e-12);
}

static void test_linearised_orbit(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("ricker", "r=1.5 K=10 P=14");
    g_autoptr(VtStudy) study = vt_study_new(scenario, NULL);
    assert_near(vt_orbit_row(vt_study_linearised(study), 3)[0], 10 + 4 * pow(-0.5, 3), 1e-12);
    assert_near(vt_orbit_row(vt_study_twin(study), 0)[0], 14.000001, 1e-15);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/scenario/edits-leave-the-original", test_edits_leave_the_original);
    g_test_add_func("/scenario/comparing", test_comparing);
    g_test_add_func("/scenario/pick-follows-the-sliders", test_pick_follows_the_sliders);
    g_test_add_func("/scenario/linearised-orbit", test_linearised_orbit);
    return g_test_run();
}
