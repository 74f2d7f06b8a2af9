#include "analysis/fit/ranking.h"

#include "model/reading/catalogue.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

static const char *const rivals[] = {"malthus", "ricker", "beverton-holt", "hassell"};

static void clear_rank(gpointer data)
{
    VtRank *rank = data;
    vt_model_unref(rank->model);
    g_clear_pointer(&rank->fit, vt_fit_unref);
    g_free(rank->remark);
}

/* A perfect fit has an AICc of −∞, from which nothing could be subtracted. */
static double score(const VtRank *rank)
{
    double aicc = rank->fit ? vt_fit_aicc(rank->fit) : NAN;
    return isnan(aicc) ? INFINITY : fmax(aicc, -FLT_MAX);
}

static int compare_ranks(gconstpointer a, gconstpointer b)
{
    return (score(a) > score(b)) - (score(a) < score(b));
}

static gboolean enter(VtRank *rank, const VtData *data, const VtFitPlan *plan, VtProgress *progress, GError **error)
{
    const VtModel *model = rank->model;
    g_autofree double *values = g_new(double, model->n_sliders);
    for (guint i = 0; i < model->n_sliders; i++)
        values[i] = model->sliders[i].value;
    rank->fit = vt_fit(model, data, values, plan, progress, error);
    if (rank->fit && vt_fit_check(rank->fit, model, error))
        rank->remark = vt_fit_warning(rank->fit, model);
    else
        rank->remark = g_strdup((*error)->message);
    return rank->fit != NULL;
}

static void weigh(GArray *ranks)
{
    double best = score(&g_array_index(ranks, VtRank, 0)), total = 0;
    for (guint i = 0; i < ranks->len; i++)
        total += exp((best - score(&g_array_index(ranks, VtRank, i))) / 2);
    for (guint i = 0; i < ranks->len; i++) {
        VtRank *rank = &g_array_index(ranks, VtRank, i);
        rank->behind = isinf(score(rank)) ? NAN : score(rank) - best;
        rank->weight = exp(-rank->behind / 2) / total;
    }
}

GArray *vt_ranking_new(const VtModel *model, const VtData *data, const VtFitPlan *plan, VtProgress *progress,
                       GError **error)
{
    VtFitPlan shared = {.method = plan->method == VT_FIT_TRAJECTORY ? VT_FIT_TRAJECTORY : VT_FIT_ONE_STEP,
                        .linear = plan->linear};
    g_autoptr(GArray) ranks = g_array_new(FALSE, FALSE, sizeof(VtRank));
    g_array_set_clear_func(ranks, clear_rank);
    for (guint i = 0; i < G_N_ELEMENTS(rivals); i++) {
        VtRank rank = {.model = vt_catalogue_load(rivals[i], NULL)};
        g_autoptr(VtData) own = (VtData *)vt_data_carry(data, model, rank.model);
        g_autoptr(GError) cause = NULL;
        gboolean fitted = enter(&rank, own, &shared, progress, &cause);
        g_array_append_val(ranks, rank);
        /* What is wrong with the data for the simplest model is wrong for all. */
        if (!fitted && (cause->code == VT_FIT_ERROR_CANCELLED || (i == 0 && cause->code == VT_FIT_ERROR_DATA))) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return NULL;
        }
    }
    g_array_sort(ranks, compare_ranks);
    if (isinf(score(&g_array_index(ranks, VtRank, 0)))) {
        vt_fit_refuse(error, VT_FIT_ERROR_DATA, _("There are too few counts to compare models."));
        return NULL;
    }
    weigh(ranks);
    return g_steal_pointer(&ranks);
}
