#include "engine/history.h"

#include <math.h>

/* Keeping a generation costs about as much as computing one, so not each is kept. */
enum { FIRST_INTERVAL = 16, MOST_KEPT = 256, SMOOTHED_ROWS = 24 };
/* A change of less than this fraction of the contrast between patches does not show. */
static const double STILLNESS = 1e-3;

struct VtFilm {
    guint holders; /* under the lock of the list */
    VtLandscape landscape;

    GMutex lock, turnstile;
    VtLattice *front;  /* at the furthest row so far; made on first use, as is the next */
    VtLattice *player; /* for the rows before it */
    GArray *spreads;   /* VtSpread, for each row up to the front and each variable */
    GPtrArray *kept;   /* the state of every `interval`th row */
    guint interval;
};

static GSList *films;
G_LOCK_DEFINE_STATIC(films);

gboolean vt_landscape_equal(const VtLandscape *a, const VtLandscape *b)
{
    return a->system == b->system && a->seed == b->seed && vt_space_equal(a->space, b->space) &&
           memcmp(a->values, b->values, a->system->model->n_sliders * sizeof *a->values) == 0 &&
           (a->dabs == b->dabs || (a->dabs && b->dabs && g_bytes_equal(a->dabs, b->dabs)));
}

VtFilm *vt_film_new(const VtLandscape *from)
{
    VtFilm *film = g_new0(VtFilm, 1);
    film->landscape = (VtLandscape){
        vt_system_ref(from->system), g_memdup2(from->values, from->system->model->n_sliders * sizeof(double)),
        g_memdup2(from->space, sizeof(VtSpace)), from->dabs ? g_bytes_ref(from->dabs) : NULL, from->seed};
    film->holders = 1;
    g_mutex_init(&film->lock);
    g_mutex_init(&film->turnstile);
    film->spreads = g_array_new(FALSE, FALSE, sizeof(VtSpread));
    film->kept = g_ptr_array_new_with_free_func(g_free);
    film->interval = FIRST_INTERVAL;
    return film;
}

VtFilm *vt_film_obtain(const VtLandscape *landscape)
{
    G_LOCK(films);
    const GSList *link = films;
    while (link && !vt_landscape_equal(&((VtFilm *)link->data)->landscape, landscape))
        link = link->next;
    if (link)
        ((VtFilm *)link->data)->holders++;
    else
        link = films = g_slist_prepend(films, vt_film_new(landscape));
    VtFilm *film = link->data;
    G_UNLOCK(films);
    return film;
}

void vt_film_unref(VtFilm *film)
{
    G_LOCK(films);
    gboolean last = --film->holders == 0;
    if (last)
        films = g_slist_remove(films, film);
    G_UNLOCK(films);
    if (!last)
        return;
    g_clear_pointer(&film->front, vt_lattice_free);
    g_clear_pointer(&film->player, vt_lattice_free);
    g_array_unref(film->spreads);
    g_ptr_array_unref(film->kept);
    g_mutex_clear(&film->lock);
    g_mutex_clear(&film->turnstile);
    g_bytes_unref(film->landscape.dabs);
    g_free((gpointer)film->landscape.space);
    g_free((gpointer)film->landscape.values);
    vt_system_unref(film->landscape.system);
    g_free(film);
}

/* Takes the lock. Whoever waits for it holds the turnstile, so a thread that lets go cannot take it straight back. */
static void take_turn(VtFilm *film)
{
    g_mutex_lock(&film->turnstile);
    g_mutex_lock(&film->lock);
    g_mutex_unlock(&film->turnstile);
}

static gsize state_bytes(const VtLattice *lattice)
{
    return lattice->patches * lattice->width * sizeof(double);
}

gsize vt_film_kept_bytes(VtFilm *film)
{
    take_turn(film);
    gsize bytes = film->front ? film->kept->len * state_bytes(film->front) : 0;
    g_mutex_unlock(&film->lock);
    return bytes;
}

static void record(VtFilm *film)
{
    const VtLattice *front = film->front;
    g_array_append_vals(film->spreads, front->spreads, front->system->model->n_variables);
    if (front->row % film->interval == 0 &&
        film->kept->len >= CLAMP(VT_FILM_BYTES / state_bytes(front), 1, MOST_KEPT)) {
        for (guint i = 1; i < film->kept->len; i++)
            g_ptr_array_remove_index(film->kept, i);
        film->interval *= 2;
    }
    if (front->row % film->interval == 0)
        g_ptr_array_add(film->kept, g_memdup2(front->state, state_bytes(front)));
}

/* Takes the lock, and returns the lattice that is nearest to `row` without being past it. */
static VtLattice *approach(VtFilm *film, guint row)
{
    take_turn(film);
    if (!film->front) {
        film->front = vt_lattice_new(&film->landscape);
        record(film);
    }
    if (row >= film->front->row)
        return film->front;
    if (!film->player)
        film->player = vt_lattice_new(&film->landscape);
    guint kept = row / film->interval;
    if (film->player->row > row || film->player->row < kept * film->interval)
        vt_lattice_restore(film->player, kept * film->interval, film->kept->pdata[kept]);
    return film->player;
}

