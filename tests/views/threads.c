/* Drawing on several threads at once, from shared studies. CI also runs this under ThreadSanitizer. */
#include "export/jobs.h"
#include "support/support.h"

enum { THREADS = 3, WIDTH = 480, HEIGHT = 320 };

static gpointer draw(gpointer job)
{
    gboolean last;
    cairo_surface_t *image = vt_sheet_previewing.run(job, 0, &last, NULL);
    char *digest = g_compute_checksum_for_data(G_CHECKSUM_MD5, cairo_image_surface_get_data(image), 4 * WIDTH * HEIGHT);
    cairo_surface_destroy(image);
    return digest;
}

static VtSheetJob job_of(VtStudy *study)
{
    VtSheet sheet = {.scenario = study->scenario,
                     .study = study,
                     .count = study->scenario->n_panels,
                     .theme = vt_theme_find("light"),
                     .caption = TRUE,
                     .cursor = VT_CURSOR_WHOLE};
    return (VtSheetJob){.sheet = sheet, .page = {.width = WIDTH, .height = HEIGHT}};
}

static void test_same_pictures(void)
{
    static const char *const models[] = {"ricker", "plant-herbivore", "leslie", "drift"};
    for (guint i = 0; i < G_N_ELEMENTS(models); i++) {
        g_autoptr(VtScenario) scenario = scenario_of(models[i], NULL);
        vt_views_set_option(scenario, 0, "twin", "on");
        g_autoptr(VtStudy) study = vt_study_new(scenario, NULL);
        VtSheetJob job = job_of(study);
        GThread *threads[THREADS];
        for (guint j = 0; j < THREADS; j++)
            threads[j] = g_thread_new("draw", draw, &job);
        g_autofree char *own = draw(&job);
        for (guint j = 0; j < THREADS; j++) {
            g_autofree char *other = g_thread_join(threads[j]);
            g_assert_cmpstr(other, ==, own);
        }
    }
}

static void test_cancelled_export_writes_nothing(void)
{
    static const char *const names[] = {"a.png", "a.svg", "a.gif", "a.csv"};
    g_autoptr(VtScenario) scenario = scenario_of("beddington", NULL);
    vt_views_show(scenario, 0, vt_view_find("regimes"), NULL);
    g_autoptr(VtStudy) study = vt_study_new_refined(scenario);
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = scratch_path(names[i]);
        VtSheetJob job = job_of(study);
        job.path = path;
        job.page.dpi = 96;
        vt_page_set_format(&job.page, path, NULL);
        gboolean last;
        VtWritten *written = vt_sheet_writing.run(&job, 0, &last, &(VtProgress){.cancelled = TRUE});
        g_assert_nonnull(written->error);
        g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
        vt_sheet_writing.free_result(written);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/drawing-threads/same-pictures", test_same_pictures);
    g_test_add_func("/drawing-threads/cancelled-export-writes-nothing", test_cancelled_export_writes_nothing);
    return g_test_run();
}
