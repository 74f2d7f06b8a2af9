/* A condition is short and is read anew each time, so the parser computes as it goes. */
#include "lesson/condition.h"

#include "lesson/lesson.h"

#include <glib/gi18n.h>
#include <math.h>

enum { DEEPEST = 50, FURTHEST_ROW = 10000 };
/* Two numbers are equal if only the rounding of a long computation parts them. */
static const double RELATIVE = 1e-9, ABSOLUTE = 1e-12;

typedef struct {
    const char *at;
    const VtModel *model;
    VtStudy *study; /* NULL to check the text alone */
    guint depth;
    GError *error; /* after the first, every read ends at once */
} Parser;

typedef struct {
    double number;
    gboolean is_truth;
    double grain; /* of a written number, the unit of its last digit; otherwise 0 */
} Value;

static Value read_any(Parser *parser);

G_GNUC_PRINTF(2, 3) static Value fail(Parser *parser, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!parser->error)
        parser->error = g_error_new_valist(VT_LESSON_ERROR, VT_LESSON_ERROR_DAMAGED, format, arguments);
    va_end(arguments);
    parser->at = "";
    return (Value){.number = NAN};
}

static Value fail_here(Parser *parser)
{
    return *parser->at ? fail(parser, _("The condition cannot be read from “%s” on."), parser->at)
                       : fail(parser, _("The condition ends too early."));
}

static const char *end_of_name(const char *at)
{
    while (g_unichar_isalnum(g_utf8_get_char(at)) || *at == '_')
        at = g_utf8_next_char(at);
    return at;
}

static gboolean take(Parser *parser, const char *token)
{
    parser->at += strspn(parser->at, " \t");
    gsize length = strlen(token);
    gboolean found = strncmp(parser->at, token, length) == 0 &&
                     (!g_ascii_isalpha(*token) || end_of_name(parser->at) == parser->at + length);
    parser->at += found ? length : 0;
    return found;
}

static void expect(Parser *parser, const char *token)
{
    if (!take(parser, token))
        fail_here(parser);
}

static double need(Parser *parser, Value value, gboolean truth)
{
    if (value.is_truth != truth)
        fail(parser, "%s",
             truth ? _("A number needs a comparison, as in period = 4.")
                   : _("Something true or false stands where a number is needed."));
    return value.number;
}

static Value read_number(Parser *parser)
{
    const char *first = parser->at, *point = first + strspn(first, "0123456789");
    char *end;
    double number = g_ascii_strtod(first, &end), decimals = *point == '.' ? (double)strspn(point + 1, "0123456789") : 0;
    const char *exponent = point + (*point == '.') + (gsize)decimals;
    parser->at = end;
    return (Value){.number = number,
                   .is_truth = FALSE,
                   .grain = pow(10, (exponent < end ? g_ascii_strtod(exponent + 1, NULL) : 0) - decimals)};
}

/* In quotes, a name is the model's own even if the language has such a word. */
static char *read_name(Parser *parser, gboolean *quoted)
{
    *quoted = take(parser, "\"");
    const char *first = parser->at;
    parser->at = end_of_name(first);
    char *name = g_strndup(first, (gsize)(parser->at - first));
    if (!*name)
        fail_here(parser);
    if (*quoted)
        expect(parser, "\"");
    return name;
}

static Value read_quantity(Parser *parser, const VtQuantity *quantity)
{
    int which = quantity->which;
    if (quantity->kind == VT_QUANTITY_OF_VARIABLE) {
        gboolean quoted;
        expect(parser, "(");
        g_autofree char *name = read_name(parser, &quoted);
        which = vt_model_find_variable(parser->model, name);
        if (which < 0)
            return fail(parser, _("The model has no variable “%s”."), name);
        expect(parser, ")");
    }
    return (Value){.number = parser->study ? quantity->measure(parser->study, which) : NAN,
                   .is_truth = quantity->kind == VT_QUANTITY_TRUTH};
}

