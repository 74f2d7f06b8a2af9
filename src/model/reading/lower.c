#include "model/reading/builder.h"

#include "model/name.h"

#include <glib/gi18n.h>
#include <math.h>

static gboolean is_named_constant(const VtBuilder *builder, const VtSyntax *syntax, const char *name)
{
    const VtParser *parser = &builder->source->parser;
    return syntax->kind == VT_SYNTAX_NAME && g_str_equal(syntax->text, name) &&
           !g_hash_table_contains(parser->defined, name) && g_strcmp0(name, parser->index_letter) != 0;
}

gboolean vt_builder_is_constant(const VtBuilder *builder, const VtSyntax *syntax)
{
    if (syntax->kind == VT_SYNTAX_NAME)
        return is_named_constant(builder, syntax, "e") || is_named_constant(builder, syntax, "pi");
    for (guint i = 0; i < vt_syntax_count(syntax); i++)
        if (!vt_builder_is_constant(builder, vt_syntax_child(syntax, i)))
            return FALSE;
    return !syntax->function || (syntax->function->op != VT_OP_TOTAL && !vt_op_is_random(syntax->function->op));
}

gboolean vt_builder_constant(VtBuilder *builder, const VtSyntax *syntax, VtNode *node, double *value, GError **error)
{
    if (!vt_builder_is_constant(builder, syntax))
        return vt_model_fail(error, VT_MODEL_ERROR_MEANING, syntax->place,
                             _("A start or a range cannot depend on other names, or on chance. Write a number."));
    if (!vt_builder_lower(builder, syntax, 1, node, error))
        return FALSE;
    *value = vt_graph_evaluate(builder->model->graph, *node, NULL);
    return isfinite(*value) ||
           vt_model_fail(error, VT_MODEL_ERROR_MEANING, syntax->place, _("This value is not a finite number."));
}

/* Spells `name` as a product of known names, if it is one: "rx" gives "r x". */
static char *split_name(const VtBuilder *builder, const char *name)
{
    enum { LONGEST_SPLIT = 24 };
    gsize length = strlen(name);
    for (gsize cut = length; length <= LONGEST_SPLIT && cut > 0; cut--) {
        g_autofree char *typed = g_strndup(name, cut);
        g_autofree char *head = vt_name_canonical(typed);
        if (!g_hash_table_contains(builder->symbols, head) && !(cut == length && vt_function_find(head)))
            continue;
        if (cut == length)
            return g_steal_pointer(&typed);
        g_autofree char *tail = split_name(builder, name + cut);
        if (tail)
            return g_strconcat(typed, " ", tail, NULL);
    }
    return NULL;
}

static gboolean fail_undefined(const VtBuilder *builder, const VtSyntax *name, GError **error)
{
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (guint i = 0; i < builder->source->lines->len; i++) {
        const VtLine *line = vt_source_line(builder->source, i);
        if (g_hash_table_contains(builder->symbols, line->name))
            g_ptr_array_add(known, (gpointer)line->name);
    }
    guint count;
    const VtFunction *functions = vt_functions(&count);
    for (guint i = 0; i < count; i++)
        g_ptr_array_add(known, (gpointer)functions[i].name);

    g_autofree char *product = split_name(builder, name->text);
    const char *meant = product ? product : vt_name_closest(name->text, (const char *const *)known->pdata, known->len);
    if (meant)
        return vt_model_fail(error, VT_MODEL_ERROR_UNDEFINED, name->place, _("“%s” is not defined. Did you mean “%s”?"),
                             name->text, meant);
    return vt_model_fail(error, VT_MODEL_ERROR_UNDEFINED, name->place,
                         _("“%s” is not defined. Give it a value, as in %s = 1."), name->text, name->text);
}

static gboolean lower_name(VtBuilder *builder, const VtSyntax *name, int lead, VtNode *node, GError **error)
{
    VtModel *model = builder->model;
    VtGraph *graph = model->graph;
    const VtSymbol *symbol = g_hash_table_lookup(builder->symbols, name->text);
    if (symbol && symbol->kind == VT_SYMBOL_VARIABLE) {
        int lag = name->indexed ? lead - 1 - name->offset : 0;
        if (lag < 0 || lag >= (int)model->variables[symbol->index].order)
            return fail_undefined(builder, name, error);
        *node = vt_graph_leaf(graph, VT_OP_STATE, vt_model_slot(model, symbol->index, (guint)lag));
    } else if (symbol && symbol->kind == VT_SYMBOL_PARAMETER) {
        *node = vt_graph_leaf(graph, VT_OP_SLIDER, symbol->index);
    } else if (symbol) {
        *node = model->derived[symbol->index].written;
    } else if (g_strcmp0(name->text, builder->source->parser.index_letter) == 0) {
        /* The leaf is the generation of the latest known term. */
        *node =
            vt_graph_binary(graph, VT_OP_ADD, vt_graph_leaf(graph, VT_OP_TIME, 0), vt_graph_number(graph, 1 - lead));
    } else if (g_str_equal(name->text, "e")) {
        *node = vt_graph_unary(graph, VT_OP_EXP, VT_NODE_ONE);
    } else if (g_str_equal(name->text, "pi")) {
        *node = vt_graph_leaf(graph, VT_OP_PI, 0);
    } else {
        return fail_undefined(builder, name, error);
    }
    return TRUE;
}

