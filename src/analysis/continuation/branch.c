#include "analysis/continuation/branch.h"

#include "analysis/matrices/matrix.h"

#include <math.h>

enum { ITERATIONS = 40, PROBES = 5, POINTS_PER_TILE = 8 * VT_LANES };

/* Looser than for the list of equilibria, since a branch is followed right up to its bifurcations. */
static const double SPURIOUS = 1e-2;

struct VtBranch {
    VtPlane plane;
    guint size, columns, rows;
    double *states; /* for each node of the atlas */
    gint8 *index;   /* for each node: the sign of det(I − J), or 0 while it is unsolved */
    double *seed;
};

/* Nodes lie at the centres of cells, since a slider's very end is often degenerate. */
static VtPoint node_point(const VtBranch *branch, guint node)
{
    guint row = node / branch->columns;
    return (VtPoint){vt_axis_at(&branch->plane.x, (node % branch->columns + 0.5) / branch->columns),
                     vt_axis_at(&branch->plane.y, (row + 0.5) / branch->rows)};
}

static guint cell_of(const VtAxis *axis, double value, guint count)
{
    return (guint)fmin(fmax(vt_axis_fraction(axis, value) * count, 0), count - 1);
}

static guint node_near(const VtBranch *branch, VtPoint point)
{
    return cell_of(&branch->plane.y, point.y, branch->rows) * branch->columns +
           cell_of(&branch->plane.x, point.x, branch->columns);
}

/* Two equilibria that meet in a fold differ in this sign, which is how a jump from one to the other shows. */
static gint8 index_of(guint size, const double *jacobian)
{
    return (vt_matrix_determinant(size, jacobian, -1) < 0) == (size % 2 == 0) ? -1 : 1;
}

static gboolean is_sound(guint size, const VtRoot *root)
{
    return root->found && vt_root_uncertainty(size, root) < SPURIOUS;
}

/* The node itself, then its eight neighbours. -1 off the atlas. */
static int neighbour(const VtBranch *branch, guint node, guint which)
{
    static const int steps[9][2] = {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}, {1, -1}, {-1, 1}};
    int column = (int)(node % branch->columns) + steps[which][0], row = (int)(node / branch->columns) + steps[which][1];
    return column < 0 || row < 0 || column >= (int)branch->columns || row >= (int)branch->rows
               ? -1
               : row * (int)branch->columns + column;
}

typedef struct {
    guint from, to;
} Move;

static void settle_node(VtBranch *branch, guint node, const double *state, gint8 index, GArray *moves)
{
    memcpy(branch->states + (gsize)node * branch->size, state, branch->size * sizeof *state);
    branch->index[node] = index;
    for (guint which = 1; which <= 4; which++) {
        int next = neighbour(branch, node, which);
        if (next >= 0 && !branch->index[next])
            g_array_append_vals(moves, &(Move){node, (guint)next}, 1);
    }
}

/* Moves that change the index wait until no other is left: past a fold there is then nothing to jump to, while a true
 * exchange of stability is still crossed. */
static void flood(VtBranch *branch, VtNewton *newton, guint node, const double *state, gint8 index,
                  VtProgress *progress)
{
    g_autoptr(GArray) moves = g_array_new(FALSE, FALSE, sizeof(Move));
    g_autoptr(GArray) doubtful = g_array_new(FALSE, FALSE, sizeof(Move));
    g_auto(VtRoots) roots;
    vt_roots_init(&roots, branch->size, VT_LANES);
    settle_node(branch, node, state, index, moves);
    for (guint next = 0, next_doubtful = 0;
         (next < moves->len || next_doubtful < doubtful->len) && !vt_progress_is_cancelled(progress);) {
        gboolean strict = next < moves->len;
        GArray *queue = strict ? moves : doubtful;
        guint *at = strict ? &next : &next_doubtful;
        Move batch[VT_LANES];
        for (roots.count = 0; *at < queue->len && roots.count < (strict ? VT_LANES : 1); ++*at) {
            Move move = batch[roots.count] = g_array_index(queue, Move, *at);
            if (!branch->index[move.to])
                vt_roots_add(&roots, node_point(branch, move.to), VT_NEWTON_FOLLOW,
                             branch->states + (gsize)move.from * branch->size);
        }
        vt_newton_solve(newton, &roots, 1, ITERATIONS);
        for (guint i = 0; i < roots.count; i++) {
            if (branch->index[batch[i].to] || !is_sound(branch->size, &roots.roots[i]))
                continue;
            gint8 found = index_of(branch->size, roots.roots[i].jacobian);
            if (strict && found != branch->index[batch[i].from])
                g_array_append_val(doubtful, batch[i]);
            else
                settle_node(branch, batch[i].to, roots.roots[i].state, found, moves);
        }
    }
}

