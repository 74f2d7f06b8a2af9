/* While results are hidden, nothing that is drawn, read out or copied may depend on them. */
#include "support/support.h"

static char *show(VtStudy *study, const VtView *view, double row)
{
    enum { WIDTH = 420, HEIGHT = 300 };
    g_autoptr(VtScenario) draft = vt_scenario_copy(study->scenario);
    vt_scenario_drop_panels(draft);
    vt_views_show(draft, 0, view, NULL);
    draft->staging.hidden = TRUE;
    static const char *const switches[] = {"twin", "linearised", "basins"};
    for (guint i = 0; i < G_N_ELEMENTS(switches); i++)
        vt_views_set_option(draft, 0, switches[i], "on");
    /* These draw the map itself, which is the question and not its answer. */
    vt_views_set_option(draft, 0, "field", "off");
    vt_views_set_option(draft, 0, "nullclines", "off");
    VtEffort effort = {0};
    g_autoptr(VtPanel) panel = vt_panel_new_blocking(&effort);
    VtPanelInput input = {.scenario = draft, .study = study, .cursor = {.shown = row, .hovered = 3}};
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
    cairo_t *cr = cairo_create(image);
    vt_panel_draw(panel, &input, cr, vt_theme_find("light"), (VtRect){0, 0, WIDTH, HEIGHT});
    cairo_destroy(cr);
    cairo_surface_flush(image);
    g_autofree char *pixels = g_compute_checksum_for_data(G_CHECKSUM_MD5, cairo_image_surface_get_data(image),
                                                          4 * WIDTH * HEIGHT),
                    *csv = vt_panel_numbers(panel, &input), *table = vt_panel_tabulate(panel, &input),
                    *description = vt_panel_describe(panel, &input);
    cairo_surface_destroy(image);
    return g_strjoin("\n", pixels, csv, description, table, NULL);
}

static gboolean draws_the_model(const VtView *view, const VtModel *model)
{
    return g_strv_contains((const char *[]){"growth", "life-cycle", NULL}, view->id) ||
           (model->n_slots == 1 && g_strv_contains((const char *[]){"cobweb", "phase", NULL}, view->id));
}

/* Two runs from one start, with very different fates, must look alike. */
static void test_fates_look_alike(void)
{
    static const char *const cases[][3] = {
        {"H' = R H exp(-a P)\nP' = H (1 - exp(-a P))\nR = 2\na = 0.068\nH(0) = 25\nP(0) = 10\n", "R=2", "R=1.02"},
        {"ricker", "r=0.5", "r=3"},
        {"plant-herbivore", "k=0.5", "k=1.4"},
        {"beddington", "r=0.5", "r=2.75"},
        {"noisy-ricker", "r=0.5", "r=3"},
        {"three-classes", "chi=0", "chi=1"},
        {"linear", "a=0.1", "a=1.9"},
        {"logistic", "r=0.5", "r=4"},
        {"pielou", "alpha=0.9", "alpha=2"}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(VtScenario) one = scenario_of(cases[i][0], cases[i][1]),
                              other = scenario_of(cases[i][0], cases[i][2]);
        for (guint slider = 0; slider < one->model->n_sliders; slider++) {
            one->lows[slider] = other->lows[slider] = fmin(one->lows[slider], other->lows[slider]);
            one->highs[slider] = other->highs[slider] = fmax(one->highs[slider], other->highs[slider]);
        }
        one->steps = other->steps = 120;
        vt_scenario_pin(one);
        vt_scenario_pin(other);
        g_autoptr(VtStudy) of_one = vt_study_new_refined(one), of_other = vt_study_new_refined(other);
        for (const VtView *const *view = vt_views(); *view; view++) {
            if (!vt_view_applies(*view, one->model) || draws_the_model(*view, one->model) || (*view)->shows_grid)
                continue;
            g_autofree char *first = show(of_one, *view, G_MAXINT), *second = show(of_other, *view, G_MAXINT);
            if (!g_str_equal(first, second))
                g_test_fail_printf("%s gives %s away", (*view)->id, cases[i][0]);
        }
    }
}

static void test_stepping_shows_so_far(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("x' = 2 x\nx(0) = 3\n", NULL);
    g_autoptr(VtStudy) study = vt_study_new(scenario, NULL);
    g_autofree char *shown = show(study, vt_view_find("table"), 2);
    assert_contains(shown, "n,x\n0,3\n1,6\n2,12\n\n");
    g_assert_true(g_str_has_suffix(shown, "n\tx\n0\t3\n1\t6\n2\t12\n"));
}

static void test_earlier_pin_stays(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("ricker", "r=1");
    vt_scenario_pin(scenario);
    vt_scenario_set_value(scenario, 0, 2.3);
    g_autoptr(VtStudy) study = vt_study_new(scenario, NULL), hidden = vt_study_hide(study, 1);
    g_assert_cmpuint(vt_study_find_run(hidden, VT_RUN_PINNED)->orbit->n_rows, ==, scenario->steps + 1);
    g_assert_cmpuint(hidden->orbit->n_rows, ==, 1);
}

static void test_numbers_for_a_script(void)
{
    g_auto(Outcome) blank = run_voltine(
        "plot -e \"x' = 2 x\" --start x=3 --steps 2 --view table --blank -o blank.csv --save hidden.voltine");
    g_auto(Outcome) whole = run_voltine("plot hidden.voltine -o whole.csv");
    g_autofree char *few = read_scratch("blank.csv"), *all = read_scratch("whole.csv");
    g_assert_cmpstr(few, ==, "n,x\n0,3\n");
    g_assert_cmpstr(all, ==, "n,x\n0,3\n1,6\n2,12\n");
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/hidden/fates-look-alike", test_fates_look_alike);
    g_test_add_func("/hidden/stepping-shows-so-far", test_stepping_shows_so_far);
    g_test_add_func("/hidden/earlier-pin-stays", test_earlier_pin_stays);
    g_test_add_func("/hidden/numbers-for-a-script", test_numbers_for_a_script);
    return g_test_run();
}
