/* The chunks of an exported PNG, read without the library that wrote them. */
#include "figure/export.h"
#include "support/support.h"

#include <zlib.h>

static void draw_nothing(cairo_t *cr, double width, double height, gconstpointer data)
{
}

static guint32 number_at(const guchar *bytes)
{
    return (guint32)bytes[0] << 24 | (guint32)bytes[1] << 16 | (guint32)bytes[2] << 8 | bytes[3];
}

/* What a reader has learnt by the time that it comes to the pixels. */
static char *describe(double dpi, const char *note)
{
    g_autoptr(GBytes) file = vt_export(&(VtPage){VT_FORMAT_PNG, 120, 100, dpi, note}, draw_nothing, NULL, NULL);
    const guchar *chunk = (const guchar *)g_bytes_get_data(file, NULL) + 8;
    GString *found = g_string_new(NULL);
    g_assert_cmpmem(chunk + 4, 4, "IHDR", 4);
    for (; memcmp(chunk + 4, "IDAT", 4) != 0; chunk += 12 + number_at(chunk)) {
        const guchar *content = chunk + 8;
        guint32 length = number_at(chunk);
        g_assert_cmpuint(number_at(content + length), ==, crc32(0, chunk + 4, length + 4));
        if (memcmp(chunk + 4, "pHYs", 4) == 0 && length == 9 && content[8] == 1)
            g_string_append_printf(found, "%u×%u per metre;", number_at(content), number_at(content + 4));
        if (memcmp(chunk + 4, "tEXt", 4) == 0) {
            int start = (int)strlen((const char *)content) + 1;
            g_string_append_printf(found, "%s=%.*s;", content, (int)length - start, content + start);
        }
    }
    return g_string_free(found, FALSE);
}

static void test_chunks(void)
{
    g_autofree char *print = describe(300, "a note"), *screen = describe(96, NULL);
    g_assert_cmpstr(print, ==, "11811×11811 per metre;Software=Voltine;Voltine=a note;");
    g_assert_cmpstr(screen, ==, "3780×3780 per metre;Software=Voltine;");
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/png/chunks", test_chunks);
    return g_test_run();
}
