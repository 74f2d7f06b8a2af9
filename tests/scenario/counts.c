/* Data in a scenario: kept in documents and across edits, and kept out of figures. */
#include "model/reading/catalogue.h"
#include "open/open.h"
#include "scenario/document.h"
#include "scenario/rebase.h"
#include "scenario/samples.h"
#include "support/support.h"

#define TABLE                                                                                                          \
    "year,\"a \"\"b\"\"\"\n2000,28\n2001,4.86\n2002,NA\n2003,7.15\n2005,7.94\n2006,8.12\n2007,8.27\n2008,7.67\n"

static VtScenario *made_by(const char *line, const char *name)
{
    write_scratch("d.csv", TABLE, -1);
    g_auto(Outcome) outcome = run_voltine(line);
    g_assert_cmpint(outcome.status, ==, 0);
    g_autofree char *path = scratch_path(name);
    return vt_scenario_open(path, NULL, NULL, NULL);
}

static void test_document(void)
{
    g_autoptr(VtScenario) scenario =
        made_by("fit ricker d.csv --scale linear --free K --set r=0.7 --save d.voltine", "d.voltine");
    const VtData *data = scenario->data;
    g_assert_cmpstr(vt_census_name(data->census, 0), ==, "a \"b\"");
    g_assert_cmpstr(vt_census_label(data->census, 4), ==, "2005");
    g_assert_cmpuint(vt_data_age(data, 4), ==, 5);
    g_assert_true(vt_data_count(data, 1, 0) == 4.86 && isnan(vt_data_count(data, 2, 0)));
    g_assert_true(scenario->plan.linear && scenario->plan.fixed[0] && !scenario->plan.fixed[1]);
    g_assert_cmpuint(scenario->fit->observations, ==, 4);
    g_assert_cmpuint(scenario->fit->count, ==, 1);
    g_autofree char *saved = read_scratch("d.voltine"), *again = vt_document_print(scenario);
    g_assert_cmpstr(saved, ==, again);

    static const char *const damage[][2] = {{"\"generations\"", "\"other\""},
                                            {"\"counts\" : [", "\"counts\" : [1,"},
                                            {"\"one-step\"", "\"guess\""},
                                            {"\"variables\" : [", "\"variables\" : [1,"},
                                            {"null", "true"},
                                            {" 5,", " 3,"}};
    for (guint i = 0; i < G_N_ELEMENTS(damage); i++) {
        g_autoptr(GString) text = g_string_new(saved);
        g_autoptr(GError) error = NULL;
        g_assert_cmpuint(g_string_replace(text, damage[i][0], damage[i][1], 0), >, 0);
        g_assert_null(vt_document_parse(text->str, &error));
        g_assert_error(error, VT_DOCUMENT_ERROR, VT_DOCUMENT_ERROR_DAMAGED);
    }
}

static void test_figures_keep_counts_private(void)
{
    g_autoptr(VtScenario) plain = made_by("plot ricker --data d.csv --view cobweb -o f.svg", "f.svg"),
                          asked = made_by("plot ricker --data d.csv --view cobweb --embed-data -o g.svg", "g.svg");
    g_assert_null(plain->data);
    g_assert_cmpuint(asked->data->rows, ==, 8);
}

static void test_edits(void)
{
    g_autoptr(VtScenario) start = scenario_of("nicholson-bailey", NULL), scenario = vt_sample_open(2, start);
    g_autoptr(VtScenario) other = vt_scenario_copy(scenario);
    g_assert_true(vt_scenario_equal(scenario, other));
    vt_scenario_fix(other, 0, TRUE);
    g_assert_false(vt_scenario_equal(scenario, other));
    vt_scenario_fix(other, 0, FALSE);
    g_assert_true(vt_scenario_equal(scenario, other));
    vt_scenario_set_data(other, NULL);
    g_assert_false(vt_scenario_equal(scenario, other));

    g_autoptr(VtModel) swapped = vt_model_parse("P' = H\nH' = P\nZ' = Z", NULL, NULL);
    g_autoptr(VtScenario) edited = vt_scenario_rebase(scenario, swapped);
    g_assert_true(edited->data->census == scenario->data->census);
    g_assert_cmpmem(edited->data->series, 3 * sizeof(int), ((int[]){1, 0, -1}), 3 * sizeof(int));

    g_autoptr(VtModel) half = vt_model_parse("H' = H", NULL, NULL);
    g_autoptr(VtScenario) cut = vt_scenario_rebase(scenario, half),
                          mended = vt_scenario_rebase(cut, scenario->system->model);
    g_assert_cmpmem(mended->data->series, 2 * sizeof(int), ((int[]){0, 1}), 2 * sizeof(int));
}

/* Each simulated file names the values that made it. */
static void test_simulated_samples(void)
{
    static const double truths[][3] = {{2.0 / 3, 10.1}, {2, 0.068, 1}};
    for (guint sample = 1; sample < VT_SAMPLES; sample++) {
        g_autoptr(VtScenario) start = scenario_of(VT_DEFAULT_MODEL, NULL), scenario = vt_sample_open(sample, start);
        assert_contains(vt_census_title(scenario->data->census), "imulated");
        g_autoptr(VtFit) fit =
            (VtFit *)vt_fit(scenario->model, scenario->data, scenario->values, &scenario->plan, NULL, NULL);
        for (guint i = 0; i < fit->count; i++)
            g_assert_cmpfloat(fabs(fit->values[i] - truths[sample - 1][i]), <, 3 * vt_fit_standard_error(fit, i));
    }
}

static void test_views_show_data(void)
{
    static const char *const views[] = {"trajectory", "cobweb", "phase", "stability", "regression", "residuals"};
    for (guint i = 0; i < G_N_ELEMENTS(views); i++) {
        g_autoptr(VtScenario) start = scenario_of("ricker", NULL), with = vt_sample_open(0, start);
        g_autoptr(VtFit) fit = (VtFit *)vt_fit(with->model, with->data, with->values, &with->plan, NULL, NULL);
        vt_scenario_take_fit(with, fit);
        vt_scenario_drop_panels(with);
        vt_views_show(with, 0, vt_view_find(views[i]), NULL);
        g_autoptr(VtScenario) without = vt_scenario_copy(with);
        vt_scenario_set_data(without, NULL);
        cairo_surface_t *one = sheet_of(with, 400, 300), *other = sheet_of(without, 400, 300);
        g_assert_cmpint(memcmp(cairo_image_surface_get_data(one), cairo_image_surface_get_data(other), 400 * 300 * 4),
                        !=, 0);
        cairo_surface_destroy(one);
        cairo_surface_destroy(other);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/counts/document", test_document);
    g_test_add_func("/counts/figures-keep-counts-private", test_figures_keep_counts_private);
    g_test_add_func("/counts/edits", test_edits);
    g_test_add_func("/counts/simulated-samples", test_simulated_samples);
    g_test_add_func("/counts/views-show-data", test_views_show_data);
    return g_test_run();
}