/* A parameter, or a variable or derived quantity at some generation, which is the first unless it is given. */
static Value read_model_name(Parser *parser, const char *name, gboolean counted)
{
    const VtModel *model = parser->model;
    int variable = vt_model_find_variable(model, name), derived = vt_model_find_derived(model, name);
    int slider = vt_model_find_slider(model, name);
    if (variable < 0 && counted)
        return fail(parser, _("The model has no variable “%s”."), name);
    if (variable < 0 && derived < 0 && slider < 0)
        return fail(parser, _("“%s” is neither in the model nor a word of conditions."), name);
    if (variable < 0 && derived < 0)
        return (Value){.number = parser->study ? parser->study->scenario->values[slider] : NAN};
    double row = 0;
    if (take(parser, "(")) {
        char *end;
        row = g_ascii_strtod(parser->at, &end) - model->first_generation;
        if (end == parser->at || !(row >= 0 && row <= FURTHEST_ROW) || row != floor(row))
            return fail(parser, _("“%s” takes a generation among the first 10,000."), name);
        parser->at = end;
        expect(parser, ")");
    } else if (variable >= 0) {
        return fail(parser, _("“%s” takes a generation among the first 10,000."), name);
    }
    const VtData *data = parser->study ? parser->study->scenario->data : NULL;
    if (counted)
        return (Value){.number = data ? vt_data_later(data, 0, (guint)variable, (int)row) : NAN};
    guint column = variable >= 0 ? (guint)variable : model->n_slots + (guint)derived;
    return (Value){.number = parser->study ? vt_quantity_cell(parser->study, (guint)row, column) : NAN};
}

static Value read_atom(Parser *parser)
{
    static const struct {
        const char *name;
        double (*apply)(double);
    } functions[] = {{"abs", fabs}, {"exp", exp}, {"ln", log}, {"sqrt", sqrt}};
    if (take(parser, "(")) {
        Value inner = read_any(parser);
        expect(parser, ")");
        return inner;
    }
    if (g_ascii_isdigit(*parser->at))
        return read_number(parser);
    for (guint i = 0; i < G_N_ELEMENTS(functions); i++) {
        if (!take(parser, functions[i].name))
            continue;
        expect(parser, "(");
        double argument = need(parser, read_any(parser), FALSE);
        expect(parser, ")");
        return (Value){.number = functions[i].apply(argument)};
    }
    gboolean quoted, counted = take(parser, "counted");
    if (counted)
        expect(parser, "(");
    g_autofree char *name = read_name(parser, &quoted);
    const VtQuantity *quantity = quoted || counted ? NULL : vt_quantity_find(name);
    Value value = quantity ? read_quantity(parser, quantity) : read_model_name(parser, name, counted);
    if (counted)
        expect(parser, ")");
    return value;
}

/* Every recursion passes through here. */
static Value descend(Parser *parser, Value (*read)(Parser *))
{
    if (parser->depth == DEEPEST)
        return fail(parser, _("The condition is nested too deeply."));
    parser->depth++;
    Value value = read(parser);
    parser->depth--;
    return value;
}

static Value read_power(Parser *parser)
{
    if (take(parser, "-") || take(parser, "−")) {
        Value value = descend(parser, read_power);
        return (Value){.number = -need(parser, value, FALSE), .is_truth = FALSE, .grain = value.grain};
    }
    Value base = descend(parser, read_atom);
    if (!take(parser, "^"))
        return base;
    double exponent = need(parser, descend(parser, read_power), FALSE), number = need(parser, base, FALSE);
    return (Value){.number = isnan(number) || isnan(exponent) ? NAN : pow(number, exponent)};
}

static Value read_product(Parser *parser)
{
    Value value = read_power(parser);
    for (gboolean times; (times = take(parser, "*")) || take(parser, "/");) {
        double left = need(parser, value, FALSE), right = need(parser, read_power(parser), FALSE);
        value = (Value){.number = times ? left * right : right == 0 ? NAN : left / right};
    }
    return value;
}

