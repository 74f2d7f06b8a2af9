/* A scenario is a value, and its runs can be compared. */
#include "scenario/rebase.h"
#include "support/support.h"
#include "words/words.h"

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
    assert_near(vt_orbit_row(vt_study_find_run(study, VT_RUN_OVERLAY)->orbit, 1)[0], 15, 1e-14);
    assert_near(vt_orbit_row(vt_study_find_run(study, VT_RUN_PINNED)->orbit, 1)[0], 10 * exp(0.5), 1e-14);
    g_autofree char *label = vt_words_run(vt_study_find_run(study, VT_RUN_PINNED), scenario);
    g_assert_cmpstr(label, ==, "$r=$1");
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
    g_autoptr(VtStudy) linear = vt_study_with_run(study, VT_RUN_LINEARISED),
                       both = vt_study_with_run(linear, VT_RUN_TWIN);
    assert_near(vt_orbit_row(vt_study_find_run(both, VT_RUN_LINEARISED)->orbit, 3)[0], 10 + 4 * pow(-0.5, 3), 1e-12);
    assert_near(vt_orbit_row(vt_study_find_run(both, VT_RUN_TWIN)->orbit, 0)[0], 14.000001, 1e-15);
}

static void test_edit_carries_by_name(void)
{
    g_autoptr(VtScenario) before = scenario_of("x' = a x (1 - x)\ny' = b y (1 - y)\na = 2\nb = 2.5\n", "b=1.25");
    vt_scenario_pick(before, (double[]){0, 0.2});
    before->steps = 7;
    before->steps_chosen = TRUE;
    g_autoptr(VtModel) model =
        vt_model_parse("c = 1\nb = 2.5\na = 2\ny' = b y (c - y)\nx' = a x (1 - x)\n", NULL, NULL);
    g_autoptr(VtScenario) after = vt_scenario_rebase(before, model);
    g_assert_cmpstr(model->sliders[after->last_parameter].name, ==, "b");
    g_assert_true(after->steps == 7 && after->steps_chosen);
    g_autoptr(VtStudy) study = vt_study_new(after, NULL);
    assert_near(study->followed->points[vt_model_find_variable(model, "y")], 1 - 1 / 1.25, 1e-12);
    assert_near(study->followed->points[vt_model_find_variable(model, "x")], 0, 1e-12);

    g_autoptr(VtModel) without = vt_model_parse("x' = a x (1 - x)\ny' = d y\na = 2\nd = 0.5\n", NULL, NULL);
    g_autoptr(VtScenario) last = vt_scenario_rebase(before, without);
    g_assert_cmpint(last->last_parameter, ==, -1);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/scenario/edits-leave-the-original", test_edits_leave_the_original);
    g_test_add_func("/scenario/comparing", test_comparing);
    g_test_add_func("/scenario/pick-follows-the-sliders", test_pick_follows_the_sliders);
    g_test_add_func("/scenario/linearised-orbit", test_linearised_orbit);
    g_test_add_func("/scenario/edit-carries-by-name", test_edit_carries_by_name);
    return g_test_run();
}
