#include "model/linearity.h"

static gboolean is_constant(const VtGraph *graph, VtNode node)
{
    return !(vt_graph_get(graph, node)->uses & VT_USES_ORBIT);
}

guint8 *vt_model_linear_nodes(const VtModel *model)
{
    const VtGraph *graph = model->graph;
    guint8 *linear = g_new0(guint8, vt_graph_size(graph));
    linear[VT_NODE_ZERO] = TRUE;
    for (VtNode node = VT_NODE_ONE; node < vt_graph_size(graph); node++) {
        const VtExpression *e = vt_graph_get(graph, node);
        VtNode a = e->operands[0], b = e->operands[1];
        switch (e->op) {
        case VT_OP_STATE: linear[node] = TRUE; break;
        case VT_OP_NEG: linear[node] = linear[a]; break;
        case VT_OP_ADD:
        case VT_OP_SUB: linear[node] = linear[a] && linear[b]; break;
        case VT_OP_MUL:
            linear[node] = (linear[a] && is_constant(graph, b)) || (linear[b] && is_constant(graph, a));
            break;
        case VT_OP_DIV: linear[node] = linear[a] && is_constant(graph, b); break;
        case VT_OP_IF: linear[node] = is_constant(graph, a) && linear[b] && linear[e->operands[2]]; break;
        default: break;
        }
    }
    return linear;
}

gboolean vt_model_is_linear(const VtModel *model)
{
    g_autofree guint8 *linear = vt_model_linear_nodes(model);
    for (guint i = 0; i < model->n_slots; i++)
        if (!linear[model->next[i]])
            return FALSE;
    return TRUE;
}
