#include "model/reading/builder.h"

#include "model/graph/derivative.h"
#include "model/graph/rewrite.h"
#include "model/name.h"
#include "model/syntax/notation.h"

#include <glib/gi18n.h>

/* Beyond this many coordinates a Jacobian in symbols is too large to read. */
enum { LARGEST_SHOWN_JACOBIAN = 6 };

const char *vt_builder_keep(VtBuilder *builder, const char *text)
{
    return g_string_chunk_insert_const(builder->model->strings, text);
}

const char *vt_builder_take(VtBuilder *builder, char *text)
{
    g_autofree char *owned = text;
    return vt_builder_keep(builder, owned);
}

const char *vt_builder_label(VtBuilder *builder, const char *text)
{
    return !text || !*text ? "" : vt_builder_keep(builder, builder->model->id ? gettext(text) : text);
}

static gboolean declare(VtBuilder *builder, const VtLine *line, GError **error)
{
    const VtSymbol *earlier = g_hash_table_lookup(builder->symbols, line->name);
    if (earlier && earlier->line->kind != line->kind)
        return vt_model_fail(error, VT_MODEL_ERROR_MEANING, line->place,
                             _("“%s” has both an update and a value. To give its start, write %s(0) = …"), line->name,
                             line->name);
    if (earlier)
        return vt_model_fail(error, VT_MODEL_ERROR_MEANING, line->place,
                             _("“%s” is already defined on line %u. Remove one of the two."), line->name,
                             earlier->line->place.line);
    if (g_strcmp0(line->name, builder->source->parser.index_letter) == 0)
        return vt_model_fail(error, VT_MODEL_ERROR_MEANING, line->place,
                             _("“%s” is the generation. Choose another name."), line->name);

    VtSymbol symbol = {.kind = VT_SYMBOL_PARAMETER, .index = builder->sliders->len, .line = line};
    if (line->kind == VT_LINE_DEFINITION && vt_builder_is_constant(builder, line->value)) {
        if (!vt_builder_add_parameter(builder, line, error))
            return FALSE;
    } else if (line->low) {
        return vt_model_fail(error, VT_MODEL_ERROR_MEANING, line->low->place,
                             _("“%s” is computed, so it has no slider. Remove the range."), line->name);
    } else {
        GPtrArray *lines = line->kind == VT_LINE_UPDATE ? builder->updates : builder->derived;
        symbol = (VtSymbol){.kind = line->kind == VT_LINE_UPDATE ? VT_SYMBOL_VARIABLE : VT_SYMBOL_DERIVED,
                            .index = lines->len,
                            .line = line};
        g_ptr_array_add(lines, (gpointer)line);
    }
    g_hash_table_insert(builder->symbols, (gpointer)line->name, g_memdup2(&symbol, sizeof symbol));
    return TRUE;
}

static gboolean declare_all(VtBuilder *builder, GError **error)
{
    VtModel *model = builder->model;
    for (guint i = 0; i < builder->source->lines->len; i++) {
        const VtLine *line = vt_source_line(builder->source, i);
        if ((line->kind == VT_LINE_UPDATE || line->kind == VT_LINE_DEFINITION) && !declare(builder, line, error))
            return FALSE;
    }
    if (builder->updates->len == 0)
        return vt_model_fail(error, VT_MODEL_ERROR_MEANING, (VtPlace){1, 1},
                             _("The model has no update. Add a line such as x' = 2 x."));

    model->n_parameters = builder->sliders->len;
    model->n_variables = builder->updates->len;
    model->variables = g_new(VtVariable, model->n_variables);
    for (guint i = 0; i < model->n_variables; i++) {
        const VtLine *line = builder->updates->pdata[i];
        model->variables[i] = (VtVariable){
            .name = vt_builder_keep(builder, line->name), .label = vt_builder_label(builder, line->label), .order = 1};
    }
    model->n_derived = builder->derived->len;
    model->derived = g_new(VtDerived, model->n_derived);
    for (guint i = 0; i < model->n_derived; i++) {
        const VtLine *line = builder->derived->pdata[i];
        model->derived[i] =
            (VtDerived){.name = vt_builder_keep(builder, line->name), .label = vt_builder_label(builder, line->label)};
    }
    return TRUE;
}

/* Raises each variable's order to the delays that `line` uses. */
static gboolean measure_delays(VtBuilder *builder, const VtLine *line, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    vt_syntax_collect_names(line->value, names);
    for (guint i = 0; i < names->len; i++) {
        const VtSyntax *name = names->pdata[i];
        if (!name->indexed)
            continue;
        int order = (line->kind == VT_LINE_UPDATE ? line->offset : 1) - name->offset;
        if (order < 1)
            return vt_model_fail(error, VT_MODEL_ERROR_MEANING, name->place,
                                 _("This term of “%s” is not known yet. Use an earlier generation."), name->text);
        const VtSymbol *symbol = g_hash_table_lookup(builder->symbols, name->text);
        VtVariable *variable = &builder->model->variables[symbol->index];
        variable->order = MAX(variable->order, (guint)order);
    }
    return TRUE;
}

