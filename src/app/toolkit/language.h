/* The language of every message and figure. */
#pragma once

/* Takes it from LANGUAGE, the preferences, then the locale. It changes the environment, so it comes before any thread.
 */
void vt_language_choose(void);
