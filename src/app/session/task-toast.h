/* Shows the session's task, with its progress and a way to cancel it, once it has lasted long enough to be noticed. */
#pragma once

#include "app/session/session.h"
#include "app/toolkit/widgets.h"

/* It lives as long as `toasts`. */
void vt_task_toast_attach(AdwToastOverlay *toasts, VtSession *session);
