#pragma once

#include <sstream>
#include <string>
#include <vector>

namespace fulmar::tests
{
/// Every name in a Registry, so that a new plugin meets the tests of the others.
template <typename Registry>
std::vector<std::string> plugin_names(const Registry &registry)
{
  std::vector<std::string> names;
  std::istringstream list(registry.names());
  for (std::string name; std::getline(list >> std::ws, name, ',');)
    names.push_back(name);
  return names;
}
} // namespace fulmar::tests
