#include "engine/program.h"

#define NONE G_MAXUINT

/* Until registers are allocated, instructions name values: the graph's nodes, then copies of them. */
typedef struct {
    const VtGraph *graph;
    VtProgram *program;
    guint n_values;
    guint *readers;  /* for each value, how many instructions and roots read it */
    guint *producer; /* for each value, its place in `code`, or NONE */
    GArray *code;    /* VtInstruction; a fused one is left with the target NONE */
    gboolean counts_time;
} Compiler;

static guint arity_of(guint code)
{
    if (code < VT_OP_COUNT)
        return vt_op_arity((VtOp)code);
    return code == VT_CODE_COPY ? 1 : code == VT_CODE_MUL_EXP ? 2 : code < VT_CODE_MUL_MUL_SUB ? 3 : 4;
}

static gboolean varies(const Compiler *compiler, guint value)
{
    return value >= vt_graph_size(compiler->graph) || vt_graph_get(compiler->graph, value)->uses & VT_USES_ORBIT;
}

/* The instruction behind `value`, if it can be folded into its only reader. */
static VtInstruction *foldable(const Compiler *compiler, guint value)
{
    if (compiler->producer[value] == NONE || compiler->readers[value] != 1 || !varies(compiler, value))
        return NULL;
    return &g_array_index(compiler->code, VtInstruction, compiler->producer[value]);
}

static void fuse(Compiler *compiler, VtInstruction *outer)
{
    if (outer->code != VT_OP_ADD && outer->code != VT_OP_SUB && outer->code != VT_OP_MUL)
        return;
    for (guint side = 0; side < 2; side++) {
        guint other = outer->operands[1 - side];
        VtInstruction *inner = foldable(compiler, outer->operands[side]), *beside = foldable(compiler, other);
        if (!inner)
            continue;
        const guint32 *in = inner->operands;
        gboolean product = outer->code == VT_OP_MUL;
        if (product && inner->code == VT_OP_MUL && beside && beside->code == VT_OP_SUB) {
            *outer = (VtInstruction){.code = VT_CODE_MUL_MUL_SUB,
                                     .target = outer->target,
                                     .operands = {in[0], in[1], beside->operands[0], beside->operands[1]}};
            beside->target = NONE;
        } else if (product && inner->code == VT_CODE_DIV_FROM) {
            *outer = (VtInstruction){
                .code = VT_CODE_DIV_FROM_MUL, .target = outer->target, .operands = {in[0], in[1], in[2], other}};
        } else if (product && inner->code == VT_OP_EXP) {
            *outer = (VtInstruction){.code = VT_CODE_MUL_EXP, .target = outer->target, .operands = {other, in[0]}};
        } else if (inner->code >= VT_OP_ADD && inner->code <= VT_OP_DIV) {
            guint column = product ? 3 : outer->code == VT_OP_ADD ? 0 : 1 + side;
            *outer = (VtInstruction){.code = VT_CODE_ADD_ADD + 4 * (inner->code - VT_OP_ADD) + column,
                                     .target = outer->target,
                                     .operands = {in[0], in[1], other}};
        } else {
            continue;
        }
        inner->target = NONE;
        return;
    }
}

static VtInstruction select_instruction(const VtGraph *graph, VtNode node)
{
    const VtExpression *e = vt_graph_get(graph, node);
    VtNode base = e->operands[0];
    double power;
    if (e->op == VT_OP_POW && vt_graph_is_integer(graph, e->operands[1], &power) && (power == 2 || power == 3))
        return (VtInstruction){
            .code = power == 2 ? VT_OP_MUL : VT_CODE_MUL_MUL, .target = node, .operands = {base, base, base}};
    return (VtInstruction){.code = e->op, .target = node, .operands = {e->operands[0], e->operands[1], e->operands[2]}};
}

static void append(Compiler *compiler, VtInstruction instruction)
{
    compiler->producer[instruction.target] = compiler->code->len;
    for (guint i = 0; i < arity_of(instruction.code); i++)
        compiler->readers[instruction.operands[i]]++;
    g_array_append_val(compiler->code, instruction);
}

static void emit_nodes(Compiler *compiler, const guint8 *needed, gboolean varying)
{
    for (VtNode node = 0; node < vt_graph_size(compiler->graph); node++)
        if (needed[node] && vt_op_arity(vt_graph_get(compiler->graph, node)->op) > 0 &&
            varies(compiler, node) == varying)
            append(compiler, select_instruction(compiler->graph, node));
}

