#include "views/request.h"

#include "views/study.h"

VtRequest *vt_request_complete(const VtRequest *wanted, const VtScenario *scenario)
{
    const VtModel *model = scenario->model;
    VtRequest *request = g_memdup2(wanted, sizeof *wanted);
    request->scenario = vt_scenario_ref(scenario);
    request->values = g_new(double, model->n_sliders);
    for (guint i = 0; i < model->n_sliders; i++) {
        gboolean unused = (int)i == wanted->x.slider || (int)i == wanted->y.slider ||
                          (i >= model->n_parameters && !wanted->uses_starts);
        request->values[i] = !unused                                        ? scenario->values[i]
                             : wanted->uses_pick && scenario->picked_values ? scenario->picked_values[i]
                                                                            : model->sliders[i].value;
    }
    return request;
}

void vt_request_free(gpointer request)
{
    vt_scenario_unref(((VtRequest *)request)->scenario);
    g_free(((VtRequest *)request)->values);
    g_free(request);
}

gboolean vt_request_alike(const VtRequest *a, const VtRequest *b)
{
    return a->scenario->system == b->scenario->system && a->x.slider == b->x.slider && a->y.slider == b->y.slider &&
           a->settings[0] == b->settings[0];
}

static gboolean same_values(const double *a, const double *b, guint count)
{
    return !a == !b && (!a || memcmp(a, b, count * sizeof *a) == 0);
}

gboolean vt_request_equal(const VtRequest *a, const VtRequest *b)
{
    return vt_request_alike(a, b) && a->x.from == b->x.from && a->x.to == b->x.to && a->y.from == b->y.from &&
           a->y.to == b->y.to && a->width == b->width && a->height == b->height &&
           memcmp(a->settings, b->settings, sizeof a->settings) == 0 &&
           same_values(a->values, b->values, a->scenario->model->n_sliders) &&
           (!a->uses_pick ||
            same_values(a->scenario->picked_state, b->scenario->picked_state, a->scenario->system->size));
}

VtPlane vt_request_plane(const VtRequest *request)
{
    return (VtPlane){request->scenario->system, request->values, request->x, request->y};
}

double *vt_request_pick(const VtRequest *request)
{
    g_autofree double *state = g_new(double, request->scenario->system->size);
    return vt_scenario_carry_pick(request->scenario, request->values, state) ? g_steal_pointer(&state) : NULL;
}
