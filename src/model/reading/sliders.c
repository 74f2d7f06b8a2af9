#include "model/reading/builder.h"

#include "base/number.h"
#include "model/name.h"

#include <glib/gi18n.h>
#include <math.h>

static const char DEFAULT_START[] = "0.1";

static void guess_range(VtSlider *slider)
{
    double size = fabs(slider->value);
    double reach = size < 1e-300 || (size >= 0.1 && size < 1) ? 1 : vt_number_round_down(fmin(size, 1e307) * 4);
    slider->low = slider->value > 0 ? 0 : fmin(-reach, slider->value);
    slider->high = fmax(reach, slider->value);
}

static gboolean read_slider(VtBuilder *builder, const VtLine *line, VtSlider *slider, GError **error)
{
    *slider =
        (VtSlider){.label = vt_builder_label(builder, line->label), .variable = -1, .declared = TRUE, .repeats = -1};
    if (!vt_builder_constant(builder, line->value, &slider->exact, &slider->value, error))
        return FALSE;
    if (!line->low) {
        guess_range(slider);
        return TRUE;
    }
    VtNode unused;
    if (!vt_builder_constant(builder, line->low, &unused, &slider->low, error) ||
        !vt_builder_constant(builder, line->high, &unused, &slider->high, error))
        return FALSE;
    if (slider->low >= slider->high)
        return vt_model_fail(error, VT_MODEL_ERROR_MEANING, line->low->place,
                             _("This range is empty. Put the smaller end first."));
    return TRUE;
}

static void add_slider(VtBuilder *builder, VtSlider *slider)
{
    slider->low = fmin(slider->low, slider->value);
    slider->high = fmax(slider->high, slider->value);
    if (isinf(slider->high - slider->low))
        *(slider->value > 0 ? &slider->low : &slider->high) = 0;
    g_array_append_val(builder->sliders, *slider);
}

gboolean vt_builder_add_parameter(VtBuilder *builder, const VtLine *line, GError **error)
{
    VtSlider slider;
    if (!read_slider(builder, line, &slider, error))
        return FALSE;
    slider.name = vt_builder_keep(builder, line->name);
    slider.notation = vt_builder_take(builder, vt_name_notation(line->name, NULL));
    add_slider(builder, &slider);
    return TRUE;
}

static gboolean place_time(VtBuilder *builder, GError **error)
{
    VtModel *model = builder->model;
    gboolean any = FALSE;
    for (guint i = 0; i < builder->source->lines->len; i++) {
        const VtLine *line = vt_source_line(builder->source, i);
        if (line->kind != VT_LINE_START)
            continue;
        if (!g_hash_table_contains(builder->source->parser.variables, line->name))
            return vt_model_fail(error, VT_MODEL_ERROR_MEANING, line->place,
                                 _("“%s” has a start but no update. Add a line %s' = …, or delete this one."),
                                 line->name, line->name);
        model->first_generation = any ? MIN(model->first_generation, line->offset) : line->offset;
        any = TRUE;
    }
    for (guint i = 0; i < model->n_variables; i++)
        model->n_start_rows = MAX(model->n_start_rows, model->variables[i].order);
    return TRUE;
}

/* Reads the starts that the text gives for one variable into `rows`. */
static gboolean read_starts(VtBuilder *builder, VtVariable *variable, VtSlider *rows, GError **error)
{
    const VtModel *model = builder->model;
    gboolean ranged = FALSE;
    for (guint i = 0; i < builder->source->lines->len; i++) {
        const VtLine *line = vt_source_line(builder->source, i);
        if (line->kind != VT_LINE_START || !g_str_equal(line->name, variable->name))
            continue;
        guint row = (guint)(line->offset - model->first_generation);
        if (row >= model->n_start_rows)
            return vt_model_fail(error, VT_MODEL_ERROR_MEANING, line->place,
                                 _("Time begins at %d, so %s(%d) is computed and cannot be a start."),
                                 model->first_generation, line->name, line->offset);
        if (rows[row].declared)
            return vt_model_fail(error, VT_MODEL_ERROR_MEANING, line->place,
                                 _("%s(%d) is given twice. Remove one of the two."), line->name, line->offset);
        if (!read_slider(builder, line, &rows[row], error))
            return FALSE;
        if (line->low)
            variable->population = (variable->population || !ranged) && rows[row].low >= 0;
        if (line->low)
            variable->frequency = variable->population && rows[row].low == 0 && rows[row].high == 1;
        ranged |= line->low != NULL;
        if (!*variable->label)
            variable->label = rows[row].label;
    }
    return TRUE;
}

