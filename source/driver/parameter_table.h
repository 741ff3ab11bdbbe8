#pragma once

#include <fulmar/driver/settings.h>

#include <functional>

namespace fulmar::internal
{
/// One parameter, bound to its member of a Settings.
struct Parameter
{
  std::string section;
  std::string name;
  std::string description;

  /// Completes "It must be ...".
  std::string requirement;

  std::function<std::string()> get;

  /// False, with nothing changed, for a text that breaks the requirement.
  std::function<bool(const std::string &)> set;

  std::string path() const { return section + '/' + name; }
};

/// All parameters. The settings must outlive the table.
std::vector<Parameter> parameter_table(Settings &settings);
} // namespace fulmar::internal
