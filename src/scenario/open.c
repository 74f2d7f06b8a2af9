#include "scenario/open.h"

#include "model/catalogue.h"
#include "model/file.h"
#include "model/xpp.h"
#include "scenario/document.h"
#include "scenario/lesson.h"
#include "scenario/matrix-file.h"

#include <glib/gi18n.h>

gboolean vt_name_is_file(const char *name)
{
    return !g_strv_contains(vt_catalogue_ids(), name) &&
           (strpbrk(name, "./") || g_file_test(name, G_FILE_TEST_IS_REGULAR));
}

VtScenario *vt_scenario_from_text(const char *text, VtAmend amend, gconstpointer data, GError **error)
{
    g_autofree char *amended = amend ? amend(text, data) : NULL;
    g_autoptr(VtModel) model = vt_model_parse(amended ? amended : text, NULL, error);
    return model ? vt_scenario_new(model) : NULL;
}

gboolean vt_name_has_suffix(const char *name, const char *suffix)
{
    return strlen(name) >= strlen(suffix) && g_ascii_strcasecmp(name + strlen(name) - strlen(suffix), suffix) == 0;
}

gboolean vt_name_is_table(const char *name)
{
    static const char *const suffixes[] = {".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".ods"};
    for (guint i = 0; i < G_N_ELEMENTS(suffixes); i++)
        if (vt_name_has_suffix(name, suffixes[i]))
            return TRUE;
    return FALSE;
}

static VtScenario *open_document(const char *path, gboolean figure, GError **error)
{
    g_autoptr(GBytes) bytes = vt_file_read(path, VT_LIMIT_DOCUMENT_BYTES, _("A document is limited to 100 MB."), error);
    if (bytes && figure)
        return vt_document_unpack(bytes, error);
    g_autofree char *text = bytes ? vt_text_decode(bytes, error) : NULL;
    return text ? vt_document_parse(text, error) : NULL;
}

static VtScenario *open_file(const char *path, VtAmend amend, gconstpointer data, GError **error)
{
    gboolean figure = vt_name_has_suffix(path, ".png") || vt_name_has_suffix(path, ".svg");
    if (figure || vt_name_has_suffix(path, VT_DOCUMENT_SUFFIX))
        return open_document(path, figure, error);
    if (vt_name_has_suffix(path, ".pdf") || vt_name_has_suffix(path, ".gif")) {
        g_set_error_literal(error, VT_MODEL_ERROR, VT_MODEL_ERROR_SYNTAX,
                            _("Only PNG and SVG figures carry their model."));
        return NULL;
    }
    /* UTF-16 takes two bytes where UTF-8 takes one. */
    g_autoptr(GBytes) bytes =
        vt_file_read(path, 2 * VT_LIMIT_TEXT_BYTES + 2, _("A model's text is limited to 1 MiB."), error);
    g_autofree char *text = bytes ? vt_text_decode(bytes, error) : NULL;
    if (!text || !vt_name_has_suffix(path, ".ode"))
        return text ? vt_scenario_from_text(text, amend, data, error) : NULL;
    g_autofree char *translated = vt_xpp_translate(text, error);
    return translated ? vt_scenario_from_text(translated, amend, data, error) : NULL;
}

VtScenario *vt_scenario_open(const char *name, VtAmend amend, gconstpointer data, GError **error)
{
    g_autofree char *shown = g_filename_display_name(name);
    if (vt_name_is_lesson(name))
        return vt_lesson_open_first_screen(name, error);
    if (!vt_name_is_file(name)) {
        g_autoptr(VtModel) model = vt_catalogue_load(shown, error);
        return model ? vt_scenario_new(model) : NULL;
    }
    if (vt_name_is_table(name))
        return vt_scenario_open_matrix(name, NULL, error);
    VtScenario *scenario = open_file(name, amend, data, error);
    if (!scenario)
        g_prefix_error(error, _("%s: "), shown);
    return scenario;
}