static void emit(Compiler *compiler, VtNode *roots, guint count)
{
    g_autofree guint8 *needed = vt_graph_reach(compiler->graph, roots, count);
    emit_nodes(compiler, needed, FALSE);
    compiler->program->n_setup = compiler->code->len;
    for (guint i = 0; i < count; i++) {
        /* A root that is a bare state variable must outlive the update of that variable. */
        if (varies(compiler, roots[i]) && vt_op_arity(vt_graph_get(compiler->graph, roots[i])->op) == 0) {
            append(compiler,
                   (VtInstruction){.code = VT_CODE_COPY, .target = compiler->n_values, .operands = {roots[i]}});
            roots[i] = compiler->n_values++;
        }
        compiler->readers[roots[i]]++;
    }
    emit_nodes(compiler, needed, TRUE);
    for (guint i = compiler->program->n_setup; i < compiler->code->len; i++)
        fuse(compiler, &g_array_index(compiler->code, VtInstruction, i));
}

typedef struct {
    const Compiler *compiler;
    guint *home;      /* for each value, its register, or NONE */
    guint *last_read; /* for each value, a place in the code; NONE when it must last */
    GArray *initial;  /* double, for each register */
    GArray *spare;    /* registers whose value is dead */
} Allocator;

static guint new_register(Allocator *allocator, double initial)
{
    g_array_append_val(allocator->initial, initial);
    return allocator->initial->len - 1;
}

static guint register_of(Allocator *allocator, guint value)
{
    if (allocator->home[value] != NONE)
        return allocator->home[value];
    const VtProgram *program = allocator->compiler->program;
    const VtExpression *leaf = vt_graph_get(allocator->compiler->graph, value);
    switch (leaf->op) {
    case VT_OP_SLIDER: return leaf->index;
    case VT_OP_STATE: return program->state + leaf->index;
    case VT_OP_TOTAL: return program->totals + leaf->index;
    case VT_OP_TIME: return program->time;
    case VT_OP_STREAM: return program->stream;
    default: return allocator->home[value] = new_register(allocator, leaf->op == VT_OP_PI ? G_PI : leaf->value);
    }
}

/* Finds when each value is last read. Returns the same for each input register. */
static guint *trace_lifetimes(Allocator *allocator, const VtNode *roots, guint count)
{
    const Compiler *compiler = allocator->compiler;
    guint *input_read = g_new0(guint, compiler->program->stream + 1);
    for (guint at = 0; at < compiler->code->len; at++) {
        const VtInstruction *instruction = &g_array_index(compiler->code, VtInstruction, at);
        for (guint i = 0; instruction->target != NONE && i < arity_of(instruction->code); i++) {
            guint value = instruction->operands[i];
            gboolean leaf = compiler->producer[value] == NONE;
            allocator->last_read[value] = leaf || !varies(compiler, value) ? NONE : at;
            if (leaf && varies(compiler, value))
                input_read[register_of(allocator, value)] = at;
        }
    }
    for (guint i = 0; i < count; i++)
        allocator->last_read[roots[i]] = NONE;
    return input_read;
}

static guint take_register(Allocator *allocator)
{
    if (allocator->spare->len == 0)
        return new_register(allocator, 0);
    guint taken = g_array_index(allocator->spare, guint, allocator->spare->len - 1);
    g_array_set_size(allocator->spare, allocator->spare->len - 1);
    return taken;
}

static void place_operands(Allocator *allocator, VtInstruction *instruction, guint at)
{
    for (guint i = 0; i < G_N_ELEMENTS(instruction->operands); i++) {
        guint value = instruction->operands[i];
        instruction->operands[i] = i < arity_of(instruction->code) ? register_of(allocator, value) : 0;
        if (i < arity_of(instruction->code) && allocator->last_read[value] == at) {
            g_array_append_val(allocator->spare, instruction->operands[i]);
            allocator->last_read[value] = NONE;
        }
    }
}

