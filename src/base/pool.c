#include "base/pool.h"

static int thread_limit;

typedef struct {
    int next, tiles;
    void (*work)(guint tile, gpointer data);
    gpointer data;
    VtProgress *progress;
} Batch;

void vt_progress_cancel(VtProgress *progress)
{
    if (progress)
        g_atomic_int_set(&progress->cancelled, TRUE);
}

gboolean vt_progress_is_cancelled(const VtProgress *progress)
{
    return progress && g_atomic_int_get(&progress->cancelled);
}

void vt_progress_expect(VtProgress *progress, guint tiles)
{
    if (progress) {
        g_atomic_int_set(&progress->done, 0);
        g_atomic_int_set(&progress->total, (int)tiles);
    }
}

void vt_progress_begin_part(VtProgress *progress, guint part, guint parts)
{
    vt_progress_expect(progress, 0);
    if (progress) {
        g_atomic_int_set(&progress->part, (int)part);
        g_atomic_int_set(&progress->parts, (int)parts);
    }
}

double vt_progress_fraction(const VtProgress *progress)
{
    if (!progress)
        return 0;
    int total = g_atomic_int_get(&progress->total), parts = g_atomic_int_get(&progress->parts);
    double stage = total > 0 ? MIN(1.0, (double)g_atomic_int_get(&progress->done) / total) : 0;
    return parts > 0 ? MIN(1.0, (g_atomic_int_get(&progress->part) + stage) / parts) : stage;
}

void vt_pool_limit_threads(guint count)
{
    g_atomic_int_set(&thread_limit, (int)count);
}

static gpointer take_tiles(gpointer data)
{
    Batch *batch = data;
    for (int tile;
         !vt_progress_is_cancelled(batch->progress) && (tile = g_atomic_int_add(&batch->next, 1)) < batch->tiles;) {
        batch->work((guint)tile, batch->data);
        if (batch->progress)
            g_atomic_int_inc(&batch->progress->done);
    }
    return NULL;
}

/* Threads last for one batch: starting one costs little beside a tile, it inherits the caller's low priority, and
 * nothing is left running at rest. */
gboolean vt_pool_run(guint tiles, void (*work)(guint tile, gpointer data), gpointer data, VtProgress *progress)
{
    Batch batch = {.next = 0, .tiles = (int)tiles, .work = work, .data = data, .progress = progress};
    if (progress && g_atomic_int_get(&progress->done) >= g_atomic_int_get(&progress->total))
        vt_progress_expect(progress, tiles);
    guint limit = (guint)g_atomic_int_get(&thread_limit);
    guint count = MIN(tiles, limit ? limit : G_MAXUINT), cores = count > 1 ? g_get_num_processors() : 1;
    count = MIN(count, cores);
    g_autofree GThread **helpers = g_new0(GThread *, count);
    for (guint i = 1; i < count; i++)
        helpers[i] = g_thread_try_new("tiles", take_tiles, &batch, NULL);
    take_tiles(&batch);
    for (guint i = 1; i < count; i++)
        if (helpers[i])
            g_thread_join(helpers[i]);
    return !vt_progress_is_cancelled(progress);
}
