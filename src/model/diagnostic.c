#include "model/diagnostic.h"

#include <glib/gi18n.h>

typedef VtPlace VtModelErrorPrivate;

static void vt_model_error_private_init(VtPlace *place)
{
    *place = (VtPlace){0, 0};
}

static void vt_model_error_private_copy(const VtPlace *from, VtPlace *to)
{
    *to = *from;
}

static void vt_model_error_private_clear(VtPlace *place)
{
}

G_DEFINE_EXTENDED_ERROR(VtModelError, vt_model_error)

VtPlace vt_model_error_place(const GError *error)
{
    return error->domain == VT_MODEL_ERROR ? *vt_model_error_get_private(error) : (VtPlace){0, 0};
}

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
    if (error)
        *vt_model_error_get_private(*error) = place;
    return FALSE;
}
