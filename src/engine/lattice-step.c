/* One generation of a lattice. A tile is a band of the grid. Its lines are updated into a ring of three, which stays in
 * the cache, and dispersal reads that ring. The lines on either side of the band are updated again by the neighbouring
 * tile, with the same draws, so that no tile waits for another. */
#include "base/pool.h"
#include "engine/block.h"
#include "engine/lattice-private.h"
#include "engine/simd.h"
#include "model/graph/random.h"

#include <fenv.h>
#include <math.h>

/* A smaller band would not repay the start of a thread, nor its two extra lines. */
enum { LEAST_BAND_PATCHES = 1 << 15, LEAST_BAND_LINES = 64 };
/* Doubles before each line of the ring. The last stands for the patch beyond the edge, and the rest align the line. */
enum { MARGIN = VT_WIDEST };

typedef struct {
    VtEnding ending;
    gboolean rounded;
} Outcome;

typedef struct {
    const VtLattice *lattice;
    guint lines;       /* in a band */
    VtTally *tallies;  /* for each band and each variable */
    Outcome *outcomes; /* for each band */
} Step;

static int generation_of(const VtLattice *lattice)
{
    return lattice->system->model->first_generation + (int)lattice->row;
}

/* The lanes beyond `count` repeat the last patch, since a kernel computes whole vectors. */
static void run_patches(const VtLattice *lattice, VtBlock *block, gsize first, guint count)
{
    const VtProgram *program = block->program;
    for (guint slot = 0; slot < lattice->width; slot++) {
        double *lanes = vt_block_state(block, slot);
        /* GCC would turn a memcpy() of bounded size into a string instruction, which is slow to start. */
        memmove(lanes, vt_lattice_plane(lattice, slot) + first, count * sizeof *lanes);
        for (guint lane = count; lane % MARGIN; lane++)
            lanes[lane] = lanes[count - 1];
    }
    if (!lattice->system->model->autonomous || program->n_outputs > 0)
        vt_block_fill(block, program->time, generation_of(lattice));
    for (guint lane = 0; lattice->landscape.system->random && lane < count; lane++)
        vt_block_register(block, program->stream)[lane] =
            vt_random_mix(lattice->landscape.seed, (double)(first + lane));
    vt_block_run(block, count, 1);
}

/* A large grid is not in the cache. While these patches are computed, fetch those that follow, and the place of their
 * results. */
static void prefetch(const VtLattice *lattice, gsize first, guint count)
{
    gsize last = lattice->patches * lattice->width - 1;
    for (gsize plane = first; plane < last; plane += lattice->patches) {
        for (gsize at = plane; at < plane + count; at += MARGIN) {
            __builtin_prefetch(lattice->state + MIN(at + count, last));
            __builtin_prefetch(lattice->next + at, 1, 2);
        }
    }
}

/* An empty patch stays empty where the model has nothing to say of it, as when it divides one population by another. */
static VtEndingKind judge(const VtLattice *lattice, gsize patch, guint variable, double *value)
{
    const VtModel *model = lattice->system->model;
    if (model->variables[variable].population && *value < 0)
        return VT_ENDING_NEGATIVE;
    if (isfinite(*value))
        return VT_ENDING_NONE;
    gboolean empty = TRUE, empty_start = TRUE;
    for (guint slot = 0; slot < model->n_slots; slot++) {
        empty &= vt_lattice_plane(lattice, slot)[patch] == 0;
        empty_start &= lattice->starts[(gsize)(lattice->n_starts - 1) * lattice->width + slot] == 0;
    }
    if (isnan(*value) && empty && !empty_start) {
        *value = 0;
        return VT_ENDING_NONE;
    }
    g_autofree double *state = g_new(double, lattice->width);
    for (guint slot = 0; slot < lattice->width; slot++)
        state[slot] = vt_lattice_plane(lattice, slot)[patch];
    return vt_ending_diagnose(model->graph, model->next[variable],
                              &(VtLeaves){.sliders = lattice->landscape.values,
                                          .state = state,
                                          .totals = state + model->n_slots,
                                          .time = generation_of(lattice),
                                          .stream = vt_random_mix(lattice->landscape.seed, (double)patch)});
}

/* The line or the column that stands at `place`, which may be just outside the grid; -1 for an empty one. */
static int fold(VtEdges edges, int place, int count)
{
    if (place >= 0 && place < count)
        return place;
    return edges == VT_EDGES_ABSORBING ? -1 : (place < 0) == (edges == VT_EDGES_REFLECTING) ? 0 : count - 1;
}

/* Updates one line into `lines`, which has one for each variable. What does not disperse goes straight to the next
 * state, if the line is the band's `own`. */
