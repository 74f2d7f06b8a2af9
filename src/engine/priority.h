/* All that is specific to an operating system's scheduler. */
#pragma once

#ifdef __linux__
#include <sys/resource.h>
#endif

/* Lets the main thread's frames go before the calling thread and those that it starts. */
static inline void vt_thread_yield_priority(void)
{
#ifdef __linux__
    /* On Linux alone, niceness belongs to the thread and not to the process. */
    setpriority(PRIO_PROCESS, 0, 15);
#endif
}
