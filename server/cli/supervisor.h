// Tells systemd how a service of Type=notify is doing, as sd_notify(3) describes.
#pragma once

// `state` is "READY=1" or "STOPPING=1". Without a supervisor it does nothing.
void supervisor_tell(const char *state);
