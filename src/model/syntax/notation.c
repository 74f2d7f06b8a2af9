#include "model/syntax/notation.h"

#include "model/name.h"
#include "model/syntax/tidy.h"

typedef struct {
    const VtModel *model;
    GString *out;
    gboolean index_bare_names;
    int lead;
    gboolean raised; /* inside an exponent, where a stacked fraction would be too small */
} Writer;

typedef enum { LEVEL_COMPARISON, LEVEL_SUM, LEVEL_PRODUCT, LEVEL_POWER, LEVEL_ATOM } Level;

static void write_at(Writer *writer, const VtSyntax *syntax, Level least);

char *vt_notation_term(const VtModel *model, const char *name, int offset)
{
    g_autofree char *letter = vt_name_notation(model->index_letter, NULL);
    g_autofree char *index =
        offset ? g_strdup_printf("%s%s%d", letter, offset > 0 ? "+" : "−", ABS(offset)) : g_strdup(letter);
    return vt_name_notation(name, index);
}

static void put(Writer *writer, const char *text)
{
    g_string_append(writer->out, text);
}

static gboolean writes_e_power(const Writer *writer, const VtSyntax *syntax)
{
    return syntax->function && syntax->function->op == VT_OP_EXP && !writer->raised &&
           vt_model_find_slider(writer->model, "e") < 0 && vt_model_find_derived(writer->model, "e") < 0;
}

static Level level_of(const Writer *writer, const VtSyntax *syntax)
{
    switch (syntax->kind) {
    case VT_SYNTAX_COMPARE: return LEVEL_COMPARISON;
    case VT_SYNTAX_SUM:
    case VT_SYNTAX_NEGATE: return LEVEL_SUM;
    case VT_SYNTAX_PRODUCT: return vt_syntax_child(syntax, 0)->kind == VT_SYNTAX_NEGATE ? LEVEL_SUM : LEVEL_PRODUCT;
    case VT_SYNTAX_POWER: return LEVEL_POWER;
    case VT_SYNTAX_NUMBER: return strchr(syntax->text, 'e') ? LEVEL_PRODUCT : LEVEL_ATOM;
    default: return writes_e_power(writer, syntax) ? LEVEL_POWER : LEVEL_ATOM;
    }
}

static void write_number(Writer *writer, const char *digits)
{
    const char *exponent = strchr(digits, 'e');
    if (!exponent) {
        put(writer, digits);
        return;
    }
    int power = (int)g_ascii_strtoll(exponent + 1, NULL, 10);
    if (!g_str_has_prefix(digits, "1e"))
        g_string_append_printf(writer->out, "%.*s×", (int)(exponent - digits), digits);
    g_string_append_printf(writer->out, "10^{%s%d}", power < 0 ? "−" : "", ABS(power));
}

static void write_name(Writer *writer, const VtSyntax *name)
{
    gboolean term =
        name->indexed || (writer->index_bare_names && vt_model_find_variable(writer->model, name->text) >= 0);
    g_autofree char *text =
        term ? vt_notation_term(writer->model, name->text, name->indexed ? name->offset : writer->lead - 1)
             : vt_name_notation(name->text, NULL);
    put(writer, text);
}

static void write_exponent(Writer *writer, const VtSyntax *exponent)
{
    Writer raised = *writer;
    raised.raised = TRUE;
    put(writer, "^{");
    write_at(&raised, exponent, LEVEL_COMPARISON);
    put(writer, "}");
}

static gboolean begins_with_digit(const VtSyntax *syntax)
{
    while (syntax->kind == VT_SYNTAX_POWER || syntax->kind == VT_SYNTAX_PRODUCT)
        syntax = vt_syntax_child(syntax, 0);
    return syntax->kind == VT_SYNTAX_NUMBER;
}

/* Writes children [from, to) side by side. `alone` says that a fraction bar already groups them. */
static void write_factors(Writer *writer, const VtSyntax *product, guint from, guint to, gboolean alone)
{
    for (guint i = from; i < to; i++) {
        const VtSyntax *factor = vt_syntax_child(product, i);
        if (i == 0 && factor->kind == VT_SYNTAX_NEGATE) {
            write_at(writer, factor, LEVEL_SUM);
            continue;
        }
        if (i > from)
            put(writer, begins_with_digit(factor) ? "×" : "\\,");
        write_at(writer, factor,
                 alone && to - from == 1   ? LEVEL_SUM
                 : writer->raised && i > 0 ? LEVEL_POWER
                                           : LEVEL_PRODUCT);
    }
}

