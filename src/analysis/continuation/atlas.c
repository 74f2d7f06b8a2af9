#include "analysis/continuation/atlas.h"

#include "analysis/continuation/carry.h"
#include "analysis/equilibria/continuum.h"
#include "analysis/equilibria/pull.h"
#include "analysis/matrices/matrix.h"
#include "analysis/sweep.h"

#include <math.h>

enum { ITERATIONS = 40, PROBES = 5, POINTS_PER_TILE = 8 * VT_LANES, ATTEMPTS = 3, STEPS_TO_REST = 2048 };

/* The least step of a walk, as a fraction of its way: between nodes, and to a point that may lie beside a pole. */
static const double NODE_STEP = 1.0 / 64, POINT_STEP = 1e-5;
/* Relative differences: of two states that are one, and of an answer that is plainly the one predicted. */
static const double SAME_STATE = 1e-5, AS_PREDICTED = 0.02;
static const double SPURIOUS = 1e-2;

typedef struct {
    double *states, *slopes; /* for each node */
    guint8 *solved;
} Layer;

struct VtAtlas {
    VtPlane plane;
    guint size, columns, rows;
    Layer known;
    double *seed;
    gboolean on_curve, has_others;
};

static void layer_init(Layer *layer, const VtAtlas *atlas)
{
    gsize nodes = (gsize)atlas->columns * atlas->rows;
    *layer = (Layer){.states = g_new0(double, 3 * nodes * atlas->size), .solved = g_new0(guint8, nodes)};
    layer->slopes = layer->states + nodes * atlas->size;
}

static void layer_clear(Layer *layer)
{
    g_free(layer->states);
    g_free(layer->solved);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Layer, layer_clear)

/* Nodes lie near the centres of cells, since a slider's very end is often degenerate, and so is the diagonal. */
static VtFoothold hold_of(const VtAtlas *atlas, const Layer *layer, guint node)
{
    guint row = node / atlas->columns;
    return (VtFoothold){.point = {vt_axis_at(&atlas->plane.x, (node % atlas->columns + 0.513) / atlas->columns),
                                  vt_axis_at(&atlas->plane.y, (row + 0.479) / atlas->rows)},
                        .state = layer->states + (gsize)node * atlas->size,
                        .slopes = layer->slopes + (gsize)node * 2 * atlas->size};
}

static guint cell_of(const VtAxis *axis, double value, guint count)
{
    return (guint)CLAMP(vt_axis_fraction(axis, value) * count, 0, count - 1);
}

static guint node_near(const VtAtlas *atlas, VtPoint point)
{
    return cell_of(&atlas->plane.y, point.y, atlas->rows) * atlas->columns +
           cell_of(&atlas->plane.x, point.x, atlas->columns);
}

/* The node itself, then its eight neighbours. -1 off the atlas. */
static int neighbour(const VtAtlas *atlas, guint node, guint which)
{
    static const int steps[9][2] = {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}, {1, -1}, {-1, 1}};
    int column = (int)(node % atlas->columns) + steps[which][0], row = (int)(node / atlas->columns) + steps[which][1];
    return column < 0 || row < 0 || column >= (int)atlas->columns || row >= (int)atlas->rows
               ? -1
               : row * (int)atlas->columns + column;
}

typedef struct {
    guint from, to;
} Move;

typedef struct {
    VtAtlas *atlas;
    VtNewton *newton;
    VtCarrier *carrier;
    VtProgress *progress;
} Flood;

static void settle_node(const VtAtlas *atlas, Layer *layer, guint node, GArray *moves)
{
    layer->solved[node] = TRUE;
    for (guint which = 1; which <= 4; which++) {
        int next = neighbour(atlas, node, which);
        if (next >= 0 && !layer->solved[next])
            g_array_append_vals(moves, &(Move){.from = node, .to = (guint)next}, 1);
    }
}

