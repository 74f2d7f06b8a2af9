/* XPPAUT's .ode files that define maps, translated into model text. */
#pragma once

#include "model/diagnostic.h"

/* Whatever cannot be translated with its meaning whole is refused by name, with its line. */
char *vt_xpp_translate(const char *text, GError **error);
