#include "cli/serve/news.h"

#include <inttypes.h>

#include "cli/cli.h"
#include "log/log.h"

void serve_tell_world(const HostedWorld *world, bool is_resumed) {
    const Throng__V1__WorldInfo *info = &hosted_world_latest(world)->info;
    Phrase run = {0}, past = {0};
    if (info->run != 0) run = phrase_format(", recorded as run %" PRIu64 " in ", info->run);
    if (is_resumed)
        past = phrase_format(", resumed at tick %" PRIu64, info->tick);
    else if (info->parent_run != 0)
        past = phrase_format(", forked from run %" PRIu64 " at tick %" PRIu64, info->parent_run,
                             info->fork_tick);
    log_write(LEVEL_INFO,
              LOG_FIELDS({"world", .number = info->id}, {"name", .text = info->name},
                         {info->run != 0 ? "run" : NULL, .number = info->run}),
              "World %u is %s, with %u agent%s at %g Hz%s%s%s%s.", info->id, info->name,
              info->agents, plural(info->agents), info->tick_rate_hz, run.text,
              info->run != 0 ? cli_options()->db : "", past.text,
              info->phase == PHASE(PAUSED) ? " and paused" : "");
}

void serve_tell_takeover(Host *host, const Takeover *takeover, bool was_asked_to_resume) {
    for (uint32_t i = 0; i < host_world_count(host); i++)
        serve_tell_world(host_world_at(host, i), true);
    if (takeover->sessions > 0)
        log_write(LEVEL_INFO, NULL, "Waiting for %u client%s to come back.", takeover->sessions,
                  plural(takeover->sessions));
    else if (was_asked_to_resume && host_world_count(host) == 0)
        log_write(LEVEL_INFO, NULL, "There is no world to resume.");
    if (takeover->left_run != 0)
        log_write(LEVEL_INFO, LOG_FIELDS({"run", .number = takeover->left_run}),
                  "The last daemon crashed. `throng serve --resume-run %" PRIu64
                  "` would carry its worlds on.",
                  takeover->left_run);
}
