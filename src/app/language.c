#include "app/language.h"

#include "app/settings.h"
#include "config.h"

#include <libintl.h>
#include <locale.h>

/* GSettings would start a thread. */
static char *read_preference(void)
{
    g_autofree char *path = vt_settings_path();
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autofree char *text =
        g_key_file_load_from_file(file, path, 0, NULL) ? g_key_file_get_value(file, "Voltine", "language", NULL) : NULL;
    g_autoptr(GVariant) value = text ? g_variant_parse(G_VARIANT_TYPE_STRING, text, NULL, NULL, NULL) : NULL;
    return value ? g_variant_dup_string(value, NULL) : NULL;
}

static const char *first_set(const char *const *names)
{
    for (; *names; names++)
        if (g_getenv(*names) && *g_getenv(*names))
            return g_getenv(*names);
    return "C";
}

static gboolean translates(const char *locale)
{
    return locale && !g_str_equal(locale, "C") && !g_str_equal(locale, "POSIX");
}

void vt_language_choose(void)
{
    g_autofree char *preferred = read_preference(), *folder = vt_build_folder("po");
    if (preferred && *preferred && !translates(first_set((const char *[]){"LANGUAGE", NULL})))
        g_setenv("LANGUAGE", preferred, TRUE);

    /* School machines often name a locale that was never generated. gettext then translates nothing, so another locale
     * stands in, and LANGUAGE carries the wish. GTK reads the environment again as it starts. */
    g_autofree char *wanted = g_strdup(first_set((const char *[]){"LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG", NULL}));
    if ((!setlocale(LC_ALL, "") || !translates(setlocale(LC_MESSAGES, NULL))) && translates(wanted)) {
        g_setenv("LANGUAGE", wanted, TRUE);
        g_setenv("LC_ALL", setlocale(LC_ALL, "en_US.UTF-8") ? "en_US.UTF-8" : "C.UTF-8", TRUE);
        (void)setlocale(LC_ALL, "");
    }
    bindtextdomain("voltine", folder ? folder : VT_LOCALE_DIR);
    bind_textdomain_codeset("voltine", "UTF-8");
    textdomain("voltine");
}
