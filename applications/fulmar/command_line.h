#pragma once

#include <fulmar/driver/settings.h>

namespace fulmar::program
{
struct Command
{
  enum class Action
  {
    run,
    check,
    print_parameters,
    help,
    version
  };

  Action action = Action::run;
  Settings settings;
};

/// Reads the case file, and then applies the options, which override it. Throws InputError.
Command parse_command_line(const std::vector<std::string> &arguments,
                           unsigned int default_threads = 1);

std::string help_text();
} // namespace fulmar::program
