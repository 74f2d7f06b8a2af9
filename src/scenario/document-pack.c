/* A packed document is stored as plain text in both PNG and SVG, so it can be found without decoding the picture. */
#include "scenario/document.h"

#include "base/platform.h"

#include <glib/gi18n.h>

#define OPENING "voltine-document:"
#define CLOSING ';'

char *vt_document_pack(const VtScenario *scenario)
{
    g_autofree char *text = vt_document_print_checked(scenario, NULL);
    g_autofree char *packed = text ? g_base64_encode((const guchar *)text, strlen(text)) : NULL;
    return packed ? g_strdup_printf(OPENING "%s%c", packed, CLOSING) : NULL;
}

VtScenario *vt_document_unpack(GBytes *figure, GError **error)
{
    gsize size, length;
    const char *data = g_bytes_get_data(figure, &size), *first = vt_platform_find(data, size, OPENING);
    const char *end = first ? memchr(first, CLOSING, size - (gsize)(first - data)) : NULL;
    if (!end) {
        g_set_error_literal(
            error, VT_DOCUMENT_ERROR, VT_DOCUMENT_ERROR_DAMAGED,
            _("This figure carries no model. It was exported without one, or saved again by another program."));
        return NULL;
    }
    first += strlen(OPENING);
    g_autofree char *packed = g_strndup(first, (gsize)(end - first));
    g_autofree guchar *bytes = g_base64_decode(packed, &length);
    g_autofree char *text = g_strndup((const char *)bytes, length);
    return vt_document_parse(text ? text : "", error);
}
