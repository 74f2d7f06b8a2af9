/* What the text of one cell may mean. */
#pragma once

#include "table/grid.h"

typedef enum {
    VT_CELL_MISSING, /* empty, NA, a dash, a spreadsheet's error */
    VT_CELL_NUMBER,
    VT_CELL_DATE, /* or a season */
    VT_CELL_SLIP, /* begins as a number does, but is none */
    VT_CELL_WORDS,
} VtCellKind;

/* Which decimal marks make a number of a cell. */
typedef enum {
    VT_MARK_ANY,        /* 12: both, and the same number */
    VT_MARK_POINT,      /* 1.5 */
    VT_MARK_COMMA,      /* 1,5 */
    VT_MARK_OPEN_POINT, /* 1.234: both, but not the same number */
    VT_MARK_OPEN_COMMA, /* 1,234 */
    VT_MARKS,
} VtMark;

typedef struct {
    const char *text;
    guint column;
    guint8 kind, mark;
} VtCell;

VtCell vt_cell_classify(const char *text);

/* A number, a date, or an attempt at one. */
static inline gboolean vt_cell_is_value(const VtCell *cell)
{
    return cell->kind != VT_CELL_MISSING && cell->kind != VT_CELL_WORDS;
}

/* `decimal` matters only to a cell whose mark is open, which is no number while it is VT_DECIMAL_GUESS. */
gboolean vt_cell_number(const VtCell *cell, VtDecimal decimal, double *value);

/* The mark that cells agree on, given how many there are of each VtMark. */
VtDecimal vt_marks_agree(const guint counts[VT_MARKS]);

/* The start of a text on one line, short enough to quote in a message. */
char *vt_cell_excerpt(const char *text);

/* Whether `text` begins with one of the space-separated lower-case `words`, whatever its case and accents. */
gboolean vt_cell_begins_with(const char *text, const char *words);
