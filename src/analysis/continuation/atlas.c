#include "analysis/continuation/atlas-private.h"
#include "analysis/long-run/attractor.h"
#include "analysis/matrices/matrix.h"

#include <math.h>

enum { PROBES = 5 };
/* The least step of a walk between nodes, as a fraction of its way. */
static const double NODE_STEP = 1.0 / 64;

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

/* Whether the sheet at one node goes on to another. If so, `to` holds it there. */
static gboolean goes_on(const Flood *flood, Move move, VtFoothold *to)
{
    VtFoothold from = hold_of(flood->atlas, &flood->atlas->known, move.from);
    to->point = hold_of(flood->atlas, &flood->atlas->known, move.to).point;
    return vt_carrier_walk(flood->carrier, &from, to, NODE_STEP) != NULL;
}

static gboolean is_seam(const Flood *flood, Move move)
{
    const Layer *known = &flood->atlas->known;
    VtFoothold from = hold_of(flood->atlas, known, move.from), to = hold_of(flood->atlas, known, move.to);
    return known->solved[move.from] && known->solved[move.to] && !vt_carrier_joins(flood->carrier, &from, &to);
}

static void add_moves(const VtAtlas *atlas, guint node, GArray *moves)
{
    for (guint which = 1; which <= 4; which++)
        if (neighbour(atlas, node, which) >= 0)
            g_array_append_vals(moves, &(Move){.from = node, .to = (guint)neighbour(atlas, node, which)}, 1);
}

static void take_over(const Flood *flood, Move first, VtFoothold *trial)
{
    VtAtlas *atlas = flood->atlas;
    g_autoptr(GArray) moves = g_array_new(FALSE, FALSE, sizeof(Move));
    g_array_append_val(moves, first);
    for (guint i = 0; i < moves->len; i++) {
        Move move = g_array_index(moves, Move, i);
        VtFoothold to = hold_of(atlas, &atlas->known, move.to);
        if (atlas->known.solved[move.to] != TRUE || !is_seam(flood, move) || !goes_on(flood, move, trial) ||
            vt_state_difference(atlas->size, trial->state, to.state) < SAME_STATE)
            continue;
        memcpy(to.state, trial->state, atlas->size * sizeof(double));
        memcpy(to.slopes, trial->slopes, 2 * atlas->size * sizeof(double));
        atlas->known.solved[move.to] = TAKEN_OVER;
        add_moves(atlas, move.to, moves);
    }
}

/* A flood that goes round a cusp meets itself on another sheet. One of the two is pushed on to its fold, so that the
 * seam lies on a curve that means something. */
static void move_seams_to_folds(const Flood *flood)
{
    VtAtlas *atlas = flood->atlas;
    g_autofree double *space = g_new(double, 3 * atlas->size);
    VtFoothold trial = {.state = space, .slopes = space + atlas->size};
    g_autoptr(GArray) moves = g_array_new(FALSE, FALSE, sizeof(Move));
    for (guint node = 0; node < atlas->columns * atlas->rows; node++)
        add_moves(atlas, node, moves);
    for (guint i = 0; i < 2 * moves->len && !vt_progress_is_cancelled(flood->progress); i++) {
        Move move = g_array_index(moves, Move, i % moves->len);
        if (!is_seam(flood, move))
            continue;
        gboolean ends = !goes_on(flood, move, &trial);
        atlas->has_brinks |= ends;
        if (i >= moves->len && ends)
            atlas->known.solved[move.from] = BRINK;
        else if (i < moves->len && !ends &&
                 vt_state_difference(atlas->size, trial.state, atlas->known.states + move.to * atlas->size) >
                     SAME_STATE &&
                 goes_on(flood, (Move){.from = move.to, .to = move.from}, &trial))
            take_over(flood, move, &trial);
    }
}

static guint probe_node(const VtAtlas *atlas, guint probe)
{
    guint count = atlas->rows == 1 ? PROBES * PROBES : PROBES;
    guint row = atlas->rows == 1 ? 0 : 1 + probe / count * (atlas->rows - 3) / (count - 1);
    return row * atlas->columns + 1 + probe % count * (atlas->columns - 3) / (count - 1);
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

/* A frequency that stays at 1 once it is there has no meaning beyond, though the equations go on. */
static guint find_caps(const VtPlane *plane, const double *seed)
{
    const VtModel *model = plane->system->model;
    guint caps = 0;
    for (guint i = 0; seed && i < MIN(model->n_variables, 8 * sizeof caps); i++) {
        if (!model->variables[i].frequency || seed[i] > 1)
            continue;
        g_autofree double *state = vt_doubles_copy(seed, plane->system->size);
        g_autofree double *values =
            vt_plane_values(plane, (VtPoint){vt_axis_at(&plane->x, 0.377), vt_axis_at(&plane->y, 0.591)});
        state[i] = 1;
        g_autoptr(VtCycle) step = vt_cycle_new(plane->system, values, state, 1);
        caps |= (fabs(vt_cycle_point(step, 1)[i] - 1) < 4 * DBL_EPSILON ? 1U : 0U) << i;
    }
    return caps;
}

/* Among those with the most variables present, the one that the orbit reaches comes first. */
static const VtCycle *choose(const VtPlane *plane, const VtEquilibria *equilibria)
{
    const VtModel *model = plane->system->model;
    const VtCycle *best = vt_equilibria_default(equilibria, model);
    guint rivals = 0;
    for (guint i = 0; i < equilibria->list->len; i++)
        rivals +=
            vt_state_support(model, vt_equilibria_get(equilibria, i)->points) == vt_state_support(model, best->points);
    g_autoptr(VtAttractor) attractor =
        rivals > 1 ? vt_attractor_find(plane->system, plane->values, VT_EFFORT_QUICK, NULL) : NULL;
    if (!attractor || attractor->fate != VT_FATE_EQUILIBRIUM ||
        vt_state_support(model, attractor->cycle->points) < vt_state_support(model, best->points))
        return best;
    const VtCycle *reached = vt_equilibria_nearest(equilibria, model, attractor->cycle->points);
    return reached ? reached : best;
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
    const VtCycle *best = picked ? vt_equilibria_nearest(own, system->model, picked) : choose(plane, own);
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
    if (atlas->rows > 1)
        move_seams_to_folds(&flood);
    atlas->capped = find_caps(plane, atlas->seed);
    atlas->has_others |= atlas->capped != 0;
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
