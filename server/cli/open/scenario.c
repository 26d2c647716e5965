#include "cli/cli.h"
#include "host/library/library.h"

Status cli_open_scenario(const char *path_or_name, Scenario **out, Error *err) {
    Status status =
        library_open_scenario(cli_options()->db, path_or_name, cli_options()->overrides, out, err);
    if (status != STATUS_OK) return status;
    cli_warn_of(&(*out)->warnings);
    return STATUS_OK;
}

void cli_offer_scenarios(Completer completer) {
    BundledScenario info;
    for (uint32_t i = 0; i < scenario_bundled_count(); i++)
        if (scenario_bundled_info(i, &info, NULL) == STATUS_OK)
            completer.add(completer.context, info.name, info.description);
}

uint64_t cli_seed(const Scenario *scenario) {
    return cli_options()->has_seed ? cli_options()->seed : site_def(scenario->site)->seed;
}
