#include "app/toolkit/environment.h"

#include <glib.h>

/* From a name to the user's value, or to NULL if there was none. */
static GHashTable *originals;

void vt_environment_lend(const char *name, const char *value)
{
    if (!originals)
        originals = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    if (!g_hash_table_contains(originals, name))
        g_hash_table_insert(originals, g_strdup(name), g_strdup(g_getenv(name)));
    g_setenv(name, value, TRUE);
}

static void put_back(gpointer name, gpointer value, gpointer data)
{
    if (value)
        g_setenv(name, value, TRUE);
    else
        g_unsetenv(name);
}

void vt_environment_restore(void)
{
    if (originals)
        g_hash_table_foreach(originals, put_back, NULL);
    g_clear_pointer(&originals, g_hash_table_unref);
}