static gboolean add_starts_of(VtBuilder *builder, guint index, GError **error)
{
    VtModel *model = builder->model;
    VtVariable *variable = &model->variables[index];
    guint count = model->n_start_rows;
    g_autofree VtSlider *rows = g_new0(VtSlider, count);
    if (!read_starts(builder, variable, rows, error))
        return FALSE;

    guint given = 0, end = count;
    while (given < count && !rows[given].declared)
        given++;
    while (end > 0 && !rows[end - 1].declared)
        end--;
    if (given == count) {
        given = 0;
        rows[0] = (VtSlider){.value = g_ascii_strtod(DEFAULT_START, NULL),
                             .high = 1,
                             .repeats = -1,
                             .exact = vt_graph_literal(model->graph, DEFAULT_START)};
    }
    guint first = MIN(given, count - variable->order), base = builder->sliders->len;
    for (guint row = first; row < MAX(end, first + variable->order); row++) {
        VtSlider *slider = &rows[row];
        if (!slider->declared && row != given) {
            guint neighbour = row < given ? given : row - 1;
            *slider = rows[neighbour];
            slider->declared = FALSE;
            slider->repeats = (int)(base + neighbour - first);
        }
        int generation = model->first_generation + (int)row;
        g_autofree char *subscript = g_strdup_printf(generation < 0 ? "−%d" : "%d", ABS(generation));
        slider->name = vt_builder_take(builder, g_strdup_printf("%s(%d)", variable->name, generation));
        slider->notation = vt_builder_take(builder, vt_name_notation(variable->name, subscript));
        slider->label = slider->label && *slider->label ? slider->label : variable->label;
        slider->variable = (int)index;
        slider->row = row;
        add_slider(builder, slider);
    }
    return TRUE;
}

gboolean vt_builder_add_starts(VtBuilder *builder, GError **error)
{
    if (!place_time(builder, error))
        return FALSE;
    for (guint i = 0; i < builder->model->n_variables; i++)
        if (!add_starts_of(builder, i, error))
            return FALSE;
    return TRUE;
}

typedef struct {
    const VtModel *model;
    guint row;
} StartRow;

static VtNode read_from_row(VtGraph *graph, VtNode node, gconstpointer data)
{
    const StartRow *at = data;
    const VtExpression *e = vt_graph_get(graph, node);
    if (e->op == VT_OP_STATE) {
        VtSlot slot = at->model->slots[e->index];
        return at->model->starts[(at->row - MIN(slot.lag, at->row)) * at->model->n_variables + slot.variable];
    }
    if (e->op == VT_OP_TIME)
        return vt_graph_number(graph, at->model->first_generation + (int)at->row);
    return e->op == VT_OP_TOTAL ? VT_NODE_ZERO : node;
}

/* A variable of lower order than the model runs on its own update while the others still take their starts. */
void vt_builder_tabulate_starts(VtBuilder *builder)
{
    VtModel *model = builder->model;
    guint width = model->n_variables;
    model->starts = g_new0(VtNode, model->n_start_rows * width);
    g_autofree guint *given = g_new0(guint, width);
    for (guint i = model->n_parameters; i < model->n_sliders; i++) {
        guint variable = (guint)model->sliders[i].variable;
        while (given[variable] <= model->sliders[i].row)
            model->starts[given[variable]++ * width + variable] = vt_graph_leaf(model->graph, VT_OP_SLIDER, i);
    }
    for (guint row = 1; row < model->n_start_rows; row++) {
        g_autofree VtNode *next = g_memdup2(model->next, width * sizeof(VtNode));
        vt_graph_transform(model->graph, next, width, read_from_row, &(StartRow){model, row - 1});
        for (guint variable = 0; variable < width; variable++)
            if (row >= given[variable])
                model->starts[row * width + variable] = next[variable];
    }
}
