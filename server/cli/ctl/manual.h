// What `throng ctl help` prints. It quotes the .proto files, which are built in.
#pragma once

#include "cli/cli.h"

void manual_offer_requests(Completer completer);
Status manual_list_requests(Error *err);

// Prints a request or any other type, and then the types that it uses.
Status manual_describe(const char *name, Error *err);