static gboolean make_move(const Flood *flood, const Layer *layer, Move move, const VtRoot *root)
{
    guint n = flood->atlas->size;
    VtFoothold from = hold_of(flood->atlas, layer, move.from), to = hold_of(flood->atlas, layer, move.to);
    if (!root->found)
        return FALSE;
    memcpy(to.state, root->state, n * sizeof(double));
    return (vt_root_uncertainty(n, root) < SPURIOUS && vt_carrier_find_slopes(flood->carrier, &to, root->jacobian) &&
            vt_carrier_joins(flood->carrier, &from, &to)) ||
           vt_carrier_walk(flood->carrier, &from, &to, NODE_STEP);
}

/* Adds the branch through `state` to the atlas, unless it is another one: that is, unless it lies beside what is known
 * at some node. */
static gboolean flood_from(const Flood *flood, guint node, const double *state)
{
    VtAtlas *atlas = flood->atlas;
    guint n = atlas->size;
    g_auto(Layer) layer;
    layer_init(&layer, atlas);
    VtFoothold seed = hold_of(atlas, &layer, node);
    memcpy(seed.state, state, n * sizeof *state);
    g_autofree double *values = vt_plane_values(&atlas->plane, seed.point), *guess = g_new(double, n);
    g_autoptr(VtCycle) there = vt_cycle_new(atlas->plane.system, values, state, 1);
    if (!vt_carrier_find_slopes(flood->carrier, &seed, there->jacobian))
        return FALSE;
    g_autoptr(GArray) moves = g_array_new(FALSE, FALSE, sizeof(Move));
    g_auto(VtRoots) roots;
    vt_roots_init(&roots, n, VT_LANES);
    settle_node(atlas, &layer, node, moves);
    for (guint next = 0; next < moves->len && !vt_progress_is_cancelled(flood->progress);) {
        Move batch[VT_LANES] = {0};
        for (roots.count = 0; next < moves->len && roots.count < VT_LANES; next++) {
            Move move = batch[roots.count] = g_array_index(moves, Move, next);
            VtFoothold from = hold_of(atlas, &layer, move.from), to = hold_of(atlas, &layer, move.to);
            if (layer.solved[move.to])
                continue;
            vt_carrier_predict(flood->carrier, &from, to.point, guess);
            vt_roots_add(&roots, to.point, VT_NEWTON_FOLLOW, guess);
        }
        vt_newton_solve(flood->newton, &roots, 1, ITERATIONS);
        for (guint i = 0; i < roots.count; i++) {
            guint to = batch[i].to;
            if (layer.solved[to] || !make_move(flood, &layer, batch[i], &roots.roots[i]))
                continue;
            if (!atlas->known.solved[to])
                settle_node(atlas, &layer, to, moves);
            else if (vt_state_difference(n, layer.states + to * n, atlas->known.states + to * n) > SAME_STATE)
                return FALSE;
        }
    }
    for (guint i = 0; i < atlas->columns * atlas->rows; i++) {
        if (layer.solved[i]) {
            atlas->known.solved[i] = TRUE;
            memcpy(atlas->known.states + i * n, layer.states + i * n, n * sizeof(double));
            memcpy(atlas->known.slopes + 2 * i * n, layer.slopes + 2 * i * n, 2 * n * sizeof(double));
        }
    }
    return TRUE;
}

static guint probe_node(const VtAtlas *atlas, guint probe)
{
    guint count = atlas->rows == 1 ? PROBES * PROBES : PROBES;
    return (2 * (probe / count) + 1) * atlas->rows / (2 * count) * atlas->columns +
           (2 * (probe % count) + 1) * atlas->columns / (2 * count);
}

static VtEquilibria *search_at(const VtAtlas *atlas, VtPoint point)
{
    g_autofree double *values = vt_plane_values(&atlas->plane, point);
    return vt_equilibria_find(atlas->plane.system, values, NULL);
}

