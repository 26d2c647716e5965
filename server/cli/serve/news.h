// What `throng serve` tells its operator of the worlds with which it starts.
#pragma once

#include "host/resume/resume.h"

void serve_tell_world(const HostedWorld *world, bool is_resumed);

// The host has no worlds yet but those that it has taken over.
void serve_tell_takeover(Host *host, const Takeover *takeover, bool was_asked_to_resume);
