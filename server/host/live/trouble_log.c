#include "host/live/trouble_log.h"

#include <inttypes.h>

bool trouble_log_add(TroubleLog *log, const Throng__V1__Scene *scene, const StoredEvent *event,
                     double now_s, Error *line) {
    if (log->count == 0) log->period_end_s = now_s + TROUBLE_LOG_PERIOD_S;
    if (++log->count > TROUBLE_LOG_LINES) return false;
    event_explain(scene, event, line);
    return true;
}

bool trouble_log_close(TroubleLog *log, double now_s, Error *line) {
    uint64_t count = log->count;
    if (now_s < log->period_end_s) return false;
    log->count = 0;
    if (count <= TROUBLE_LOG_LINES) return false;
    error_format(line, (InputPos){0}, "and %" PRIu64 " more stuck agents or failed orders",
                 count - TROUBLE_LOG_LINES);
    return true;
}
