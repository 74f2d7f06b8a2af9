/* What the tests share. */
#pragma once

#include "export/sheet.h"
#include "views/panels/arrange.h"

#include <math.h>

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED TRUE
#else
#define SANITIZED FALSE
#endif

/* Relative to the expected value, or absolute where that is zero. */
#define assert_near(value, expected, tolerance)                                                                        \
    g_assert_cmpfloat_with_epsilon(value, expected,                                                                    \
                                   (tolerance) * ((expected) == 0 ? 1 : fabs((double)(expected))) + 1e-320)

#define assert_contains(text, part)                                                                                    \
    G_STMT_START                                                                                                       \
    {                                                                                                                  \
        if (!strstr(text, part))                                                                                       \
            g_error("%s: “%s” lacks “%s”", G_STRLOC, text, part);                                                      \
    }                                                                                                                  \
    G_STMT_END

/* Gives the process a home folder of its own, and starts the test framework. */
void support_init(int *argc, char ***argv);

/* `model` is a built-in identifier, or model text. `values` is NULL or as in "r=2 P(0)=5", where a word without an
 * equals sign is a preset. */
VtScenario *scenario_of(const char *model, const char *values);
VtOrbit *orbit_of(const char *model, const char *values, guint steps);

/* Puts the refined study in the place of this one. */
void refine(VtStudy **study);

/* Draws the scenario's panels. */
cairo_surface_t *sheet_of(const VtScenario *scenario, int width, int height);
guint count_inked_pixels(cairo_surface_t *image);

typedef struct {
    int status;
    char *out, *err;
} Outcome;

void outcome_clear(Outcome *outcome);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Outcome, outcome_clear)

/* Runs the program, with no display, in the test's own folder. `line` is split as a shell would, and may begin with
 * assignments to the environment. */
Outcome run_voltine(const char *line);

/* A path in that folder. */
char *scratch_path(const char *name);
void write_scratch(const char *name, const char *content, gssize length);
char *read_scratch(const char *name);