/* The first `n_fed` roots are written back over the state and the running sums, in place where that is safe. */
static void allocate(const Compiler *compiler, const VtNode *roots, guint count, guint n_fed, GArray *placed)
{
    VtProgram *program = compiler->program;
    g_autofree guint *home = g_new(guint, compiler->n_values);
    memset(home, 0xFF, compiler->n_values * sizeof *home);
    g_autofree guint *feeds = g_memdup2(home, compiler->n_values * sizeof *home);
    g_autofree guint *last_read = g_new0(guint, compiler->n_values);
    g_autoptr(GArray) spare = g_array_new(FALSE, FALSE, sizeof(guint));
    Allocator allocator = {.compiler = compiler,
                           .home = home,
                           .last_read = last_read,
                           .initial = g_array_new(FALSE, TRUE, sizeof(double)),
                           .spare = spare};
    g_array_set_size(allocator.initial, program->stream + 1);
    g_autofree guint *input_read = trace_lifetimes(&allocator, roots, count);
    for (guint i = 0; i < n_fed; i++)
        feeds[roots[i]] = program->state + i;

    for (guint at = 0; at < compiler->code->len; at++) {
        VtInstruction instruction = g_array_index(compiler->code, VtInstruction, at);
        guint value = instruction.target;
        if (value == NONE)
            continue;
        place_operands(&allocator, &instruction, at);
        gboolean in_place = at >= program->n_setup && feeds[value] != NONE && input_read[feeds[value]] <= at;
        instruction.target = home[value] = in_place ? feeds[value] : take_register(&allocator);
        g_array_append_val(placed, instruction);
    }
    for (guint i = 0; i < count; i++) {
        guint from = register_of(&allocator, roots[i]);
        if (i >= n_fed)
            program->outputs[i - n_fed] = from;
        else if (from != program->state + i)
            g_array_append_vals(
                placed, &(VtInstruction){.code = VT_CODE_COPY, .target = program->state + i, .operands = {from}}, 1);
    }
    if (compiler->counts_time)
        g_array_append_vals(placed,
                            &(VtInstruction){.code = VT_OP_ADD,
                                             .target = program->time,
                                             .operands = {program->time, register_of(&allocator, VT_NODE_ONE)}},
                            1);
    program->n_registers = allocator.initial->len;
    program->initial = (double *)(gpointer)g_array_free(allocator.initial, FALSE);
}

VtProgram *vt_program_new(const VtModel *model, const VtNode *outputs, guint count, gboolean advance)
{
    VtProgram *program = g_new(VtProgram, 1);
    guint state = model->n_sliders, totals = state + model->n_slots;
    *program = (VtProgram){.n_sliders = state,
                           .state = state,
                           .totals = totals,
                           .time = totals + model->n_totals,
                           .stream = totals + model->n_totals + 1,
                           .outputs = g_new(guint, count),
                           .n_outputs = count};

    gboolean timed = !model->autonomous;
    for (guint i = 0; i < count; i++)
        timed |= (vt_graph_get(model->graph, outputs[i])->uses & (VT_USES_TOTAL | VT_USES_TIME)) != 0;
    g_autoptr(GArray) roots = g_array_new(FALSE, FALSE, sizeof(VtNode));
    g_array_append_vals(roots, model->next, advance ? model->n_slots : 0);
    g_array_append_vals(roots, model->totals, advance && timed ? model->n_totals : 0);
    guint n_fed = roots->len;
    g_array_append_vals(roots, outputs, count);

    guint size = vt_graph_size(model->graph), most = size + roots->len;
    g_autofree guint *readers = g_new0(guint, most);
    g_autofree guint *producer = g_new(guint, most);
    memset(producer, 0xFF, most * sizeof *producer);
    g_autoptr(GArray) code = g_array_new(FALSE, FALSE, sizeof(VtInstruction));
    Compiler compiler = {.graph = model->graph,
                         .program = program,
                         .n_values = size,
                         .readers = readers,
                         .producer = producer,
                         .code = code,
                         .counts_time = advance && timed};
    emit(&compiler, (VtNode *)(gpointer)roots->data, roots->len);

    GArray *placed = g_array_sized_new(FALSE, FALSE, sizeof(VtInstruction), 1);
    allocate(&compiler, (VtNode *)(gpointer)roots->data, roots->len, n_fed, placed);
    program->n_code = placed->len;
    program->code = (VtInstruction *)(gpointer)g_array_free(placed, FALSE);
    return program;
}

void vt_program_free(VtProgram *program)
{
    g_free(program->initial);
    g_free(program->code);
    g_free(program->outputs);
    g_free(program);
}
