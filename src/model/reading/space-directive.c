/* What “@space” and a preset may say of the grid: lattice = 30x30, edges = absorbing, fill = centre, disperse(H) = 1.
 */
#include "model/reading/builder.h"

#include <glib/gi18n.h>

gboolean vt_builder_is_space_key(const char *name)
{
    return g_strv_contains((const char *[]){"lattice", "edges", "fill", NULL}, name) ||
           (g_str_has_prefix(name, "disperse(") && g_str_has_suffix(name, ")"));
}

static gboolean read_dispersal(VtBuilder *builder, const char *key, VtPlace place, VtSpace *space, GError **error)
{
    const char *inside = strchr(key, '(') + 1;
    g_autofree char *name = g_strndup(inside, strlen(inside) - 1);
    int variable = vt_model_find_variable(builder->model, name);
    if (variable < 0)
        return vt_model_fail(error, VT_MODEL_ERROR_MEANING, place, _("“%s” is not a variable, so it cannot disperse."),
                             name);
    g_autoptr(VtSyntax) value = vt_parse_expression(&builder->source->parser, error);
    double *fraction = &space->dispersal[variable];
    VtNode unused;
    if (!value || !vt_builder_constant(builder, value, &unused, fraction, error))
        return FALSE;
    return (*fraction >= 0 && *fraction <= 1) ||
           vt_model_fail(error, VT_MODEL_ERROR_MEANING, value->place, _("The fraction that disperses is from 0 to 1."));
}

gboolean vt_builder_read_space(VtBuilder *builder, const char *key, VtPlace place, VtSpace *space, GError **error)
{
    if (strchr(key, '('))
        return read_dispersal(builder, key, place, space, error);
    place = builder->source->parser.at->place;
    g_autofree char *word = vt_builder_read_word(&builder->source->parser);
    if (g_str_equal(key, "lattice")) {
        g_autofree char *refusal =
            vt_space_read_size(space, word ? word : "", builder->model->n_slots + builder->totals->len);
        return !refusal || vt_model_fail(error, VT_MODEL_ERROR_LIMIT, place, "%s", refusal);
    }
    const char *const *keys = g_str_equal(key, "edges") ? vt_edges_keys : vt_fill_keys;
    int choice = vt_space_find_key(keys, word);
    if (choice < 0) {
        g_autofree char *choices = g_strjoinv(", ", (GStrv)keys);
        return vt_model_fail(error, VT_MODEL_ERROR_SYNTAX, place, _("“%s” is one of: %s."), key, choices);
    }
    if (keys == vt_edges_keys)
        space->edges = (VtEdges)choice;
    else
        space->fill = (VtFill)choice;
    return TRUE;
}
