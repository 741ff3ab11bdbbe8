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

/// All parameters. The settings must outlive the table.
std::vector<Parameter> parameter_table(Settings &settings);
} // namespace fulmar::internal