static gboolean lay_out_state(VtBuilder *builder, GError **error)
{
    VtModel *model = builder->model;
    for (guint i = 0; i < builder->source->lines->len; i++) {
        const VtLine *line = vt_source_line(builder->source, i);
        if (line->value && !measure_delays(builder, line, error))
            return FALSE;
    }
    model->n_slots = model->n_variables;
    for (guint i = 0; i < model->n_variables; i++) {
        model->variables[i].first_lag = model->n_slots;
        model->n_slots += model->variables[i].order - 1;
        if (model->n_slots > VT_LIMIT_STATE)
            return vt_model_fail(error, VT_MODEL_ERROR_LIMIT, ((const VtLine *)builder->updates->pdata[i])->place,
                                 _("A model is limited to %d state variables, delayed terms included."),
                                 VT_LIMIT_STATE);
    }
    model->slots = g_new(VtSlot, model->n_slots);
    for (guint i = 0; i < model->n_variables; i++)
        for (guint lag = 0; lag < model->variables[i].order; lag++)
            model->slots[vt_model_slot(model, i, lag)] = (VtSlot){i, lag};
    return TRUE;
}

/* A derived quantity that waits for those it names. */
typedef struct {
    guint index, next_name;
    GPtrArray *names;
} Pending;

typedef enum { UNSEEN, WAITING, LOWERED } Progress;

static void clear_pending(gpointer data)
{
    g_ptr_array_unref(((Pending *)data)->names);
}

static void push_pending(VtBuilder *builder, GArray *stack, guint index, Progress *progress)
{
    Pending pending = {.index = index, .next_name = 0, .names = g_ptr_array_new()};
    vt_syntax_collect_names(((const VtLine *)builder->derived->pdata[index])->value, pending.names);
    g_array_append_val(stack, pending);
    progress[index] = WAITING;
}

static gboolean fail_circle(const VtBuilder *builder, const GArray *stack, guint index, VtPlace place, GError **error)
{
    g_autoptr(GString) circle = g_string_new(NULL);
    for (guint i = 0; i < stack->len && circle->len < 200; i++) {
        guint member = g_array_index(stack, Pending, i).index;
        if (member == index || circle->len > 0)
            g_string_append_printf(circle, "%s → ", builder->model->derived[member].name);
    }
    const char *name = builder->model->derived[index].name;
    return vt_model_fail(error, VT_MODEL_ERROR_MEANING, place,
                         _("“%s” is defined from itself: %s%s. If it changes each generation, write %s' = …"), name,
                         circle->str, name, name);
}

/* Lowers each derived quantity after those that it names. The stack is explicit because a chain can be long. */
static gboolean lower_derived(VtBuilder *builder, GError **error)
{
    VtModel *model = builder->model;
    g_autofree Progress *progress = g_new0(Progress, model->n_derived);
    g_autoptr(GArray) stack = g_array_new(FALSE, FALSE, sizeof(Pending));
    g_array_set_clear_func(stack, clear_pending);
    for (guint first = 0; first < model->n_derived; first++) {
        if (progress[first] == UNSEEN)
            push_pending(builder, stack, first, progress);
        while (stack->len > 0) {
            Pending *top = &g_array_index(stack, Pending, stack->len - 1);
            if (top->next_name == top->names->len) {
                const VtLine *line = builder->derived->pdata[top->index];
                if (!vt_builder_lower(builder, line->value, 1, &model->derived[top->index].written, error))
                    return FALSE;
                progress[top->index] = LOWERED;
                g_array_set_size(stack, stack->len - 1);
                continue;
            }
            const VtSyntax *name = top->names->pdata[top->next_name++];
            const VtSymbol *symbol = g_hash_table_lookup(builder->symbols, name->text);
            if (!symbol || symbol->kind != VT_SYMBOL_DERIVED || progress[symbol->index] == LOWERED)
                continue;
            if (progress[symbol->index] == WAITING)
                return fail_circle(builder, stack, symbol->index, name->place, error);
            push_pending(builder, stack, symbol->index, progress);
        }
    }
    return TRUE;
}

static gboolean lower_updates(VtBuilder *builder, GError **error)
{
    VtModel *model = builder->model;
    model->next = g_new(VtNode, model->n_slots);
    model->autonomous = TRUE;
    for (guint i = 0; i < model->n_variables; i++) {
        const VtLine *line = builder->updates->pdata[i];
        if (!vt_builder_lower(builder, line->value, line->offset, &model->next[i], error))
            return FALSE;
        if (vt_graph_get(model->graph, model->next[i])->uses & (VT_USES_TIME | VT_USES_TOTAL))
            model->autonomous = FALSE;
    }
    for (guint i = model->n_variables; i < model->n_slots; i++) {
        guint newer = vt_model_slot(model, model->slots[i].variable, model->slots[i].lag - 1);
        model->next[i] = vt_graph_leaf(model->graph, VT_OP_STATE, newer);
    }
    return TRUE;
}

