/* Instructions that are added to a finished program. */
#include "engine/program.h"

static void append(VtProgram *program, const GArray *code)
{
    program->code = g_renew(VtInstruction, program->code, program->n_code + code->len);
    for (guint i = 0; i < code->len; i++)
        program->code[program->n_code++] = g_array_index(code, VtInstruction, i);
}

/* For each node, whether it cannot be negative while no population is. */
static guint8 *find_non_negative(const VtModel *model)
{
    guint8 *safe = g_new0(guint8, vt_graph_size(model->graph));
    for (VtNode node = 0; node < vt_graph_size(model->graph); node++) {
        const VtExpression *e = vt_graph_get(model->graph, node);
        gboolean first = safe[e->operands[0]], second = safe[e->operands[1]];
        switch (e->op) {
        case VT_OP_NUMBER:
        case VT_OP_EXP:
        case VT_OP_ABS:
        case VT_OP_SQRT: safe[node] = TRUE; break;
        case VT_OP_STATE: safe[node] = vt_model_slot_is_population(model, e->index) != FALSE; break;
        case VT_OP_ADD:
        case VT_OP_MUL:
        case VT_OP_DIV:
        case VT_OP_MIN: safe[node] = first && second; break;
        case VT_OP_MAX: safe[node] = first || second; break;
        default: break;
        }
    }
    return safe;
}

void vt_program_guard(VtProgram *program, const VtModel *model)
{
    g_autofree guint8 *safe = find_non_negative(model);
    g_autoptr(GArray) code = g_array_new(FALSE, FALSE, sizeof(VtInstruction));
    for (guint i = 0; i < model->n_variables; i++)
        if (model->variables[i].population && !safe[model->next[i]])
            g_array_append_vals(
                code,
                &(VtInstruction){.code = VT_CODE_GUARD, .target = program->state + i, .operands = {program->state + i}},
                1);
    append(program, code);
}

void vt_program_carry_vector(VtProgram *program, const VtModel *model)
{
    guint n = model->n_slots, vector = program->vector = program->n_registers, product = vector + n;
    program->n_registers += 2 * n;
    program->initial = g_renew(double, program->initial, program->n_registers);
    memset(program->initial + vector, 0, 2 * n * sizeof(double));
    g_autoptr(GArray) code = g_array_new(FALSE, FALSE, sizeof(VtInstruction));
    for (guint i = 0; i < n; i++) {
        guint terms = 0;
        for (guint j = 0; j < n; j++)
            if (model->jacobian[i * n + j] != VT_NODE_ZERO)
                g_array_append_vals(
                    code,
                    &(VtInstruction){.code = terms++ ? VT_CODE_MUL_ADD : VT_OP_MUL,
                                     .target = product + i,
                                     .operands = {program->outputs[i * n + j], vector + j, product + i}},
                    1);
    }
    for (guint i = 0; i < n; i++)
        g_array_append_vals(code,
                            &(VtInstruction){.code = VT_CODE_COPY, .target = vector + i, .operands = {product + i}}, 1);
    append(program, code);
}
