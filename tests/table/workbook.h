/* Workbooks around a given piece of XML. */
#pragma once

#include <glib.h>

/* `rows` is the content of the sheet's <sheetData>. Shared string 0 is "year", and style 1 is a date. */
GBytes *xlsx_of(const char *rows);
/* `rows` is the content of a <table:table>. */
GBytes *ods_of(const char *rows);