static guint probe_node(const VtBranch *branch, guint probe)
{
    guint count = branch->rows == 1 ? PROBES * PROBES : PROBES;
    return (2 * (probe / count) + 1) * branch->rows / (2 * count) * branch->columns +
           (2 * (probe % count) + 1) * branch->columns / (2 * count);
}

static VtEquilibria *search_at(const VtBranch *branch, VtPoint point)
{
    g_autofree double *values = vt_plane_values(&branch->plane, point);
    VtEquilibria *equilibria = vt_equilibria_find(branch->plane.system, values, NULL);
    if (!equilibria->isolated)
        g_ptr_array_set_size(equilibria->list, 0);
    return equilibria;
}

static void flood_from_own_values(VtBranch *branch, VtNewton *newton, VtProgress *progress)
{
    const VtPlane *plane = &branch->plane;
    guint node = node_near(branch, vt_plane_here(plane));
    g_autofree double *values = vt_plane_values(plane, node_point(branch, node));
    g_autofree double *state = vt_doubles_copy(branch->seed, branch->size);
    if (vt_branch_carry(plane->system, plane->values, values, 1, state)) {
        g_autoptr(VtCycle) there = vt_cycle_new(plane->system, values, state, 1);
        flood(branch, newton, node, state, index_of(branch->size, there->jacobian), progress);
    }
}

/* Reaches the parts of the branch that are not connected to what is solved, or that hold more populations. */
static void flood_from_probe(VtBranch *branch, VtNewton *newton, guint node, gboolean picked, gint8 *index,
                             VtProgress *progress)
{
    const VtModel *model = branch->plane.system->model;
    gboolean complete = picked || (branch->seed && vt_state_support(model, branch->seed) == model->n_variables);
    if (branch->index[node] && complete)
        return;
    g_autoptr(VtEquilibria) equilibria = search_at(branch, node_point(branch, node));
    const VtCycle *best = vt_equilibria_default(equilibria, model);
    if (best && !complete &&
        (!branch->seed || vt_state_support(model, best->points) > vt_state_support(model, branch->seed))) {
        g_free(branch->seed);
        branch->seed = vt_doubles_copy(best->points, branch->size);
        *index = index_of(branch->size, best->jacobian);
        memset(branch->index, 0, (gsize)branch->columns * branch->rows);
        flood(branch, newton, node, best->points, *index, progress);
    }
    for (guint i = 0; i < equilibria->list->len && !branch->index[node]; i++) {
        const VtCycle *other = vt_equilibria_get(equilibria, i);
        if (vt_state_same_populations(model, other->points, branch->seed) &&
            index_of(branch->size, other->jacobian) == *index &&
            vt_state_support(model, other->points) == vt_state_support(model, branch->seed))
            flood(branch, newton, node, other->points, *index, progress);
    }
    /* Unless the user chose, any equilibrium with the same populations will do, as for competitors' saddle. */
    if (best && !picked && !branch->index[node] && vt_state_same_populations(model, best->points, branch->seed) &&
        vt_state_support(model, best->points) == vt_state_support(model, branch->seed))
        flood(branch, newton, node, best->points, index_of(branch->size, best->jacobian), progress);
}

VtBranch *vt_branch_new(const VtPlane *plane, const double *picked, VtProgress *progress)
{
    const VtSystem *system = plane->system;
    guint side = system->size <= 4 ? 40 : system->size <= 20 ? 20 : 10;
    VtBranch *branch = g_new(VtBranch, 1);
    *branch = (VtBranch){.plane = *plane,
                         .size = system->size,
                         .columns = plane->y.slider < 0 ? 10 * side : side,
                         .rows = plane->y.slider < 0 ? 1 : side,
                         .states = NULL,
                         .index = NULL,
                         .seed = NULL};
    branch->states = g_new0(double, (gsize)branch->columns * branch->rows * system->size);
    branch->index = g_new0(gint8, (gsize)branch->columns * branch->rows);
    if (!system->tangent)
        return branch;

    g_autoptr(VtNewton) newton = vt_newton_new(plane);
    g_autoptr(VtEquilibria) own = picked ? NULL : search_at(branch, vt_plane_here(plane));
    const VtCycle *best = own ? vt_equilibria_default(own, system->model) : NULL;
    gint8 index = 0;
    if (picked || best) {
        branch->seed = vt_doubles_copy(picked ? picked : best->points, system->size);
        g_autoptr(VtCycle) seed = vt_cycle_new(system, plane->values, branch->seed, 1);
        index = index_of(system->size, seed->jacobian);
        flood_from_own_values(branch, newton, progress);
    }
    for (guint probe = 0; probe < PROBES * PROBES && !vt_progress_is_cancelled(progress); probe++)
        flood_from_probe(branch, newton, probe_node(branch, probe), picked != NULL, &index, progress);
    return branch;
}

void vt_branch_free(VtBranch *branch)
{
    g_free(branch->states);
    g_free(branch->index);
    g_free(branch->seed);
    g_free(branch);
}

