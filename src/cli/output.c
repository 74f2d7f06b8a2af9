#include "cli/output.h"

#include "base/number.h"
#include "base/platform.h"

#include <math.h>
#include <stdio.h>

void vt_output_number(GString *out, double value, const char *otherwise)
{
    char digits[VT_NUMBER_SIZE];
    g_string_append(out, isfinite(value) ? vt_number_print(value, digits) : otherwise);
}

void vt_output_cell(GString *out, double value)
{
    vt_output_number(g_string_append_c(out, ','), value, "");
}

gboolean vt_output_flush(GString *out)
{
    gboolean written = fwrite(out->str, 1, out->len, stdout) == out->len;
    g_string_truncate(out, 0);
    return written;
}

gboolean vt_output_end_row(GString *out)
{
    g_string_append_c(out, '\n');
    return out->len < 1 << 16 || vt_output_flush(out);
}

void vt_output_progress(gint64 began, double fraction)
{
    enum { WIDTH = 40 };
    /* Among rows that go to the same terminal, a bar would only be in the way. */
    if (g_get_monotonic_time() - began < G_TIME_SPAN_SECOND / 2 || !vt_platform_is_terminal(stderr) ||
        vt_platform_is_terminal(stdout))
        return;
    g_autofree char *done = g_strnfill((gsize)(fraction * WIDTH), '#');
    if (fraction < 1)
        g_printerr("\r[%-*s] %3d%%", WIDTH, done, (int)(100 * fraction));
    else
        g_printerr("\r%*s\r", WIDTH + 7, "");
}

void vt_output_field(GString *out, const char *before, const char *key, double value)
{
    g_string_append_printf(out, "%s\"%s\": ", before, key);
    vt_output_number(out, value, "null");
}

void vt_output_list(GString *out, const double *values, guint count)
{
    if (!values) {
        g_string_append(out, "null");
        return;
    }
    for (guint i = 0; i < count; i++)
        vt_output_number(g_string_append(out, i ? ", " : "["), values[i], "null");
    g_string_append_c(out, ']');
}
