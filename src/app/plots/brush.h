/* Painting on the lattice view, with the pointer and with the keys. */
#pragma once

#include "app/plots/canvas.h"

/* The controllers do nothing while the canvas shows another view. */
void vt_canvas_add_brush(VtCanvas *canvas);
