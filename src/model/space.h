/* A grid of patches, and how the variables move between them. */
#pragma once

#include "model/diagnostic.h"

#define VT_LIMIT_SIDE 2048
/* Patches times the numbers that each holds: four on the largest grid. */
#define VT_LIMIT_PATCH_VALUES (4 * VT_LIMIT_SIDE * VT_LIMIT_SIDE)
#define VT_LIMIT_REPLICATES 10000

typedef enum { VT_EDGES_ABSORBING, VT_EDGES_REFLECTING, VT_EDGES_PERIODIC } VtEdges;
/* Which patches hold the start; the others are empty. At random, each does with a chance of ½. */
typedef enum { VT_FILL_ALL, VT_FILL_CENTRE, VT_FILL_RANDOM } VtFill;

/* The untranslated words of files and of the command line, each ending with NULL. */
extern const char *const vt_edges_keys[], *const vt_fill_keys[];

typedef struct {
    guint columns, rows;
    VtEdges edges;
    VtFill fill;
    double dispersal[VT_LIMIT_STATE]; /* for each variable, the fraction that leaves its patch */
} VtSpace;

/* The grid of a model that declares none. `width` is how many numbers a patch holds. */
VtSpace vt_space_usual(guint variables, guint width);
gboolean vt_space_equal(const VtSpace *a, const VtSpace *b);

/* The place of `word` among `keys`, or -1. */
int vt_space_find_key(const char *const *keys, const char *word);

/* Each returns NULL, or a sentence that says why the size is refused. The text is as in "30x20". */
char *vt_space_resize(VtSpace *space, double columns, double rows, guint width);
char *vt_space_read_size(VtSpace *space, const char *text, guint width);
