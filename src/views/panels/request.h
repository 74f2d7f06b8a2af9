/* The inputs of a view's slow work. A view recomputes only when its request changes, so a request holds nothing that
 * the result does not depend on. */
#pragma once

#include "analysis/plane.h"
#include "base/worker.h"
#include "figure/picture.h"
#include "scenario/scenario.h"

typedef struct {
    /* The view sets these. */
    VtAxis x, y;
    guint width, height; /* of a picture, in pixels */
    guint column;        /* of the orbit: the one that is shown. A result for another cannot stand in */
    gboolean uses_starts, uses_pick, uses_space, uses_steps;
    struct {
        gsize size;
        guint64 room[4];
    } key; /* whatever else the result depends on, in a type of the view's own */

    /* vt_request_complete() sets these. The free sliders, and unused starts, get values that a drag does not change. */
    const VtScenario *scenario;
    double *values;
} VtRequest;

/* The type must have no padding and no pointers, since keys are compared and copied as bytes. */
void vt_request_store_key(VtRequest *request, gconstpointer key, gsize size);
gconstpointer vt_request_load_key(const VtRequest *request, gsize size);
#define vt_request_set_key(request, Type, ...) vt_request_store_key(request, &(Type){__VA_ARGS__}, sizeof(Type))
#define vt_request_key(request, Type) ((const Type *)vt_request_load_key(request, sizeof(Type)))

/* A new request from the view's part of `wanted`. */
VtRequest *vt_request_complete(const VtRequest *wanted, const VtScenario *scenario);
void vt_request_free(gpointer request);

gboolean vt_request_equal(const VtRequest *a, const VtRequest *b);
/* Whether the result of one can stand in for the other's while that is computed. */
gboolean vt_request_alike(const VtRequest *a, const VtRequest *b);

/* For work that gives what it has after each pass, and goes on in the next: when this pass should end. */
gint64 vt_pass_deadline(guint pass);

VtPlane vt_request_plane(const VtRequest *request);
/* The picked equilibrium at the request's values, or NULL for the default one. */
double *vt_request_pick(const VtRequest *request);

/* Asks for a cell for each device pixel of the axes, up to a limit. */
void vt_request_set_size(VtRequest *request, const VtAxes *axes, double scale);
/* A picture over the request's axes. */
VtPicture vt_request_picture(const VtRequest *request, guint columns, guint rows, guint8 *cells);
/* The same without cells, sized for one pass: the first is ready within a frame. A strip has one row. */
VtPicture vt_request_coarse_picture(const VtRequest *request, guint pass, gboolean *last);
