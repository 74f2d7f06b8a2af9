#include "app/documents/recovery.h"

#include "base/file.h"
#include "base/platform.h"

#include <glib/gstdio.h>

/* The files of one window share a stem. An origin holds a path, a zero and a digest. */
static const struct {
    const char *work, *origin;
} SUFFIXES[VT_RECOVERY_PARTS] = {[VT_RECOVERY_SCREEN] = {".voltine", ".origin"},
                                 [VT_RECOVERY_LESSON] = {".voltine-lesson", ".lesson-origin"},
                                 [VT_RECOVERY_STEP_FORM] = {".step", ".step-origin"}};
static const char LOCK_SUFFIX[] = ".lock";

struct VtRecovery {
    char *stem;
    int lock;   /* a descriptor, or −1 */
    guint kept; /* a bit for each part that has a copy */
};

VtOrigin vt_origin_of(const char *path)
{
    return path ? (VtOrigin){g_canonicalize_filename(path, NULL), vt_file_digest(path)} : (VtOrigin){0};
}

void vt_origin_clear(VtOrigin *origin)
{
    g_clear_pointer(&origin->path, g_free);
    g_clear_pointer(&origin->digest, g_free);
}

static char *find_folder(void)
{
    return g_build_filename(g_get_user_state_dir(), "voltine", "recovery", NULL);
}

static char *file_of(const VtRecovery *recovery, const char *suffix)
{
    return g_strconcat(recovery->stem, suffix, NULL);
}

static gboolean has_file(const VtRecovery *recovery, const char *suffix)
{
    g_autofree char *path = file_of(recovery, suffix);
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

static void delete_file(const VtRecovery *recovery, const char *suffix)
{
    g_autofree char *path = file_of(recovery, suffix);
    g_unlink(path);
}

static VtRecovery *recovery_at(const char *name)
{
    g_autofree char *folder = find_folder();
    return g_memdup2(&(VtRecovery){.stem = g_build_filename(folder, name, NULL), .lock = -1}, sizeof(VtRecovery));
}

VtRecovery *vt_recovery_new(void)
{
    g_autofree char *name = g_uuid_string_random();
    return recovery_at(name);
}

static gboolean take_lock(VtRecovery *recovery)
{
    g_autofree char *path = file_of(recovery, LOCK_SUFFIX);
    return vt_platform_lock(path, &recovery->lock);
}

static gboolean take_over(VtRecovery *recovery)
{
    if (!take_lock(recovery))
        return FALSE;
    for (guint part = 0; part < VT_RECOVERY_PARTS; part++)
        recovery->kept |= (guint)has_file(recovery, SUFFIXES[part].work) << part;
    /* Voltine 0.1 kept a lesson under a stem of its own, with the origin named as a screen's. */
    g_autofree char *old = file_of(recovery, SUFFIXES[VT_RECOVERY_SCREEN].origin),
                    *new = file_of(recovery, SUFFIXES[VT_RECOVERY_LESSON].origin);
    g_auto(VtOrigin) origin = {0};
    if (recovery->kept == 1 << VT_RECOVERY_LESSON && g_file_get_contents(old, &origin.path, NULL, NULL) &&
        vt_name_has_suffix(origin.path, SUFFIXES[VT_RECOVERY_LESSON].work) && !g_file_test(new, G_FILE_TEST_EXISTS))
        g_rename(old, new);
    if (!recovery->kept)
        vt_recovery_drop_all(recovery);
    return recovery->kept != 0;
}

GPtrArray *vt_recovery_adopt(void)
{
    GPtrArray *adopted = g_ptr_array_new();
    g_autofree char *folder = find_folder();
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    for (const char *file; files && (file = g_dir_read_name(files));) {
        if (!g_str_has_suffix(file, SUFFIXES[VT_RECOVERY_SCREEN].work) &&
            !g_str_has_suffix(file, SUFFIXES[VT_RECOVERY_LESSON].work))
            continue;
        /* At its second file, a window's lock is taken already. */
        g_autofree char *name = g_strndup(file, (gsize)(strrchr(file, '.') - file));
        VtRecovery *recovery = recovery_at(name);
        if (take_over(recovery))
            g_ptr_array_add(adopted, recovery);
        else
            vt_recovery_free(recovery);
    }
    return adopted;
}

static VtOrigin read_origin(const VtRecovery *recovery, VtRecoveryPart part)
{
    g_autofree char *file = file_of(recovery, SUFFIXES[part].origin);
    VtOrigin origin = {0};
    gsize size;
    if (g_file_get_contents(file, &origin.path, &size, NULL) && strlen(origin.path) + 1 < size)
        origin.digest = g_strdup(origin.path + strlen(origin.path) + 1);
    return origin;
}

char *vt_recovery_read(const VtRecovery *recovery, VtRecoveryPart part, VtOrigin *origin)
{
    g_autofree char *file = file_of(recovery, SUFFIXES[part].work);
    char *text = NULL;
    if (g_file_get_contents(file, &text, NULL, NULL) && origin)
        *origin = read_origin(recovery, part);
    return text;
}

/* The path changes only while there is no copy, so that no crash can pair one with another's file. */
static gboolean keep_origin(VtRecovery *recovery, VtRecoveryPart part, const VtOrigin *origin)
{
    g_auto(VtOrigin) kept = read_origin(recovery, part);
    if (g_strcmp0(kept.path, origin->path) != 0) {
        delete_file(recovery, SUFFIXES[part].work);
        delete_file(recovery, SUFFIXES[part].origin);
    } else if (g_strcmp0(kept.digest, origin->digest) == 0) {
        return TRUE;
    }
    if (!origin->path)
        return TRUE;
    g_autofree char *file = file_of(recovery, SUFFIXES[part].origin);
    g_autoptr(GString) text = g_string_new(origin->path);
    g_string_append_c(text, '\0');
    g_string_append(text, origin->digest ? origin->digest : "");
    return vt_file_write(file, text->str, text->len, NULL);
}

gboolean vt_recovery_keep(VtRecovery *recovery, VtRecoveryPart part, const char *text, const VtOrigin *origin)
{
    g_autofree char *folder = find_folder(), *file = file_of(recovery, SUFFIXES[part].work);
    g_mkdir_with_parents(folder, 0700);
    take_lock(recovery);
    recovery->kept |= 1U << part;
    return (!origin || keep_origin(recovery, part, origin)) && vt_file_write(file, text, strlen(text), NULL);
}

static void release_if_empty(VtRecovery *recovery)
{
    if (recovery->kept || recovery->lock < 0)
        return;
    delete_file(recovery, LOCK_SUFFIX);
    g_close(recovery->lock, NULL);
    recovery->lock = -1;
}

void vt_recovery_drop(VtRecovery *recovery, VtRecoveryPart part)
{
    if (recovery->kept & 1U << part) {
        delete_file(recovery, SUFFIXES[part].work);
        delete_file(recovery, SUFFIXES[part].origin);
    }
    recovery->kept &= ~(1U << part);
    release_if_empty(recovery);
}

void vt_recovery_drop_all(VtRecovery *recovery)
{
    for (VtRecoveryPart part = 0; part < VT_RECOVERY_PARTS; part++)
        vt_recovery_drop(recovery, part);
}

void vt_recovery_free(VtRecovery *recovery)
{
    if (recovery->lock >= 0)
        g_close(recovery->lock, NULL);
    g_free(recovery->stem);
    g_free(recovery);
}
