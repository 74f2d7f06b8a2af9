#define _GNU_SOURCE
#include "model/platform.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

char *vt_platform_program_path(void)
{
    return g_file_read_link("/proc/self/exe", NULL);
}

char *vt_platform_resolve(const char *path)
{
    return realpath(path, NULL);
}

gboolean vt_platform_may_write(const char *path)
{
    return access(path, W_OK) == 0;
}

guint64 vt_platform_known_size(FILE *file)
{
    struct stat status;
    return fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode) ? (guint64)status.st_size : 0;
}

gboolean vt_platform_is_terminal(FILE *file)
{
    return isatty(fileno(file));
}

gboolean vt_platform_lock(const char *path, int *descriptor)
{
    if (*descriptor < 0)
        *descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    return *descriptor >= 0 && flock(*descriptor, LOCK_EX | LOCK_NB) == 0;
}

const char *vt_platform_find(const char *data, gsize size, const char *text)
{
    return size ? memmem(data, size, text, strlen(text)) : NULL;
}

void vt_platform_yield_priority(void)
{
#ifdef __linux__
    /* On Linux alone, niceness belongs to the thread and not to the process. */
    setpriority(PRIO_PROCESS, 0, 15);
#endif
}

void vt_platform_keep_freed_memory(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}