/* Returns a lattice at `row`, or as near as it came, with the lock held. The lock is let go between steps, so that a
 * long run to the end does not hold up a picture. There is always one step, so that a late caller still advances. */
static const VtLattice *seek(VtFilm *film, guint row, gint64 deadline, const VtProgress *progress)
{
    for (;;) {
        VtLattice *lattice = approach(film, row);
        if (lattice->row == row || !vt_lattice_step(lattice))
            return lattice;
        if (lattice == film->front)
            record(film);
        if (lattice->row == row || vt_progress_is_cancelled(progress) || g_get_monotonic_time() > deadline)
            return lattice;
        g_mutex_unlock(&film->lock);
    }
}

static const VtSpread *spread_at(const VtFilm *film, guint row, guint variable)
{
    return &g_array_index(film->spreads, VtSpread, (gsize)row * film->landscape.system->model->n_variables + variable);
}

VtStill *vt_film_still(VtFilm *film, guint row, guint variable, gint64 deadline, const VtProgress *progress)
{
    const VtLattice *lattice = seek(film, row, deadline, progress);
    VtStill *still = g_new(VtStill, 1);
    *still = (VtStill){lattice->row,
                       lattice->row == row || lattice->ending.kind,
                       lattice->row < row || lattice->n_starts == 0 ? lattice->ending : (VtEnding){VT_ENDING_NONE},
                       film->landscape.space->columns,
                       film->landscape.space->rows,
                       g_memdup2(vt_lattice_plane(lattice, variable), lattice->patches * sizeof(double))};
    guint count = MIN(lattice->row + 1, SMOOTHED_ROWS);
    for (guint back = 0; back < count; back++) {
        const VtSpread *spread = spread_at(film, lattice->row - back, variable);
        still->usual.mean += spread->mean / count;
        still->usual.least += spread->least / count;
        still->usual.most += spread->most / count;
    }
    /* A sudden rise must not wait for the average. */
    double peak = spread_at(film, lattice->row, variable)->most;
    if (peak > 0)
        still->usual.most = fmax(still->usual.most, peak / 4);
    g_mutex_unlock(&film->lock);
    return still;
}

void vt_still_free(VtStill *still)
{
    g_free(still->values);
    g_free(still);
}

/* Whether the first variable is uneven at `row`, and the same as at the row before. */
static gboolean is_frozen(VtFilm *film, guint row, VtSpread spread, const VtProgress *progress)
{
    double contrast = spread.most - spread.least;
    if (!(contrast > 0.1 * fmax(fabs(spread.least), fabs(spread.most))))
        return FALSE;
    g_autoptr(VtStill) before = vt_film_still(film, row - 1, 0, VT_NO_DEADLINE, progress);
    g_autoptr(VtStill) after = vt_film_still(film, row, 0, VT_NO_DEADLINE, progress);
    for (gsize patch = 0; patch < (gsize)after->columns * after->rows; patch++)
        if (fabs(after->values[patch] - before->values[patch]) > STILLNESS * contrast)
            return FALSE;
    return TRUE;
}

VtCourse *vt_film_course(VtFilm *film, guint steps, gint64 deadline, const VtProgress *progress)
{
    const VtModel *model = film->landscape.system->model;
    take_turn(film);
    if (!film->front || film->front->row < steps) {
        g_mutex_unlock(&film->lock);
        seek(film, steps, deadline, progress);
    }
    const VtLattice *front = film->front;
    guint rows = front->n_starts ? MIN(front->row, steps) + 1 : 0, width = model->n_variables;
    VtCourse *course = g_new(VtCourse, 1);
    *course = (VtCourse){g_new(VtOrbit, 1), rows > steps || front->ending.kind};
    *course->means = (VtOrbit){rows, width, g_new(double, (gsize)rows *width)};
    for (guint i = 0; i < rows * width; i++)
        course->means->values[i] = g_array_index(film->spreads, VtSpread, i).mean;
    if (rows <= steps)
        course->means->ending = front->ending;
    if (front->underflow.generation - model->first_generation < (int)rows)
        course->means->underflow = front->underflow;
    VtSpread last = rows > 0 ? *spread_at(film, rows - 1, 0) : (VtSpread){0};
    /* Only a steady mean is worth a look at the patches. */
    gboolean steady =
        rows > steps && steps >= model->n_start_rows &&
        fabs(last.mean - spread_at(film, steps - 1, 0)->mean) < 0.01 * STILLNESS * (last.most - last.least);
    g_mutex_unlock(&film->lock);
    course->frozen = steady && is_frozen(film, steps, last, progress);
    return course;
}

void vt_course_free(VtCourse *course)
{
    vt_orbit_free(course->means);
    g_free(course);
}
