/* What is wrong with a model's text, and where. */
#pragma once

#include <glib.h>

#define VT_MODEL_ERROR (vt_model_error_quark())
GQuark vt_model_error_quark(void);

typedef enum {
    VT_MODEL_ERROR_SYNTAX,
    VT_MODEL_ERROR_UNDEFINED,
    VT_MODEL_ERROR_MEANING,
    VT_MODEL_ERROR_LIMIT,
    VT_MODEL_ERROR_UNKNOWN,
} VtModelError;

#define VT_LIMIT_TEXT_BYTES 1048576
#define VT_LIMIT_NESTING 200
#define VT_LIMIT_STATE 200
/* Operations in a model and its derivatives. */
#define VT_LIMIT_NODES 2000000
#define VT_LIMIT_STEPS 10000000

/* Counted from 1, the column in characters. */
typedef struct {
    guint line, column;
} VtPlace;

/* Prefixes `message` with its place. */
char *vt_place_describe(VtPlace place, const char *message);

/* Sets a positioned error, and returns FALSE. */
gboolean vt_model_fail(GError **error, VtModelError code, VtPlace place, const char *format, ...) G_GNUC_PRINTF(4, 5);

/* Where that error is; line 0 if it has no place. */
VtPlace vt_model_error_place(const GError *error);