static void flood_from_own_values(const Flood *flood)
{
    VtAtlas *atlas = flood->atlas;
    const VtPlane *plane = &atlas->plane;
    guint node = node_near(atlas, vt_plane_here(plane));
    g_autofree double *values = vt_plane_values(plane, hold_of(atlas, &atlas->known, node).point);
    g_autofree double *state = vt_doubles_copy(atlas->seed, atlas->size);
    if (vt_equilibrium_carry(plane->system, plane->values, values, state))
        flood_from(flood, node, state);
}

/* Reaches the parts of the branch that are not connected to what is solved, or a branch with more populations. */
static void flood_from_probe(const Flood *flood, guint node, gboolean picked)
{
    VtAtlas *atlas = flood->atlas;
    const VtModel *model = atlas->plane.system->model;
    gboolean complete = picked || (atlas->seed && vt_state_support(model, atlas->seed) == model->n_variables);
    if (atlas->known.solved[node] && complete)
        return;
    g_autoptr(VtEquilibria) equilibria = search_at(atlas, hold_of(atlas, &atlas->known, node).point);
    const VtCycle *best = vt_equilibria_default(equilibria, model);
    if (best && !best->free && !complete &&
        (!atlas->seed || vt_state_support(model, best->points) > vt_state_support(model, atlas->seed))) {
        g_free(atlas->seed);
        atlas->seed = vt_doubles_copy(best->points, atlas->size);
        atlas->has_others = FALSE;
        memset(atlas->known.solved, 0, (gsize)atlas->columns * atlas->rows);
    }
    for (guint i = 0; best && atlas->seed && i <= equilibria->list->len && !atlas->known.solved[node]; i++) {
        const VtCycle *other = i ? vt_equilibria_get(equilibria, i - 1) : best;
        if ((i == 0 || other != best) && !other->free && vt_state_same_populations(model, other->points, atlas->seed) &&
            vt_state_support(model, other->points) == vt_state_support(model, atlas->seed) &&
            !flood_from(flood, node, other->points))
            atlas->has_others = TRUE;
    }
}

static gboolean keeps_its_curve(const VtAtlas *atlas)
{
    g_autoptr(VtEquilibria) elsewhere =
        search_at(atlas, hold_of(atlas, &atlas->known, probe_node(atlas, PROBES + 2)).point);
    return !elsewhere->isolated;
}

VtAtlas *vt_atlas_new(const VtPlane *plane, const double *picked, VtProgress *progress)
{
    const VtSystem *system = plane->system;
    guint side = system->size <= 4 ? 40 : system->size <= 20 ? 20 : 10;
    VtAtlas *atlas = g_new(VtAtlas, 1);
    *atlas = (VtAtlas){.plane = *plane,
                       .size = system->size,
                       .columns = plane->y.slider < 0 ? 10 * side : side,
                       .rows = plane->y.slider < 0 ? 1 : side};
    layer_init(&atlas->known, atlas);
    if (!system->tangent)
        return atlas;

    g_autoptr(VtEquilibria) own = search_at(atlas, vt_plane_here(plane));
    const VtCycle *best =
        picked ? vt_equilibria_nearest(own, system->model, picked) : vt_equilibria_default(own, system->model);
    gboolean on_curve = best && best->free;
    atlas->on_curve = on_curve && keeps_its_curve(atlas);
    if ((picked || best) && on_curve == atlas->on_curve)
        atlas->seed = vt_doubles_copy(picked ? picked : best->points, system->size);
    if (atlas->on_curve)
        return atlas;
    g_autoptr(VtNewton) newton = vt_newton_new(plane);
    g_autoptr(VtCarrier) carrier = vt_carrier_new(plane);
    Flood flood = {.atlas = atlas, .newton = newton, .carrier = carrier, .progress = progress};
    if (atlas->seed)
        flood_from_own_values(&flood);
    for (guint probe = 0; probe < PROBES * PROBES && !vt_progress_is_cancelled(progress); probe++)
        flood_from_probe(&flood, probe_node(atlas, probe), picked && !on_curve);
    return atlas;
}