static guint run_end(const VtSyntax *product, guint from, VtJoin join)
{
    while (from < vt_syntax_count(product) && vt_syntax_child(product, from)->join == join)
        from++;
    return from;
}

static void write_product(Writer *writer, const VtSyntax *product)
{
    for (guint from = 0, end; from < vt_syntax_count(product); from = end) {
        guint bar = run_end(product, from, VT_JOIN_DIRECT);
        end = run_end(product, bar, VT_JOIN_INVERSE);
        if (from > 0)
            put(writer, writer->raised || begins_with_digit(vt_syntax_child(product, from)) ? "×" : "\\,");
        if (bar == end || writer->raised) {
            write_factors(writer, product, from, bar, FALSE);
            for (guint i = bar; i < end; i++) {
                put(writer, "/");
                write_at(writer, vt_syntax_child(product, i), LEVEL_POWER);
            }
        } else {
            put(writer, "\\frac{");
            write_factors(writer, product, from, bar, TRUE);
            put(writer, "}{");
            write_factors(writer, product, bar, end, TRUE);
            put(writer, "}");
        }
    }
}

static void write_call(Writer *writer, const VtSyntax *call)
{
    static const char *const fences[VT_OP_COUNT] = {
        [VT_OP_SQRT] = "\\sqrt{", [VT_OP_ABS] = "\\abs{", [VT_OP_TOTAL] = "∑\\paren{"};
    if (writes_e_power(writer, call)) {
        put(writer, "e");
        write_exponent(writer, vt_syntax_child(call, 0));
        return;
    }
    if (fences[call->function->op])
        put(writer, fences[call->function->op]);
    else
        g_string_append_printf(writer->out, "\\rm{%s}\\paren{", call->function->name);
    for (guint i = 0; i < vt_syntax_count(call); i++) {
        put(writer, i ? "\\sep " : "");
        write_at(writer, vt_syntax_child(call, i), LEVEL_COMPARISON);
    }
    put(writer, "}");
}

static void write_chain(Writer *writer, const VtSyntax *chain)
{
    static const char *const signs[] = {"+", "−", "<", "≤", ">", "≥", "=", "≠"};
    for (guint i = 0; i < vt_syntax_count(chain); i++) {
        const VtSyntax *term = vt_syntax_child(chain, i);
        put(writer, i ? signs[term->join] : "");
        write_at(writer, term, i == 0 || chain->kind == VT_SYNTAX_COMPARE ? LEVEL_SUM : LEVEL_PRODUCT);
    }
}

static void write_at(Writer *writer, const VtSyntax *syntax, Level least)
{
    gboolean bracketed = level_of(writer, syntax) < least;
    put(writer, bracketed ? "\\paren{" : "");
    switch (syntax->kind) {
    case VT_SYNTAX_NUMBER: write_number(writer, syntax->text); break;
    case VT_SYNTAX_NAME: write_name(writer, syntax); break;
    case VT_SYNTAX_PRODUCT: write_product(writer, syntax); break;
    case VT_SYNTAX_CALL: write_call(writer, syntax); break;
    case VT_SYNTAX_NEGATE:
        put(writer, "−");
        write_at(writer, vt_syntax_child(syntax, 0), LEVEL_PRODUCT);
        break;
    case VT_SYNTAX_POWER:
        write_at(writer, vt_syntax_child(syntax, 0), LEVEL_ATOM);
        write_exponent(writer, vt_syntax_child(syntax, 1));
        break;
    default: write_chain(writer, syntax); break;
    }
    put(writer, bracketed ? "}" : "");
}

static char *write_whole(Writer writer, const VtSyntax *syntax)
{
    writer.out = g_string_new(NULL);
    write_at(&writer, syntax, LEVEL_COMPARISON);
    return g_string_free(writer.out, FALSE);
}

char *vt_notation_from_syntax(const VtModel *model, const VtSyntax *syntax, int lead)
{
    return write_whole((Writer){.model = model, .index_bare_names = TRUE, .lead = lead}, syntax);
}

char *vt_notation_from_graph(const VtModel *model, VtNode node)
{
    g_autoptr(VtSyntax) syntax = vt_tidy(model, node);
    return syntax ? write_whole((Writer){.model = model}, syntax) : NULL;
}
