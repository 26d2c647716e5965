// What a subcommand is told, and by whom. Every subcommand has flags. A service takes each option
// that they leave out from the environment, and each that is still left out from a file:
//
//     --public-url URL    THRONG_PUBLIC_URL=URL    public-url: URL
#pragma once

#include "cli/option_table.h"
#include "scenario/yaml/node.h"

extern const struct poptOption settings_options[];  // that every service has

typedef enum { SOURCE_NONE, SOURCE_FLAG, SOURCE_VARIABLE, SOURCE_FILE } SettingSource;

typedef struct {
    char *text;  // of a switch, "true" or "false"
    int line;    // in the file, or 0
} SettingValue;

typedef struct {
    struct poptOption option;
    SettingSource source;
    ARRAY(SettingValue) values;  // one, unless the option is a list
} Setting;

typedef struct {
    const Subcommand *subcommand;
    Setting items[MOST_OPTIONS + 1];  // one for each option, and last one for the arguments
    uint32_t count;
    const char *file;  // that of --config, or NULL
} Settings;

// Also sets the log up, as far as it gets. Free the settings also after a refusal.
Status settings_read(const Subcommand *subcommand, int argc, const char **argv, Settings *out,
                     Error *err);
void settings_free(Settings *settings);

// The value of the option of that name, or NULL.
const char *settings_text(const Settings *settings, const char *name);

static inline const Setting *settings_arguments(const Settings *settings) {
    return &settings->items[settings->count - 1];
}

// Puts the values where the rows of the options say, and the shared ones into cli_options().
// Texts are lent, and last as long as the settings.
Status settings_hand_over(const Settings *settings, Error *err);

// Subcommands word their errors as if all came from flags. This names the variable, or the file
// and line, of the setting that an error speaks of.
void settings_explain(const Settings *settings, Error *err);

// To standard output, as a file that --config would take, without secrets.
void settings_show(const Settings *settings);

// Whether a variable or the file may give it, as they may all but the likes of --help.
bool setting_is_lasting(const struct poptOption *option);

Phrase setting_variable(const struct poptOption *option);  // "THRONG_PUBLIC_URL"
