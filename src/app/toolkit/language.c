#include "app/toolkit/language.h"

#include "app/toolkit/bundle.h"
#include "app/toolkit/settings.h"
#include "base/platform.h"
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
    return locale && !g_str_equal(locale, "C") && !g_str_has_prefix(locale, "C.") && !g_str_equal(locale, "POSIX");
}

void vt_language_choose(void)
{
    g_autofree char *preferred = read_preference(), *folder = vt_build_folder("po");
    if (preferred && *preferred && !translates(first_set((const char *[]){"LANGUAGE", NULL})))
        g_setenv("LANGUAGE", preferred, TRUE);

    /* School machines often name a locale that was never generated. gettext then translates nothing, so another locale
     * stands in, and LANGUAGE carries the wish. */
    g_autofree char *wanted = g_strdup(first_set((const char *[]){"LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG", NULL}));
    if ((!setlocale(LC_ALL, "") || !translates(setlocale(LC_MESSAGES, NULL))) && translates(wanted)) {
        g_setenv("LANGUAGE", wanted, TRUE);
        if (!g_get_charset(NULL))
            (void)setlocale(LC_CTYPE, "C.UTF-8");
        vt_platform_allow_translation();
    }
    bindtextdomain("voltine", folder ? folder : VT_LOCALE_DIR);
    bind_textdomain_codeset("voltine", "UTF-8");
    textdomain("voltine");
    vt_bundle_bind_translations();
}
