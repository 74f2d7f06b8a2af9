#include "model/model.h"

#include "model/builder.h"
#include "model/name.h"
#include "model/notation.h"

static void clear_preset(gpointer data)
{
    g_free(((VtPreset *)data)->values);
    g_free(((VtPreset *)data)->space);
}

static void clear_view(gpointer data)
{
    g_strfreev(((VtViewRequest *)data)->options);
}

static void clear_model(gpointer data)
{
    VtModel *model = data;
    gpointer arrays[] = {model->variables,        model->slots,  model->sliders,
                         model->derived,          model->next,   model->jacobian,
                         model->written_jacobian, model->totals, model->starts};
    for (guint i = 0; i < G_N_ELEMENTS(arrays); i++)
        g_free(arrays[i]);
    g_clear_pointer(&model->drawn, vt_model_unref);
    vt_graph_free(model->graph);
    g_ptr_array_unref(model->equations);
    g_array_unref(model->presets);
    g_array_unref(model->views);
    g_array_unref(model->conditions);
    g_ptr_array_unref(model->warnings);
    g_string_chunk_free(model->strings);
}

static VtModel *parse(const char *text, const char *id, gboolean draws, GError **error)
{
    g_autoptr(VtSource) source = vt_source_parse(text, error);
    if (!source)
        return NULL;
    g_autoptr(VtModel) model = g_atomic_rc_box_new0(VtModel);
    model->strings = g_string_chunk_new(1024);
    model->id = id ? g_string_chunk_insert(model->strings, id) : NULL;
    model->text = g_string_chunk_insert(model->strings, text);
    model->draws = draws;
    model->graph = vt_graph_new();
    model->equations = g_ptr_array_new_with_free_func(g_free);
    model->presets = g_array_new(FALSE, FALSE, sizeof(VtPreset));
    g_array_set_clear_func(model->presets, clear_preset);
    model->views = g_array_new(FALSE, FALSE, sizeof(VtViewRequest));
    g_array_set_clear_func(model->views, clear_view);
    model->conditions = g_array_new(FALSE, FALSE, sizeof(VtCondition));
    model->warnings = g_ptr_array_ref(source->parser.warnings);
    return vt_builder_build(model, source, error) ? g_steal_pointer(&model) : NULL;
}

VtModel *vt_model_parse(const char *text, const char *id, GError **error)
{
    g_autoptr(VtModel) model = parse(text, id, FALSE, error);
    if (!model || model->n_draws == 0)
        return g_steal_pointer(&model);
    model->drawn = parse(text, id, TRUE, error);
    if (!model->drawn)
        return NULL;
    /* A quantity that is drawn is a column of the orbit, though its mean may be a constant. */
    for (guint i = 0; i < model->n_derived; i++)
        model->derived[i].uses |= model->drawn->derived[i].uses & VT_USES_CHANCE;
    return g_steal_pointer(&model);
}

VtModel *vt_model_ref(VtModel *model)
{
    return g_atomic_rc_box_acquire(model);
}

void vt_model_unref(VtModel *model)
{
    g_atomic_rc_box_release_full(model, clear_model);
}

GStrv vt_model_text_open_names(const char *text)
{
    g_autoptr(VtSource) source = vt_source_parse(text, NULL);
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autoptr(GStrvBuilder) open = g_strv_builder_new();
    for (guint i = 0; source && i < source->lines->len; i++)
        if (vt_source_line(source, i)->value)
            vt_syntax_collect_names(vt_source_line(source, i)->value, names);
    for (guint i = 0; i < names->len; i++) {
        char *name = ((const VtSyntax *)names->pdata[i])->text;
        gboolean constant = g_str_equal(name, "e") || g_str_equal(name, "pi");
        if (!constant && g_strcmp0(name, source->parser.index_letter) != 0 &&
            g_hash_table_add(source->parser.defined, name))
            g_strv_builder_add(open, name);
    }
    return g_strv_builder_end(open);
}

/* Searches an array of structures that each begin with their name. */
static int find_named(gconstpointer items, guint count, gsize size, const char *name)
{
    for (guint i = 0; i < count; i++)
        if (g_str_equal(G_STRUCT_MEMBER(const char *, items, i *size), name))
            return (int)i;
    return -1;
}

int vt_model_find_variable(const VtModel *model, const char *name)
{
    g_autofree char *canonical = vt_name_canonical(name);
    return find_named(model->variables, model->n_variables, sizeof(VtVariable), canonical);
}

int vt_model_find_derived(const VtModel *model, const char *name)
{
    g_autofree char *canonical = vt_name_canonical(name);
    return find_named(model->derived, model->n_derived, sizeof(VtDerived), canonical);
}

int vt_model_find_preset(const VtModel *model, const char *id)
{
    return find_named(model->presets->data, model->presets->len, sizeof(VtPreset), id);
}

int vt_model_find_slider(const VtModel *model, const char *name)
{
    int variable = vt_model_find_variable(model, name);
    for (guint i = model->n_parameters; variable >= 0 && i < model->n_sliders; i++)
        if (model->sliders[i].variable == variable)
            return (int)i;

    gsize length = strcspn(name, "(");
    g_autofree char *stem = g_strndup(name, length);
    g_autofree char *canonical = vt_name_canonical(stem);
    g_autofree char *whole = g_strconcat(canonical, name + length, NULL);
    return find_named(model->sliders, model->n_sliders, sizeof(VtSlider), whole);
}

guint vt_model_slot(const VtModel *model, guint variable, guint lag)
{
    return lag == 0 ? variable : model->variables[variable].first_lag + lag - 1;
}

gboolean vt_model_slot_is_population(const VtModel *model, guint slot)
{
    return model->variables[model->slots[slot].variable].population;
}

int vt_model_slot_slider(const VtModel *model, guint slot)
{
    guint row = model->n_start_rows - 1 - model->slots[slot].lag;
    const VtExpression *start =
        vt_graph_get(model->graph, model->starts[row * model->n_variables + model->slots[slot].variable]);
    return start->op == VT_OP_SLIDER && start->index >= model->n_parameters ? (int)start->index : -1;
}

char *vt_model_slot_notation(const VtModel *model, guint slot, int lead)
{
    return vt_notation_term(model, model->variables[model->slots[slot].variable].name,
                            lead - (int)model->slots[slot].lag);
}
