#include "lesson/text.h"

#include "figure/formula.h"

/* Deeper than any formula that can be read; fences grow with each level. */
enum { DEEPEST = 8 };

/* A longer spelling comes before one that begins it. */
static const char *const SPELLINGS[][2] = {
    {"\\alpha", "α"},
    {"\\beta", "β"},
    {"\\gamma", "γ"},
    {"\\delta", "δ"},
    {"\\epsilon", "ε"},
    {"\\theta", "θ"},
    {"\\lambda", "λ"},
    {"\\mu", "μ"},
    {"\\pi", "π"},
    {"\\rho", "ρ"},
    {"\\sigma", "σ"},
    {"\\tau", "τ"},
    {"\\phi", "φ"},
    {"\\chi", "χ"},
    {"\\omega", "ω"},
    {"\\Delta", "Δ"},
    {"\\infty", "∞"},
    {"\\times", "×"},
    {"\\cdot", "·"},
    {"\\approx", "≈"},
    {"\\to", "→"},
    {"\\left", ""},
    {"\\right", ""},
    {"\\leq", "≤"},
    {"\\geq", "≥"},
    {"\\le", "≤"},
    {"\\ge", "≥"},
    {"\\ln", "\\rm{ln}\\,"},
    {"\\exp", "\\rm{exp}"},
    {"\\det", "\\rm{det}"},
    {"\\tr", "\\rm{tr}"},
    {"\\text{", "\\rm{"},
    {"\\mathrm{", "\\rm{"},
    {"\\,", "\\,"},
    {", ", "\\sep "},
    {"<=", "≤"},
    {">=", "≥"},
    {"-", "−"},
    {"'", "′"},
    {" ", ""},
};

/* The dollar that closes the formula which opens at `at`, or NULL if there is no sound formula there. */
static const char *find_closing(const char *at)
{
    int depth = 0;
    for (const char *end = at + 1; *end && *end != '\n' && depth >= 0 && depth <= DEEPEST; end++) {
        if (*end == '$')
            return depth == 0 && end > at + 1 && at[1] != ' ' && end[-1] != ' ' && end[-1] != '\\' ? end : NULL;
        depth += (*end == '{') - (*end == '}');
    }
    return NULL;
}

static void append_formula(GString *markup, const char *at, const char *end)
{
    g_string_append_c(markup, '$');
    while (at < end) {
        guint i = 0;
        while (i < G_N_ELEMENTS(SPELLINGS) && !g_str_has_prefix(at, SPELLINGS[i][0]))
            i++;
        if (i < G_N_ELEMENTS(SPELLINGS)) {
            g_string_append(markup, SPELLINGS[i][1]);
            at += strlen(SPELLINGS[i][0]);
        } else {
            g_string_append_c(markup, *at++);
        }
    }
    g_string_append_c(markup, '$');
}

char *vt_lesson_markup(const char *text)
{
    if (!text)
        return NULL;
    GString *markup = g_string_new(NULL);
    gboolean bold = FALSE;
    for (const char *at = text; *at; at++) {
        const char *closing = *at == '$' ? find_closing(at) : NULL;
        if (closing) {
            append_formula(markup, at + 1, closing);
            at = closing;
        } else if (g_str_has_prefix(at, "**") && (bold || strstr(at + 2, "**"))) {
            bold = !bold;
            g_string_append(markup, bold ? "\\b{" : "}");
            at++;
        } else {
            at += g_str_has_prefix(at, "\\$");
            if (strchr("\\${}", *at))
                g_string_append_c(markup, '\\');
            g_string_append_c(markup, *at);
        }
    }
    return g_string_free(markup, FALSE);
}

char *vt_lesson_plain(const char *text)
{
    g_autofree char *markup = vt_lesson_markup(text ? text : "");
    return vt_formula_plain(markup);
}