void vt_atlas_free(VtAtlas *atlas)
{
    layer_clear(&atlas->known);
    g_free(atlas->seed);
    g_free(atlas);
}

const double *vt_atlas_seed(const VtAtlas *atlas)
{
    return atlas->seed;
}

gboolean vt_atlas_is_on_curve(const VtAtlas *atlas)
{
    return atlas->on_curve;
}

gboolean vt_atlas_has_others(const VtAtlas *atlas)
{
    return atlas->has_others;
}

typedef struct {
    const VtAtlas *atlas;
    const VtPoint *points;
    guint count;
    VtAtlasPoint *answers;
    double *states, *jacobians;
} Questions;

/* A solved node around a point, or -1. The last attempt takes the one least like the first, which beside a fold may be
 * on the other sheet. */
static int start_for(const VtAtlas *atlas, VtPoint point, guint attempt)
{
    guint node = node_near(atlas, point), seen = 0, n = atlas->size;
    int first = -1, chosen = -1;
    double farthest = -1;
    for (guint which = 0; which < 9; which++) {
        int near = neighbour(atlas, node, which);
        if (near < 0 || !atlas->known.solved[near])
            continue;
        first = first < 0 ? near : first;
        if (seen++ == attempt && attempt + 1 < ATTEMPTS)
            return near;
        double difference =
            vt_state_difference(n, atlas->known.states + (guint)first * n, atlas->known.states + (guint)near * n);
        chosen = seen > attempt && difference > farthest ? near : chosen;
        farthest = chosen == near ? difference : farthest;
    }
    return chosen;
}

static void record(const Questions *questions, guint i, const double *state, const double *jacobian, guint free)
{
    const VtAtlas *atlas = questions->atlas;
    const VtSystem *system = atlas->plane.system;
    guint n = atlas->size;
    /* An equilibrium that stays put can stay on a kink. */
    gboolean on_kink = n == 1 && system->piecewise && !free && state[0] == atlas->seed[0];
    g_autofree double *values =
        vt_all_finite(jacobian, n * n) && !on_kink ? NULL : vt_plane_values(&atlas->plane, questions->points[i]);
    g_autoptr(VtCycle) cycle = values ? vt_cycle_new(system, values, state, 1) : NULL;
    if (on_kink)
        vt_cycle_judge(cycle, system, values);
    VtComplex *eigenvalues = cycle ? cycle->eigenvalues : g_newa(VtComplex, n);
    VtSpectrum spectrum = cycle ? cycle->spectrum : vt_spectrum_of(n, jacobian, eigenvalues);
    questions->answers[i] = (VtAtlasPoint){
        .exists = TRUE, .spectrum = spectrum, .verdict = free ? vt_spectrum_across(n, eigenvalues, free) : spectrum};
    if (questions->states)
        memcpy(questions->states + (gsize)i * n, state, n * sizeof(double));
    if (questions->jacobians)
        memcpy(questions->jacobians + (gsize)i * n * n, cycle ? cycle->jacobian : jacobian, n * n * sizeof(double));
}

static void answer(const Questions *questions, VtCarrier *carrier, guint i, const VtFoothold *from, const VtRoot *root)
{
    guint n = questions->atlas->size;
    double *space = g_newa(double, 3 * n);
    VtFoothold to = {.point = root->point, .state = space, .slopes = space + n};
    vt_carrier_predict(carrier, from, root->point, to.state);
    gboolean plain = vt_state_difference(n, to.state, root->state) < AS_PREDICTED;
    memcpy(to.state, root->state, n * sizeof *space);
    if (!plain && !(vt_root_uncertainty(n, root) < SPURIOUS && vt_carrier_find_slopes(carrier, &to, root->jacobian) &&
                    vt_carrier_joins(carrier, from, &to)))
        root = vt_carrier_walk(carrier, from, &to, POINT_STEP);
    if (root)
        record(questions, i, root->state, root->jacobian, 0);
}

