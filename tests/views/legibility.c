/* The size of text in a presentation. The linker sends the views' text through this file. */
#include "model/reading/catalogue.h"
#include "scenario/samples.h"
#include "support/support.h"
#include "views/panels/panel.h"

static double smallest;

void __wrap_vt_text_draw(cairo_t *cr, VtText text, VtXY at, VtXY anchor, double angle, VtColour colour)
{
    smallest = fmin(smallest, text.size);
}

void __wrap_vt_text_draw_on_baseline(cairo_t *cr, VtText text, VtXY at, double align, VtColour colour)
{
    smallest = fmin(smallest, text.size);
}

/* One of four panels on a screen of 1920 × 1080, where VT_LEAST_FONT is magnified to 24 pixels. */
static void check_panel(const VtScenario *scenario, guint index, VtStudy *study)
{
    const double unit = 24 / VT_LEAST_FONT;
    VtTheme theme = *vt_theme_find("projector");
    theme.text_scale = 1;
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 1, 1);
    cairo_t *cr = cairo_create(image);
    VtPanel *panel = vt_panel_new(NULL, NULL);
    smallest = INFINITY;
    vt_panel_draw(panel, &(VtPanelInput){scenario, index, study, VT_CURSOR_WHOLE, .projected = TRUE}, cr, &theme,
                  (VtRect){0, 0, 730 / unit, 450 / unit});
    if (!isfinite(smallest) || smallest < VT_LEAST_FONT)
        g_test_fail_printf("%s, %s: text of %.1f px", scenario->model->title, scenario->panels[index].view,
                           smallest * unit);
    vt_panel_free(panel);
    cairo_destroy(cr);
    cairo_surface_destroy(image);
}

static void test_opening_screens(void)
{
    for (guint i = 0; vt_catalogue_ids()[i]; i++) {
        g_autoptr(VtScenario) scenario = scenario_of(vt_catalogue_ids()[i], NULL);
        g_autoptr(VtStudy) study = vt_study_new(scenario, NULL);
        for (guint index = 0; index < 4; index++)
            if (!vt_view_find(scenario->panels[index].view)->work)
                check_panel(scenario, index, study);
    }
}

static void test_long_class_names(void)
{
    g_autoptr(VtScenario) scenario =
        scenario_of("a' = 2 c + d\nb' = a/2\nc' = b/2\nd' = c/2\n"
                    "a(0) = 1 \"Graines et plantules\"\nb(0) = 1 \"Jeunes pousses de l'année, à l'ombre des parents\"\n"
                    "c(0) = 1 \"Fortpflanzungsfähigkeitsaltersklasse\"\nd(0) = 1 \"$5 {a}\"\n"
                    "@view trajectory\n@view pyramid\n@view life-cycle\n@view elasticity\n",
                    NULL);
    g_autoptr(VtStudy) study = vt_study_new(scenario, NULL);
    for (guint index = 0; index < 4; index++)
        check_panel(scenario, index, study);
}

static void test_regression(void)
{
    g_autoptr(VtScenario) ricker = scenario_of("ricker", NULL), scenario = vt_sample_open(0, ricker);
    vt_scenario_set_panel(scenario, 0, &(VtPanelSetup){.view = "regression"});
    g_autoptr(VtStudy) study = vt_study_new(scenario, NULL);
    check_panel(scenario, 0, study);
    g_assert_true(vt_views_set_option(scenario, 0, "best", "on"));
    check_panel(scenario, 0, study);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/legibility/opening-screens", test_opening_screens);
    g_test_add_func("/legibility/long-class-names", test_long_class_names);
    g_test_add_func("/legibility/regression", test_regression);
    return g_test_run();
}
