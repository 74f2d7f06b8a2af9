#include "support/claims.h"

#include "support/support.h"

enum { SAMPLES = 12, EFFORT = 1 << 14 };

typedef struct {
    const VtScenario *scenario;
    GStrv lines, heads;
    guint rows, axes; /* the first columns are sliders */
} Picture;

typedef struct {
    GStrv cells;
    double *values;
} Cell;

static void cell_clear(Cell *cell)
{
    g_strfreev(cell->cells);
    g_free(cell->values);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cell, cell_clear)

static Cell sample(const Picture *picture, guint i)
{
    const VtModel *model = picture->scenario->model;
    Cell cell = {g_strsplit(picture->lines[1 + (guint)(fmod(0.3 + 0.618034 * i, 1) * picture->rows)], ",", 0),
                 g_memdup2(picture->scenario->values, model->n_sliders * sizeof(double))};
    for (guint axis = 0; axis < picture->axes; axis++)
        cell.values[vt_model_find_slider(model, picture->heads[axis])] = g_ascii_strtod(cell.cells[axis], NULL);
    return cell;
}

static VtAttractor *attractor_of(const Picture *picture, const Cell *cell)
{
    return vt_attractor_find(picture->scenario->system, cell->values, EFFORT, NULL);
}

static gboolean check_regime(const Picture *picture, const Cell *cell)
{
    g_autoptr(VtAttractor) attractor = attractor_of(picture, cell);
    const char *kind = cell->cells[picture->axes];
    guint period = (guint)g_ascii_strtoull(cell->cells[picture->axes + 1], NULL, 10);
    if (g_str_equal(kind, "extinction"))
        g_assert_false(attractor->trough);
    else if (g_str_equal(kind, "escape"))
        g_assert_null(attractor->cycle);
    else if (period && attractor->fate != VT_FATE_UNDECIDED)
        g_assert_cmpuint(attractor->cycle ? attractor->cycle->period : 0, ==, period);
    else
        return FALSE;
    return TRUE;
}

static gboolean check_stability(const Picture *picture, const Cell *cell)
{
    const char *zone = cell->cells[picture->axes];
    g_autoptr(VtEquilibria) equilibria = vt_equilibria_find(picture->scenario->system, cell->values, NULL);
    if (g_str_equal(zone, "none") || !equilibria->isolated || equilibria->list->len == VT_LIMIT_EQUILIBRIA)
        return FALSE;
    gboolean found = FALSE;
    for (guint i = 0; i < equilibria->list->len; i++)
        found |= g_str_equal(zone, vt_stability_key(vt_equilibria_get(equilibria, i)->spectrum.stability));
    g_assert_true(found);
    return TRUE;
}

/* Two starts have one colour if, and only if, they reach one cycle. */
static gboolean check_basin(const Picture *picture, const Cell *cell, const Cell *other)
{
    g_autoptr(VtAttractor) a = attractor_of(picture, cell), b = attractor_of(picture, other);
    const char *first = cell->cells[picture->axes], *second = other->cells[picture->axes];
    if (g_str_equal(first, "escape"))
        g_assert_null(a->cycle);
    if (!g_ascii_isdigit(*first) || !g_ascii_isdigit(*second) || !a->cycle || !b->cycle ||
        a->cycle->spectrum.stability != VT_STABLE || b->cycle->spectrum.stability != VT_STABLE)
        return g_str_equal(first, "escape");
    g_assert_cmpint(g_str_equal(first, second), ==, vt_cycle_passes_through(a->cycle, b->cycle->points, 1e-6));
    return TRUE;
}

guint check_claims(const VtScenario *scenario, const char *numbers)
{
    const char *view = scenario->panels[0].view;
    if (!g_strv_contains((const char *[]){"regimes", "stability", "basins", NULL}, view) || scenario->staging.hidden)
        return 0;
    g_auto(GStrv) lines = g_strsplit(numbers, "\n", 0), heads = g_strsplit(lines[0], ",", 0);
    Picture picture = {scenario, lines, heads};
    while (lines[picture.rows + 1] && *lines[picture.rows + 1])
        picture.rows++;
    while (heads[picture.axes] && vt_model_find_slider(scenario->model, heads[picture.axes]) >= 0)
        picture.axes++;
    guint checked = 0;
    for (guint i = 0; picture.axes > 0 && picture.rows > 0 && i < (SANITIZED ? 2 : SAMPLES); i++) {
        g_auto(Cell) cell = sample(&picture, i), other = sample(&picture, i + 1);
        g_autoptr(GString) place = g_string_new(NULL);
        for (guint j = 0; j < scenario->model->n_sliders; j++)
            g_string_append_printf(place, " %s=%.17g", scenario->model->sliders[j].name, cell.values[j]);
        g_test_message("%s of %s at%s", view, scenario->model->id ? scenario->model->id : "a typed model", place->str);
        checked += g_str_equal(view, "regimes")     ? check_regime(&picture, &cell)
                   : g_str_equal(view, "stability") ? check_stability(&picture, &cell)
                                                    : check_basin(&picture, &cell, &other);
    }
    return checked;
}
