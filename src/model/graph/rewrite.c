#include "model/graph/rewrite.h"

/* Recognises 1 + x, x + 1 and 1 − x. */
static gboolean match_one_plus(VtGraph *graph, VtNode node, VtNode *x)
{
    const VtExpression *e = vt_graph_get(graph, node);
    if (e->op == VT_OP_ADD && (e->operands[0] == VT_NODE_ONE || e->operands[1] == VT_NODE_ONE))
        *x = e->operands[e->operands[0] == VT_NODE_ONE];
    else if (e->op == VT_OP_SUB && e->operands[0] == VT_NODE_ONE)
        *x = vt_graph_unary(graph, VT_OP_NEG, e->operands[1]);
    else
        return FALSE;
    return TRUE;
}

/* Finds the accurate logarithm of a power, which holds where `valid` does. */
static gboolean match_power(VtGraph *graph, VtNode node, VtNode *logarithm, VtNode *valid)
{
    const VtExpression *e = vt_graph_get(graph, node);
    gboolean inverse = e->op == VT_OP_DIV && e->operands[0] == VT_NODE_ONE;
    if (inverse) {
        node = e->operands[1];
        e = vt_graph_get(graph, node);
    }
    VtNode x, exponent = e->op == VT_OP_POW ? e->operands[1] : VT_NODE_ONE;
    if (e->op == VT_OP_EXP) {
        *logarithm = e->operands[0];
        *valid = VT_NODE_ONE;
    } else if ((e->op == VT_OP_POW || inverse) &&
               match_one_plus(graph, e->op == VT_OP_POW ? e->operands[0] : node, &x)) {
        /* Away from 0 the plain form is as good, exact on whole numbers, and defined for a negative base. */
        *logarithm = vt_graph_binary(graph, VT_OP_MUL, exponent, vt_graph_unary(graph, VT_OP_LOG1P, x));
        *valid = vt_graph_binary(graph, VT_OP_LT, vt_graph_unary(graph, VT_OP_ABS, x), vt_graph_number(graph, 0.25));
    } else {
        return FALSE;
    }
    if (inverse)
        *logarithm = vt_graph_unary(graph, VT_OP_NEG, *logarithm);
    return TRUE;
}

/* Builds `term` − `unit` without cancellation, when `term` is `unit` times a power. */
static gboolean match_difference(VtGraph *graph, VtNode term, VtNode unit, VtNode *difference)
{
    const VtExpression *e = vt_graph_get(graph, term);
    VtNode power = term, logarithm, valid;
    if (e->op == VT_OP_MUL && (e->operands[0] == unit || e->operands[1] == unit))
        power = e->operands[e->operands[0] == unit];
    else if (unit != VT_NODE_ONE)
        return FALSE;
    if (!match_power(graph, power, &logarithm, &valid))
        return FALSE;

    VtNode less_one = vt_graph_unary(graph, VT_OP_EXPM1, logarithm);
    if (valid != VT_NODE_ONE) {
        VtNode plain = vt_graph_binary(graph, VT_OP_SUB, power, VT_NODE_ONE);
        less_one = vt_graph_apply(graph, VT_OP_IF, (VtNode[]){valid, less_one, plain});
    }
    *difference = vt_graph_binary(graph, VT_OP_MUL, unit, less_one);
    return TRUE;
}

static VtNode stabilise(VtGraph *graph, VtNode node, gconstpointer data)
{
    const VtExpression *e = vt_graph_get(graph, node);
    VtNode found;
    if (e->op == VT_OP_LOG && vt_graph_get(graph, e->operands[0])->op == VT_OP_EXP)
        return vt_graph_get(graph, e->operands[0])->operands[0];
    if (e->op == VT_OP_LOG && match_one_plus(graph, e->operands[0], &found))
        return vt_graph_unary(graph, VT_OP_LOG1P, found);
    if (e->op == VT_OP_SUB && match_difference(graph, e->operands[0], e->operands[1], &found))
        return found;
    if (e->op == VT_OP_SUB && match_difference(graph, e->operands[1], e->operands[0], &found))
        return vt_graph_unary(graph, VT_OP_NEG, found);
    return node;
}

void vt_graph_stabilise(VtGraph *graph, VtNode *roots, guint count)
{
    vt_graph_transform(graph, roots, count, stabilise, NULL);
}
