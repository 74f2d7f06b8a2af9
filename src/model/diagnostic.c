#include "model/diagnostic.h"

#include <glib/gi18n.h>

G_DEFINE_QUARK(vt - model - error - quark, vt_model_error)

char *vt_place_describe(VtPlace place, const char *message)
{
    return g_strdup_printf(_("Line %u, column %u: %s"), place.line, place.column, message);
}

gboolean vt_model_fail(GError **error, VtModelError code, VtPlace place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *message = vt_place_describe(place, cause);
    g_set_error_literal(error, VT_MODEL_ERROR, (int)code, message);
    return FALSE;
}
