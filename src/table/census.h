/* Counts over time: named series of numbers, as an immutable value that threads may share. */
#pragma once

#include "table/grid.h"

typedef struct VtCensus VtCensus;

/* What a census is made from. Everything is copied. */
typedef struct {
    const char *title;     /* or NULL */
    const char *time_name; /* or NULL */
    guint rows, series;
    const char *const *names;    /* one for each series */
    const double *const *values; /* values[series][row], NaN where missing */
    const guint *generations;    /* strictly increasing, or NULL for 0, 1, 2… */
    const char *const *labels;   /* the time of each row as it was written, or NULL for its generation */
    const guint *source_rows;    /* from 1, or NULL for 1, 2, 3… */
} VtCensusParts;

VtCensus *vt_census_new(const VtCensusParts *parts);
VtCensus *vt_census_ref(const VtCensus *census);
void vt_census_unref(VtCensus *census);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtCensus, vt_census_unref)

/* Never NULL, but may be empty. */
const char *vt_census_title(const VtCensus *census);
const char *vt_census_time_name(const VtCensus *census);

guint vt_census_rows(const VtCensus *census);
guint vt_census_series(const VtCensus *census);
const char *vt_census_name(const VtCensus *census, guint series);
/* One for each row, NaN where missing. */
const double *vt_census_values(const VtCensus *census, guint series);

/* Counted from the first time, in steps of the smallest time step: a skipped year is a skipped number. */
guint vt_census_generation(const VtCensus *census, guint row);
const char *vt_census_label(const VtCensus *census, guint row);
/* The row of the sheet, from 1, for messages. Its column, if the series lay in rows. */
guint vt_census_source_row(const VtCensus *census, guint row);

/* Text that a spreadsheet would run as a formula is preceded by an apostrophe. */
char *vt_census_to_csv(const VtCensus *census);
void vt_csv_append_text(GString *csv, const char *text);

typedef enum { VT_ORIENTATION_GUESS, VT_ORIENTATION_COLUMNS, VT_ORIENTATION_ROWS } VtOrientation;

/* How 01/02/2001 is read. */
typedef enum { VT_DATES_GUESS, VT_DATES_DAY_FIRST, VT_DATES_MONTH_FIRST } VtDateOrder;

/* The user's choices. All zeros leaves everything to the reader. A sheet or a column is given by its name, in any
 * case, or by its number from 1; a column also by its letter. */
typedef struct {
    const char *title;         /* for a table that has none of its own, such as the file's name */
    const char *sheet;         /* NULL for the first that holds a table */
    VtOrientation orientation; /* how each series lies */
    const char *time;          /* NULL to guess */
    gboolean no_time;          /* rows are successive generations */
    VtDecimal decimal;
    gboolean pairs;             /* rows keep the file's order, and times are only labels */
    const char *const *columns; /* NULL-terminated: the series, in this order. NULL for all plausible columns */
    guint wanted;               /* without `columns`, unless 0: more plausible columns than this are ambiguous */
    VtDateOrder dates;
    guint sheet_number; /* from 1, in place of `sheet`, which could be taken for a name */
} VtReading;

/* `reading` may be NULL. `notes`, an array of strings to free or NULL, receives a sentence for each thing left out. */
VtCensus *vt_census_read(GPtrArray *grids, const VtReading *reading, GPtrArray *notes, GError **error);
