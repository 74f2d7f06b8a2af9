/* Running from the portable folder, which build-aux/portable.py lays out. Anywhere else these do nothing. */
#pragma once

/* The folder, or NULL. */
const char *vt_bundle_folder(void);

/* Points the libraries at the folder's files, through the environment. It comes before any use of them. */
void vt_bundle_enter(void);

/* Makes the libraries read that environment now, so that it can be restored. */
void vt_bundle_load(void);

/* A library names the system's translations as it starts, so this comes again after each that does. */
void vt_bundle_bind_translations(void);