static void add_equation(VtModel *model, char *left, const VtLine *line, int lead)
{
    g_autofree char *owned = left;
    g_autofree char *right = vt_notation_from_syntax(model, line->value, lead);
    g_ptr_array_add(model->equations, g_strconcat(owned, "=", right, NULL));
}

/* The updates, then the derived quantities that they rest on. */
static void write_equations(VtBuilder *builder)
{
    VtModel *model = builder->model;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < model->n_variables; i++) {
        const VtLine *line = builder->updates->pdata[i];
        add_equation(model, vt_notation_term(model, line->name, line->offset), line, line->offset);
        vt_syntax_collect_names(line->value, names);
    }
    g_autofree guint8 *shown = g_new0(guint8, model->n_derived);
    for (guint i = 0; i < names->len; i++) {
        const VtSymbol *symbol = g_hash_table_lookup(builder->symbols, ((const VtSyntax *)names->pdata[i])->text);
        if (symbol && symbol->kind == VT_SYMBOL_DERIVED && !shown[symbol->index]) {
            shown[symbol->index] = TRUE;
            add_equation(model, vt_name_notation(symbol->line->name, NULL), symbol->line, 1);
            vt_syntax_collect_names(symbol->line->value, names);
        }
    }
}

static VtNode *differentiate(VtModel *model)
{
    guint n = model->n_slots;
    VtNode *jacobian = g_new(VtNode, n * n);
    for (guint j = 0; j < n && vt_graph_size(model->graph) <= VT_LIMIT_NODES; j++)
        vt_graph_differentiate(model->graph, model->next, n, vt_graph_leaf(model->graph, VT_OP_STATE, j), jacobian + j,
                               n);
    return jacobian;
}

static void finish_graph(VtBuilder *builder)
{
    VtModel *model = builder->model;
    if (model->autonomous && model->n_slots <= LARGEST_SHOWN_JACOBIAN)
        model->written_jacobian = differentiate(model);

    model->n_totals = builder->totals->len;
    model->totals = g_memdup2(builder->totals->data, model->n_totals * sizeof(VtNode));
    g_autofree VtNode *derived = g_new(VtNode, model->n_derived);
    for (guint i = 0; i < model->n_derived; i++)
        derived[i] = model->derived[i].written;
    vt_graph_stabilise(model->graph, model->next, model->n_slots);
    vt_graph_stabilise(model->graph, model->totals, model->n_totals);
    vt_graph_stabilise(model->graph, derived, model->n_derived);
    for (guint i = 0; i < model->n_derived; i++) {
        model->derived[i].node = derived[i];
        model->derived[i].uses = vt_graph_get(model->graph, derived[i])->uses;
    }
    gboolean summed = FALSE;
    for (guint i = 0; i < model->n_slots; i++)
        summed |= (vt_graph_get(model->graph, model->next[i])->uses & VT_USES_TOTAL) != 0;
    if (!summed)
        model->jacobian = differentiate(model);
    vt_builder_tabulate_starts(builder);
}

gboolean vt_builder_build(VtModel *model, VtSource *source, GError **error)
{
    g_autoptr(GHashTable) symbols = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    g_autoptr(GPtrArray) updates = g_ptr_array_new();
    g_autoptr(GPtrArray) derived = g_ptr_array_new();
    g_autoptr(GArray) sliders = g_array_new(FALSE, FALSE, sizeof(VtSlider));
    g_autoptr(GArray) totals = g_array_new(FALSE, FALSE, sizeof(VtNode));
    VtBuilder builder = {.model = model,
                         .source = source,
                         .symbols = symbols,
                         .updates = updates,
                         .derived = derived,
                         .sliders = sliders,
                         .totals = totals};
    model->index_letter = vt_builder_keep(&builder, source->parser.index_letter ? source->parser.index_letter : "t");

    if (!declare_all(&builder, error) || !lay_out_state(&builder, error) || !lower_derived(&builder, error) ||
        !lower_updates(&builder, error) || !vt_builder_add_starts(&builder, error))
        return FALSE;
    model->n_sliders = sliders->len;
    model->sliders = g_memdup2(sliders->data, sliders->len * sizeof(VtSlider));
    if (!vt_builder_read_directives(&builder, error))
        return FALSE;
    write_equations(&builder);
    finish_graph(&builder);
    return vt_graph_size(model->graph) <= VT_LIMIT_NODES ||
           vt_model_fail(error, VT_MODEL_ERROR_LIMIT, (VtPlace){1, 1},
                         _("A model is limited to %d operations, its derivatives included."), VT_LIMIT_NODES);
}