static VtEnding update_line(const VtLattice *lattice, VtBlock *block, guint y, gboolean own, double *lines,
                            gsize stride)
{
    const VtModel *model = lattice->system->model;
    const VtSpace *space = lattice->landscape.space;
    int columns = (int)space->columns, left = fold(space->edges, -1, columns),
        right = fold(space->edges, columns, columns);
    for (guint x = 0; x < space->columns; x += VT_LANES) {
        guint count = MIN(VT_LANES, space->columns - x);
        gsize first = (gsize)y * space->columns + x;
        prefetch(lattice, first, count);
        run_patches(lattice, block, first, count);
        for (guint i = 0; i < model->n_variables; i++) {
            double *line = lines + i * stride + x;
            if (block->kernel->take(vt_block_state(block, i), line, count,
                                    model->variables[i].population ? 0 : -G_MAXDOUBLE))
                continue;
            for (guint lane = 0; lane < count; lane++) {
                VtEndingKind kind = judge(lattice, first + lane, i, &line[lane]);
                if (kind)
                    return (VtEnding){.kind = kind, .generation = generation_of(lattice) + 1, .variable = i};
            }
        }
        for (guint slot = model->n_variables; own && slot < lattice->width; slot++)
            memcpy(lattice->next + slot * lattice->patches + first, vt_block_state(block, slot),
                   count * sizeof(double));
    }
    for (double *line = lines; line < lines + model->n_variables * stride; line += stride) {
        line[-1] = left < 0 ? 0 : line[left];
        line[columns] = right < 0 ? 0 : line[right];
    }
    return (VtEnding){.kind = VT_ENDING_NONE};
}

static void step_band(guint band, gpointer data)
{
    const Step *step = data;
    const VtLattice *lattice = step->lattice;
    const VtSpace *space = lattice->landscape.space;
    const VtSystem *system = lattice->system;
    guint variables = system->model->n_variables;
    gsize stride = (space->columns / MARGIN + 2) * (gsize)MARGIN, turn = variables * stride;
    double *ring = g_aligned_alloc0(3 * turn + MARGIN, sizeof(double), MARGIN * sizeof(double));
    double *above = ring + MARGIN, *level = above + turn, *below = level + turn;
    VtTally *tallies = step->tallies + (gsize)band * variables;
    Outcome *outcome = &step->outcomes[band];
    g_auto(VtBlock) block;
    vt_block_init(&block, system->model->n_totals ? system->rows : system->map, lattice->landscape.values);

    guint64 mode = vt_flush_begin();
    feclearexcept(FE_UNDERFLOW);
    int top = (int)(band * step->lines), end = (int)MIN((band + 1) * step->lines, space->rows);
    for (int y = top - 1; y <= end && !outcome->ending.kind; y++) {
        double *oldest = above;
        above = level;
        level = below;
        below = oldest;
        int source = fold(space->edges, y, (int)space->rows);
        if (source < 0)
            memset(below - 1, 0, turn * sizeof *below);
        else
            outcome->ending = update_line(lattice, &block, (guint)source, y >= top && y < end, below, stride);
        for (guint i = 0; y > top && i < variables; i++)
            block.kernel->disperse((const double *[]){above + i * stride, level + i * stride, below + i * stride},
                                   lattice->next + i * lattice->patches + (gsize)(y - 1) * space->columns,
                                   space->columns, space->dispersal[i], &tallies[i]);
    }
    outcome->rounded = fetestexcept(FE_UNDERFLOW) != 0;
    vt_flush_end(mode);
    g_aligned_free(ring);
}

VtEnding vt_lattice_compute(const VtLattice *lattice, VtSpread *spreads, gboolean *rounded)
{
    const VtSpace *space = lattice->landscape.space;
    guint variables = lattice->system->model->n_variables;
    guint lines = MAX(LEAST_BAND_LINES, LEAST_BAND_PATCHES / space->columns), bands = (space->rows - 1) / lines + 1;
    g_autofree VtTally *tallies = g_new0(VtTally, (gsize)bands * variables);
    g_autofree Outcome *outcomes = g_new0(Outcome, bands);
    for (guint i = 0; i < bands * variables; i++)
        for (guint lane = 0; lane < VT_WIDEST; lane++)
            tallies[i].most[lane] = -(tallies[i].least[lane] = G_MAXDOUBLE);
    vt_pool_run(bands, step_band, &(Step){.lattice = lattice, .lines = lines, .tallies = tallies, .outcomes = outcomes},
                NULL);

    for (guint band = 0; band < bands; band++) {
        if (outcomes[band].ending.kind)
            return outcomes[band].ending;
        *rounded |= outcomes[band].rounded;
    }
    for (guint i = 0; i < variables; i++) {
        spreads[i] = VT_SPREAD_EMPTY;
        for (guint part = i; part < bands * variables; part += variables)
            for (guint lane = 0; lane < VT_WIDEST; lane++)
                vt_spread_include(&spreads[i], (VtSpread){.mean = tallies[part].sums[lane],
                                                          .least = tallies[part].least[lane],
                                                          .most = tallies[part].most[lane]});
        if (!isfinite(spreads[i].mean))
            return (VtEnding){.kind = VT_ENDING_OVERFLOW, .generation = generation_of(lattice) + 1, .variable = i};
    }
    return (VtEnding){.kind = VT_ENDING_NONE};
}

void vt_lattice_average_derived(const VtLattice *lattice, double *means)
{
    guint derived = lattice->system->model->n_derived;
    g_auto(VtBlock) block;
    vt_block_init(&block, lattice->system->rows, lattice->landscape.values);
    g_autofree long double *sums = g_new0(long double, derived);
    for (gsize first = 0; derived > 0 && first < lattice->patches; first += VT_LANES) {
        guint count = (guint)MIN(VT_LANES, lattice->patches - first);
        run_patches(lattice, &block, first, count);
        for (guint i = 0; i < derived; i++)
            for (guint lane = 0; lane < count; lane++)
                sums[i] += vt_block_output(&block, i)[lane];
    }
    for (guint i = 0; i < derived; i++)
        means[i] = (double)(sums[i] / lattice->patches);
}
