// What the files of this folder share.
#pragma once

#include "cli/settings/settings.h"

Setting *settings_find(const Settings *settings, const char *name);  // or NULL

// Adds a copy to a list, or puts it in place of another option's value.
Status setting_add(Setting *setting, const char *text, int line, Error *err);

bool setting_value_is_secret(const Setting *setting, const char *text);

// Each gives values only to the settings that have no source yet.
Status settings_read_flags(Settings *settings, int argc, const char **argv, Error *err);
Status settings_read_variables(Settings *settings, Error *err);
Status settings_read_file(Settings *settings, Error *err);
