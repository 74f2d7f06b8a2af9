#include "base/worker.h"

#include "base/platform.h"

static const gint64 FIRST_PASS_GRACE = 150 * G_TIME_SPAN_MILLISECOND;
static const gint64 PROGRESS_DELAY = 500 * G_TIME_SPAN_MILLISECOND;

/* A job runs one pass at a time, each on a thread of its own, and the main thread decides between passes. */
typedef struct {
    VtWorker *worker; /* NULL once nobody wants the result */
    const VtWork *work;
    gpointer input, result;
    guint pass;
    gboolean last;
    gint64 began;
    VtProgress progress;
    GThread *thread;
} Job;

struct VtWorker {
    VtDeliver deliver;
    gpointer data;
    Job *running, *waiting;
};

static guint threads_alive;

static void start_pass(Job *job);

static void job_free(Job *job)
{
    g_clear_pointer(&job->result, job->work->free_result);
    job->work->free_input(job->input);
    g_free(job);
}

static gboolean finish_pass(gpointer data)
{
    Job *job = data;
    VtWorker *worker = job->worker;
    g_thread_join(job->thread);
    threads_alive--;
    if (!worker) {
        job_free(job);
        return G_SOURCE_REMOVE;
    }
    gpointer result = g_steal_pointer(&job->result);
    gboolean over = job->last || !result || worker->waiting;
    if (over)
        worker->running = g_steal_pointer(&worker->waiting);
    else
        job->pass++;
    if (worker->running)
        start_pass(worker->running);
    if (result)
        worker->deliver(result, job->input, worker->data);
    if (over)
        job_free(job);
    return G_SOURCE_REMOVE;
}

static gpointer run_pass(gpointer data)
{
    Job *job = data;
    vt_platform_yield_priority();
    job->result = job->work->run(job->input, job->pass, &job->last, &job->progress);
    g_idle_add_full(G_PRIORITY_DEFAULT, finish_pass, job, NULL);
    return NULL;
}

static void start_pass(Job *job)
{
    if (job->pass == 0)
        job->began = g_get_monotonic_time();
    vt_progress_begin_part(&job->progress, 0, 0);
    threads_alive++;
    job->thread = g_thread_new("work", run_pass, job);
}

VtWorker *vt_worker_new(VtDeliver deliver, gpointer data)
{
    VtWorker *worker = g_new(VtWorker, 1);
    *worker = (VtWorker){.deliver = deliver, .data = data, .running = NULL, .waiting = NULL};
    return worker;
}

void vt_worker_cancel(VtWorker *worker)
{
    g_clear_pointer(&worker->waiting, job_free);
    if (worker->running) {
        vt_progress_cancel(&worker->running->progress);
        worker->running->worker = NULL;
        worker->running = NULL;
    }
}

void vt_worker_free(VtWorker *worker)
{
    vt_worker_cancel(worker);
    g_free(worker);
}

void vt_worker_request(VtWorker *worker, const VtWork *work, gpointer input)
{
    Job *job = g_new(Job, 1);
    *job = (Job){.worker = worker, .work = work, .input = input};
    const Job *running = worker->running;
    if (running && running->pass == 0 && g_get_monotonic_time() - running->began < FIRST_PASS_GRACE) {
        g_clear_pointer(&worker->waiting, job_free);
        worker->waiting = job;
        return;
    }
    vt_worker_cancel(worker);
    worker->running = job;
    start_pass(job);
}

gboolean vt_worker_is_busy(const VtWorker *worker)
{
    return worker->running != NULL;
}

double vt_worker_progress(const VtWorker *worker)
{
    const Job *job = worker->running;
    return job && g_get_monotonic_time() - job->began >= PROGRESS_DELAY ? vt_progress_fraction(&job->progress) : -1;
}

void vt_workers_drain(void)
{
    while (threads_alive > 0)
        g_main_context_iteration(NULL, TRUE);
}
