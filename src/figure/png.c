#include "figure/png.h"

#include <math.h>
#include <zlib.h>

/* The signature and the IHDR chunk, which must come first. */
enum { HEADER_SIZE = 8 + 25 };
enum { UNIT_METRE = 1 };
static const double METRES_PER_INCH = 0.0254;

static void append_number(GByteArray *bytes, guint32 number)
{
    guint32 big_endian = GUINT32_TO_BE(number);
    g_byte_array_append(bytes, (const guint8 *)&big_endian, sizeof big_endian);
}

static void append_chunk(GByteArray *bytes, const char *type, const GByteArray *content)
{
    append_number(bytes, content->len);
    guint start = bytes->len;
    g_byte_array_append(bytes, (const guint8 *)type, (guint)strlen(type));
    g_byte_array_append(bytes, content->data, content->len);
    append_number(bytes, (guint32)crc32(0, bytes->data + start, bytes->len - start));
}

static void append_resolution(GByteArray *bytes, double dpi)
{
    g_autoptr(GByteArray) content = g_byte_array_new();
    guint32 per_metre = (guint32)lround(dpi / METRES_PER_INCH);
    append_number(content, per_metre);
    append_number(content, per_metre);
    g_byte_array_append(content, (const guint8[]){UNIT_METRE}, 1);
    append_chunk(bytes, "pHYs", content);
}

static void append_text(GByteArray *bytes, const char *keyword, const char *text)
{
    g_autoptr(GByteArray) content = g_byte_array_new();
    g_byte_array_append(content, (const guint8 *)keyword, (guint)strlen(keyword) + 1);
    g_byte_array_append(content, (const guint8 *)text, (guint)strlen(text));
    append_chunk(bytes, "tEXt", content);
}

void vt_png_annotate(GByteArray *file, double dpi, const char *note)
{
    g_return_if_fail(file->len > HEADER_SIZE);
    g_autoptr(GByteArray) chunks = g_byte_array_new();
    append_resolution(chunks, dpi);
    append_text(chunks, "Software", "Voltine");
    if (note)
        append_text(chunks, "Voltine", note);
    guint rest = file->len - HEADER_SIZE;
    g_byte_array_set_size(file, file->len + chunks->len);
    memmove(file->data + HEADER_SIZE + chunks->len, file->data + HEADER_SIZE, rest);
    memcpy(file->data + HEADER_SIZE, chunks->data, chunks->len);
}
