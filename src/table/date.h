/* Dates and seasons as people write them, in English or French. */
#pragma once

#include <glib.h>

typedef struct {
    guint year, month, day; /* the day is 1 when only a month is given */
    double fraction;        /* of the day */
    gboolean is_season;     /* 2001/2002, or “Week 3” with 3 as its year. 2001-02 is both a season and a month */
    gboolean is_date;
    gboolean order_is_open; /* 01/02/2001: `day` is the first number and `month` the second, which may exceed 12 */
    gboolean year_is_short;
} VtDate;

/* Whether a heading begins with a word such as “year” or “day”. */
gboolean vt_names_time(const char *heading);

static inline gboolean vt_date_may_be_year(double number)
{
    return number >= 1500 && number <= 2200;
}

gboolean vt_date_parse(const char *text, VtDate *date);

/* The date, in ISO's spelling, that a workbook stores as a count of days. NULL if it is out of range. */
char *vt_date_from_serial(double serial, gboolean from_1904);

/* Whether one of Excel's own number formats shows a date. */
static inline gboolean vt_date_is_built_in_format(guint format)
{
    return (format >= 14 && format <= 17) || format == 22;
}
