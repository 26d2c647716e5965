// One request and its answer. The protocol moves files in pieces, always under the same names:
// `data` from an `offset`, of a whole of `bytes`. So any request with those is sent or read whole.
#pragma once

#include "cli/ctl/script.h"
#include "host/write/output.h"

// Turns the library's failure into the command line's.
Status exchange_status(ThrongStatus status, const ThrongError *cause, Error *err);

// The field that is set in the oneof of a Response or a ServerMessage, or NULL for an unknown one.
const ProtobufCFieldDescriptor *exchange_body(const ProtobufCMessage *message);

// The last response, if any came, is in `out`, also after a refusal; it lasts until the next call.
Status exchange_send(ThrongClient *client, const ScriptStep *step, const Throng__V1__Response **out,
                     Error *err);

// Writes the bytes of that response to `output`, with all pieces that follow.
Status exchange_save(ThrongClient *client, const ScriptStep *step,
                     const Throng__V1__Response *response, Output *output, Error *err);