const double *vt_branch_seed(const VtBranch *branch)
{
    return branch->seed;
}

typedef struct {
    const VtBranch *branch;
    const VtPoint *points;
    guint count;
    VtBranchPoint *answers;
    double *states, *jacobians;
} Questions;

/* The `attempt`th solved node around a point, or NULL. */
static const double *start_for(const VtBranch *branch, VtPoint point, guint attempt)
{
    guint node = node_near(branch, point);
    for (guint which = 0; which < 9; which++) {
        int near = neighbour(branch, node, which);
        if (near >= 0 && branch->index[near] && attempt-- == 0)
            return branch->states + (gsize)near * branch->size;
    }
    return NULL;
}

static void record(const Questions *questions, guint i, const VtRoot *root)
{
    const VtBranch *branch = questions->branch;
    guint n = branch->size;
    g_autofree double *values =
        vt_all_finite(root->jacobian, n * n) ? NULL : vt_plane_values(&branch->plane, root->point);
    g_autoptr(VtCycle) limit = values ? vt_cycle_new(branch->plane.system, values, root->state, 1) : NULL;
    const double *jacobian = limit ? limit->jacobian : root->jacobian;
    questions->answers[i] = (VtBranchPoint){TRUE, vt_spectrum_of(n, jacobian, g_newa(VtComplex, n))};
    if (questions->states)
        memcpy(questions->states + (gsize)i * n, root->state, n * sizeof(double));
    if (questions->jacobians)
        memcpy(questions->jacobians + (gsize)i * n * n, jacobian, n * n * sizeof(double));
}

/* Where the start is already a root, a singular Jacobian means a bifurcation and not a root lost in rounding. */
static gboolean answers_for(guint size, const VtRoot *root, const double *start)
{
    return root->found && (vt_state_difference(size, root->state, start) < 0.9 || is_sound(size, root));
}

static void answer_tile(guint tile, gpointer data)
{
    const Questions *questions = data;
    const VtBranch *branch = questions->branch;
    g_autoptr(VtNewton) newton = vt_newton_new(&branch->plane);
    g_auto(VtRoots) roots;
    vt_roots_init(&roots, branch->size, VT_LANES);
    guint end = MIN(questions->count, (tile + 1) * POINTS_PER_TILE), asked[VT_LANES];
    const double *starts[VT_LANES];
    for (guint attempt = 0; attempt < 3; attempt++) {
        for (guint next = tile * POINTS_PER_TILE; next < end;) {
            for (roots.count = 0; next < end && roots.count < VT_LANES; next++) {
                asked[roots.count] = next;
                starts[roots.count] =
                    questions->answers[next].exists ? NULL : start_for(branch, questions->points[next], attempt);
                if (starts[roots.count])
                    vt_roots_add(&roots, questions->points[next], VT_NEWTON_FOLLOW, starts[roots.count]);
            }
            vt_newton_solve(newton, &roots, 1, ITERATIONS);
            for (guint i = 0; i < roots.count; i++)
                if (answers_for(branch->size, &roots.roots[i], starts[i]))
                    record(questions, asked[i], &roots.roots[i]);
        }
    }
}

gboolean vt_branch_evaluate(const VtBranch *branch, const VtPoint *points, guint count, VtBranchPoint *answers,
                            double *states, double *jacobians, VtProgress *progress)
{
    for (guint i = 0; i < count; i++)
        answers[i] = (VtBranchPoint){0};
    Questions questions = {.branch = branch,
                           .points = points,
                           .count = count,
                           .answers = answers,
                           .states = states,
                           .jacobians = jacobians};
    return vt_pool_run(branch->seed ? (count + POINTS_PER_TILE - 1) / POINTS_PER_TILE : 0, answer_tile, &questions,
                       progress);
}

gboolean vt_branch_carry(const VtSystem *system, const double *from, const double *to, guint period, double *state)
{
    enum { LEGS = 12 };
    guint count = system->model->n_sliders;
    g_autofree double *values = g_new(double, count);
    g_auto(VtRoots) roots;
    vt_roots_init(&roots, system->size, 1);
    VtRoot *root = vt_roots_add(&roots, (VtPoint){0, 0}, VT_NEWTON_FOLLOW, state);
    for (guint leg = 1; leg <= LEGS; leg++) {
        for (guint i = 0; i < count; i++)
            values[i] = vt_axis_at(&(VtAxis){0, from[i], to[i]}, (double)leg / LEGS);
        VtPlane plane = vt_plane_fixed(system, values);
        g_autoptr(VtNewton) newton = vt_newton_new(&plane);
        vt_newton_solve(newton, &roots, period, ITERATIONS);
        if (!answers_for(system->size, root, state))
            return FALSE;
        memcpy(state, root->state, system->size * sizeof *state);
    }
    return TRUE;
}