static void answer_tile(guint tile, gpointer data)
{
    const Questions *questions = data;
    const VtAtlas *atlas = questions->atlas;
    g_autoptr(VtNewton) newton = vt_newton_new(&atlas->plane);
    g_autoptr(VtCarrier) carrier = vt_carrier_new(&atlas->plane);
    g_auto(VtRoots) roots;
    vt_roots_init(&roots, atlas->size, VT_LANES);
    guint end = MIN(questions->count, (tile + 1) * POINTS_PER_TILE), asked[VT_LANES] = {0};
    VtFoothold starts[VT_LANES] = {0};
    for (guint attempt = 0; attempt < ATTEMPTS; attempt++) {
        for (guint next = tile * POINTS_PER_TILE; next < end;) {
            for (roots.count = 0; next < end && roots.count < VT_LANES; next++) {
                int node = questions->answers[next].exists ? -1 : start_for(atlas, questions->points[next], attempt);
                if (node < 0)
                    continue;
                asked[roots.count] = next;
                VtFoothold *from = &starts[roots.count];
                *from = hold_of(atlas, &atlas->known, (guint)node);
                VtRoot *root = vt_roots_add(&roots, questions->points[next], VT_NEWTON_FOLLOW, from->state);
                vt_carrier_predict(carrier, from, root->point, root->state);
            }
            vt_newton_solve(newton, &roots, 1, ITERATIONS);
            for (guint i = 0; i < roots.count; i++)
                if (roots.roots[i].found)
                    answer(questions, carrier, asked[i], &starts[i], &roots.roots[i]);
        }
    }
}

/* An orbit that comes to no rest leaves the equilibrium nearest to the seed. */
static void answer_tile_on_curve(guint tile, gpointer data)
{
    const Questions *questions = data;
    const VtPlane *plane = &questions->atlas->plane;
    guint n = plane->system->size, end = MIN(questions->count, (tile + 1) * POINTS_PER_TILE);
    g_autoptr(VtSettler) settler = vt_settler_new(plane->system, plane->values);
    g_autofree double *state = g_new(double, n *(n + 1));
    g_auto(VtSweep) sweep;
    vt_sweep_init(&sweep, plane, plane->system->guarded);
    for (guint i = tile * POINTS_PER_TILE; i < end; i++) {
        if (i % VT_LANES == 0) {
            vt_sweep_start(&sweep, questions->points + i, MIN(VT_LANES, end - i));
            vt_sweep_advance(&sweep, MIN(VT_LANES, end - i), STEPS_TO_REST, NULL);
        }
        g_autofree double *values = vt_plane_values(plane, questions->points[i]);
        for (guint attempt = 0, free = 0; attempt < 2 && !questions->answers[i].exists; attempt++) {
            for (guint slot = 0; slot < n; slot++)
                state[slot] = attempt ? questions->atlas->seed[slot] : vt_block_state(&sweep.block, slot)[i % VT_LANES];
            if (vt_settler_settle(settler, values, state, state + n, &free))
                record(questions, i, state, state + n, free);
        }
    }
}

gboolean vt_atlas_evaluate(const VtAtlas *atlas, const VtPoint *points, guint count, VtAtlasPoint *answers,
                           double *states, double *jacobians, VtProgress *progress)
{
    for (guint i = 0; i < count; i++)
        answers[i] = (VtAtlasPoint){0};
    Questions questions = {
        .atlas = atlas, .points = points, .count = count, .answers = answers, .states = states, .jacobians = jacobians};
    return vt_pool_run(atlas->seed ? (count + POINTS_PER_TILE - 1) / POINTS_PER_TILE : 0,
                       atlas->on_curve ? answer_tile_on_curve : answer_tile, &questions, progress);
}
