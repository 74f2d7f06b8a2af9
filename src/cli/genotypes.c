/* voltine genotypes: the Hardy–Weinberg test of three counts, as JSON. */
#include "analysis/genes/genotypes.h"

#include "cli/command.h"
#include "cli/output.h"

static gboolean run(VtCall *call, GError **error)
{
    static const char *const names[] = {"AA", "Aa", "aa"};
    guint counts[3];
    g_option_context_set_ignore_unknown_options(call->context, TRUE);
    if (!g_option_context_parse_strv(call->context, &call->arguments, error))
        return FALSE;
    if (g_strv_length(call->arguments) != 4)
        return vt_command_refuse(error, _("Give three counts: AA, Aa and aa."));
    for (guint i = 0; i < 3; i++)
        if (!vt_command_count(names[i], call->arguments[i + 1], 0, VT_LIMIT_GENOTYPE_COUNT, &counts[i], error))
            return FALSE;
    if (counts[0] + counts[1] + counts[2] == 0)
        return vt_command_refuse(error, _("All three counts are zero, so there is nothing to test."));

    VtGenotypeTest test = vt_genotypes_test(counts);
    g_autoptr(GString) out = g_string_new(NULL);
    vt_output_field(out, "{\n  ", "p", test.p);
    vt_output_list(g_string_append(out, ",\n  \"expected\": "), test.expected, 3);
    vt_output_field(out, ",\n  ", "chi_square", test.chi_square);
    vt_output_field(out, ",\n  ", "p_value", test.p_value);
    vt_output_field(out, ",\n  ", "exact_p_value", test.exact_p_value);
    vt_output_flush(g_string_append(out, "\n}\n"));
    return TRUE;
}

const VtCommand vt_command_genotypes = {.name = "genotypes",
                                        .usage = "AA Aa aa",
                                        .summary = N_("Test three counts against Hardy–Weinberg proportions, as JSON"),
                                        .run = run};