static Value read_sum(Parser *parser)
{
    Value value = read_product(parser);
    for (gboolean plus; (plus = take(parser, "+")) || take(parser, "-") || take(parser, "−");) {
        double left = need(parser, value, FALSE), right = need(parser, read_product(parser), FALSE);
        value = (Value){.number = plus ? left + right : left - right};
    }
    return value;
}

static double both(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

enum { BELOW = 1, EQUAL = 2, ABOVE = 4, ROUNDS = 8 };

static guint take_relation(Parser *parser)
{
    static const struct {
        const char *sign;
        guint relation;
    } signs[] = {{"<=", BELOW | EQUAL}, {"≤", BELOW | EQUAL}, {">=", ABOVE | EQUAL}, {"≥", ABOVE | EQUAL}, {"<", BELOW},
                 {">", ABOVE},          {"=", EQUAL},         {"~", ROUNDS},         {"≈", ROUNDS}};
    for (guint i = 0; i < G_N_ELEMENTS(signs); i++)
        if (take(parser, signs[i].sign))
            return signs[i].relation;
    return 0;
}

static double compare(Parser *parser, Value left, guint relation, Value right)
{
    double a = need(parser, left, FALSE), b = need(parser, right, FALSE);
    if (relation == ROUNDS && right.grain == 0)
        fail(parser, _("“~” needs a written number on its right."));
    if (!isfinite(a) || !isfinite(b))
        return NAN;
    if (relation == ROUNDS)
        return fabs(a - b) <= right.grain * (0.5 + RELATIVE);
    gboolean equal = fabs(a - b) <= (a == 0 || b == 0 ? ABSOLUTE : RELATIVE * fmax(fabs(a), fabs(b)));
    return (relation & (equal ? EQUAL : a < b ? BELOW : ABOVE)) != 0;
}

/* Comparisons chain, as in 1 < r < 2. */
static Value read_comparison(Parser *parser)
{
    if (take(parser, "not"))
        return (Value){.number = 1 - need(parser, descend(parser, read_comparison), TRUE), .is_truth = TRUE};
    Value left = read_sum(parser), all = left;
    for (guint relation, count = 0; (relation = take_relation(parser)); count++) {
        Value right = read_sum(parser);
        all = (Value){.number = both(count ? all.number : 1, compare(parser, left, relation, right)), .is_truth = TRUE};
        left = right;
    }
    return all;
}

static Value read_all(Parser *parser)
{
    Value value = read_comparison(parser);
    while (take(parser, "and")) {
        double left = need(parser, value, TRUE);
        value = (Value){.number = both(left, need(parser, read_comparison(parser), TRUE)), .is_truth = TRUE};
    }
    return value;
}

static Value read_any(Parser *parser)
{
    Value value = read_all(parser);
    while (take(parser, "or")) {
        double left = need(parser, value, TRUE);
        value = (Value){.number = 1 - both(1 - left, 1 - need(parser, read_all(parser), TRUE)), .is_truth = TRUE};
    }
    return value;
}

static double read_whole(Parser *parser)
{
    Value value = read_any(parser);
    if (*parser->at)
        fail_here(parser);
    return need(parser, value, TRUE);
}

gboolean vt_condition_check(const char *text, const VtModel *model, GError **error)
{
    Parser parser = {.at = text, .model = model};
    read_whole(&parser);
    if (!parser.error)
        return TRUE;
    g_propagate_error(error, parser.error);
    return FALSE;
}

gboolean vt_condition_holds(const char *text, VtStudy *study)
{
    Parser parser = {.at = text, .model = study->scenario->model, .study = study};
    gboolean holds = read_whole(&parser) == 1 && !parser.error;
    g_clear_error(&parser.error);
    return holds;
}
