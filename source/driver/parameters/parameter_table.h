#pragma once

#include <fulmar/driver/settings.h>

#include "bindings.h"

namespace fulmar::internal
{
/// One parameter, bound to its member of a Settings.
struct Parameter : bindings::Binding
{
  std::string section;
  std::string name;
  std::string description;

  std::string path() const { return section + '/' + name; }
};

/// The one parameter that decides which others there are.
Parameter libraries_parameter(Settings &settings);

/// All parameters, with those of plugins. The settings must outlive the table.
std::vector<Parameter> parameter_table(Settings &settings);

/// The text of each parameter, by its path.
std::map<std::string, std::string> parameter_values(Settings settings);
} // namespace fulmar::internal
