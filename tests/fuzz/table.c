/* Takes any bytes as a table, and must neither crash nor leak. Since a zip's checksums would stop most mutations at the
 * door, XML is first wrapped in a workbook. */
#include "table/census.h"
#include "table/workbook.h"

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size);

static void check_census(const VtCensus *census)
{
    g_assert_cmpuint(vt_census_rows(census), >, 0);
    for (guint row = 1; row < vt_census_rows(census); row++)
        g_assert_cmpuint(vt_census_generation(census, row), >, vt_census_generation(census, row - 1));
    g_autofree char *csv = vt_census_to_csv(census);
    g_assert_true(g_utf8_validate(csv, -1, NULL));
}

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size)
{
    g_autofree char *text = g_strndup(size ? (const char *)data : "", size);
    g_autoptr(GBytes) bytes = g_str_has_prefix(text, "<row")     ? xlsx_of(text)
                              : g_str_has_prefix(text, "<table") ? ods_of(text)
                                                                 : g_bytes_new(data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) grids = vt_grids_from_bytes(bytes, &error);
    g_assert_true(!grids != !error);
    const VtReading readings[] = {{0}, {.orientation = VT_ORIENTATION_ROWS, .time = "1"}, {.pairs = TRUE, .wanted = 2}};
    for (guint i = 0; grids && i < G_N_ELEMENTS(readings); i++) {
        g_clear_error(&error);
        g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
        g_autoptr(VtCensus) census = vt_census_read(grids, &readings[i], notes, &error);
        g_assert_true(!census != !error);
        if (census)
            check_census(census);
        else
            g_assert_true(g_utf8_validate(error->message, -1, NULL));
    }
    return 0;
}