static VtNode compare(VtGraph *graph, VtJoin join, VtNode left, VtNode right)
{
    switch (join) {
    case VT_JOIN_LESS: return vt_graph_binary(graph, VT_OP_LT, left, right);
    case VT_JOIN_AT_MOST: return vt_graph_binary(graph, VT_OP_LE, left, right);
    case VT_JOIN_GREATER: return vt_graph_binary(graph, VT_OP_LT, right, left);
    case VT_JOIN_AT_LEAST: return vt_graph_binary(graph, VT_OP_LE, right, left);
    case VT_JOIN_EQUAL: return vt_graph_binary(graph, VT_OP_EQ, left, right);
    default: return vt_graph_binary(graph, VT_OP_NE, left, right);
    }
}

/* Joins the lowered children of a sum, a product, a comparison, min or max. */
static VtNode fold(VtGraph *graph, const VtSyntax *syntax, const VtNode *operands)
{
    VtNode whole = syntax->kind == VT_SYNTAX_COMPARE ? VT_NODE_ONE : operands[0];
    for (guint i = 1; i < vt_syntax_count(syntax); i++) {
        VtJoin join = vt_syntax_child(syntax, i)->join;
        if (syntax->kind == VT_SYNTAX_COMPARE)
            whole = vt_graph_binary(graph, VT_OP_MUL, whole, compare(graph, join, operands[i - 1], operands[i]));
        else if (syntax->kind == VT_SYNTAX_SUM)
            whole = vt_graph_binary(graph, join == VT_JOIN_DIRECT ? VT_OP_ADD : VT_OP_SUB, whole, operands[i]);
        else if (syntax->kind == VT_SYNTAX_PRODUCT)
            whole = vt_graph_binary(graph, join == VT_JOIN_DIRECT ? VT_OP_MUL : VT_OP_DIV, whole, operands[i]);
        else
            whole = vt_graph_binary(graph, syntax->function->op, whole, operands[i]);
    }
    return whole;
}

/* Each call has a key of its own, so no two are one node, and each depends on the generation, so none is hoisted. */
static VtNode lower_draw(VtBuilder *builder, VtOp op, const VtNode *operands)
{
    VtGraph *graph = builder->model->graph;
    guint site = builder->model->n_random++;
    if (!builder->model->is_random)
        return op == VT_OP_UNIFORM   ? vt_graph_number(graph, 0.5)
               : op == VT_OP_NORMAL  ? VT_NODE_ZERO
               : op == VT_OP_POISSON ? operands[0]
                                     : vt_graph_binary(graph, VT_OP_MUL, operands[0], operands[1]);
    VtNode moment =
        vt_graph_binary(graph, VT_OP_MIX, vt_graph_leaf(graph, VT_OP_STREAM, 0), vt_graph_leaf(graph, VT_OP_TIME, 0));
    VtNode key = vt_graph_binary(graph, VT_OP_MIX, moment, vt_graph_number(graph, site));
    return vt_graph_apply(graph, op, (VtNode[]){key, operands[0], operands[1]});
}

static VtNode lower_call(VtBuilder *builder, const VtSyntax *call, const VtNode *operands)
{
    VtGraph *graph = builder->model->graph;
    VtOp op = call->function->op;
    if (vt_op_is_random(op))
        return lower_draw(builder, op, operands);
    if (op != VT_OP_TOTAL)
        return vt_op_arity(op) == 2 ? fold(graph, call, operands) : vt_graph_apply(graph, op, operands);
    VtNode total =
        vt_graph_binary(graph, VT_OP_ADD, vt_graph_leaf(graph, VT_OP_TOTAL, builder->totals->len), operands[0]);
    g_array_append_val(builder->totals, total);
    return total;
}

gboolean vt_builder_lower(VtBuilder *builder, const VtSyntax *syntax, int lead, VtNode *node, GError **error)
{
    VtGraph *graph = builder->model->graph;
    guint count = vt_syntax_count(syntax);
    g_autofree VtNode *operands = g_new0(VtNode, MAX(count, 3));
    for (guint i = 0; i < count; i++)
        if (!vt_builder_lower(builder, vt_syntax_child(syntax, i), lead, &operands[i], error))
            return FALSE;

    switch (syntax->kind) {
    case VT_SYNTAX_NAME: return lower_name(builder, syntax, lead, node, error);
    case VT_SYNTAX_NUMBER: *node = vt_graph_literal(graph, syntax->text); break;
    case VT_SYNTAX_NEGATE: *node = vt_graph_unary(graph, VT_OP_NEG, operands[0]); break;
    case VT_SYNTAX_CALL: *node = lower_call(builder, syntax, operands); break;
    case VT_SYNTAX_POWER:
        *node = is_named_constant(builder, vt_syntax_child(syntax, 0), "e")
                    ? vt_graph_unary(graph, VT_OP_EXP, operands[1])
                    : vt_graph_binary(graph, VT_OP_POW, operands[0], operands[1]);
        break;
    default: *node = fold(graph, syntax, operands); break;
    }
    return TRUE;
}
