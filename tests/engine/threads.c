/* The pool and the worker. CI also runs this under ThreadSanitizer. */
#include "base/worker.h"

#include <string.h>

enum { TILES = 2000, PASSES = 3 };

static void count_tile(guint tile, gpointer counts)
{
    ((guint *)counts)[tile]++;
}

static void test_each_tile_once(void)
{
    guint counts[TILES] = {0};
    VtProgress progress = {0};
    for (guint round = 0; round < 50; round++)
        g_assert_true(vt_pool_run(TILES, count_tile, counts, &progress));
    for (guint tile = 0; tile < TILES; tile++)
        g_assert_cmpuint(counts[tile], ==, 50);
    g_assert_cmpfloat(vt_progress_fraction(&progress), ==, 1);
}

static void cancel_tile(guint tile, gpointer progress)
{
    if (tile >= 10)
        vt_progress_cancel(progress);
}

static void test_cancelling(void)
{
    VtProgress progress = {0};
    g_assert_false(vt_pool_run(TILES, cancel_tile, &progress, &progress));
    g_assert_cmpfloat(vt_progress_fraction(&progress), <, 0.5);
}

static gpointer run(gconstpointer input, guint pass, gboolean *last, VtProgress *progress)
{
    guint counts[TILES] = {0}, answer = *(const guint *)input * PASSES + pass;
    *last = pass == PASSES - 1;
    return vt_pool_run(TILES, count_tile, counts, progress) ? g_memdup2(&answer, sizeof answer) : NULL;
}

static void receive(gpointer result, gconstpointer input, gpointer latest)
{
    g_assert_cmpuint(*(guint *)result, >, *(guint *)latest);
    *(guint *)latest = *(guint *)result;
    g_free(result);
}

static void test_newest_request_wins(void)
{
    static const VtWork work = {run, g_free, g_free};
    guint latest = 0;
    VtWorker *worker = vt_worker_new(receive, &latest);
    for (guint request = 1; request <= 200; request++) {
        vt_worker_request(worker, &work, g_memdup2(&request, sizeof request));
        g_usleep(request % 7 * 40);
        g_main_context_iteration(NULL, FALSE);
        g_assert_cmpfloat(vt_worker_progress(worker), <=, 1);
    }
    vt_workers_drain();
    g_assert_cmpuint(latest, ==, 201 * PASSES - 1);
    vt_worker_request(worker, &work, g_new0(guint, 1));
    vt_worker_free(worker);
    vt_workers_drain();
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    /* ThreadSanitizer cannot see GLib's locks, so the table of sources is given its final form before any thread. */
    g_source_remove(g_idle_add(G_SOURCE_FUNC(g_main_context_pending), NULL));
    g_test_add_func("/threads/each-tile-once", test_each_tile_once);
    g_test_add_func("/threads/cancelling", test_cancelling);
    g_test_add_func("/threads/newest-request-wins", test_newest_request_wins);
    return g_test_run();
}
