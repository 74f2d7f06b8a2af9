#include "fuzz/target.h"

#include "base/file.h"
#include "engine/orbit.h"
#include "figure/formula.h"
#include "scenario/document.h"

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size)
{
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    g_autoptr(GError) error = NULL;
    g_autofree char *text = vt_text_decode(bytes, &error);
    g_autoptr(VtScenario) scenario = text ? fuzz_read(text, &error) : NULL;
    g_assert_true(!scenario != !error);
    if (!scenario)
        return 0;
    vt_orbit_free(vt_orbit_new(scenario->system, scenario->values, 3));
    for (guint i = 0; i < scenario->model->equations->len; i++)
        g_free(vt_formula_plain(scenario->model->equations->pdata[i]));
    g_autofree char *saved = vt_document_print(scenario);
    g_autoptr(VtScenario) reopened = vt_document_parse(saved, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(reopened->model->n_sliders, ==, scenario->model->n_sliders);
    return 0;
}
