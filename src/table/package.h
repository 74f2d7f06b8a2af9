/* The zip of XML parts that both .xlsx and .ods are. */
#pragma once

#include "table/grid-private.h"

typedef struct VtPackage VtPackage;

VtPackage *vt_package_open(GBytes *bytes, GError **error);
void vt_package_free(VtPackage *package);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtPackage, vt_package_free)

gboolean vt_package_has(VtPackage *package, const char *path);

/* Streams one part through `parser`, unless it would take what has been unpacked beyond the limit. */
gboolean vt_package_parse(VtPackage *package, const char *path, const GMarkupParser *parser, gpointer data,
                          GError **error);

/* Writers choose their own namespace prefixes, so both of these ignore them. */
gboolean vt_xml_is(const char *name, const char *local_name);
const char *vt_xml_attribute(const char **names, const char **values, const char *local_name, const char *otherwise);

gboolean vt_xlsx_read(VtBook *book, VtPackage *package, GError **error);
gboolean vt_ods_read(VtBook *book, VtPackage *package, GError **error);
