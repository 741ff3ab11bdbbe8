#pragma once

#include <fulmar/base/errors.h>

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>

namespace fulmar::internal
{
/// The implementations of an interface, by the names that a parameter file uses.
template <typename Interface, typename... Arguments>
class Registry
{
public:
  using Factory = std::function<std::shared_ptr<const Interface>(Arguments...)>;

  /// `kind` says in messages what the plugins are, such as "numerical flux".
  explicit Registry(std::string kind) : kind(std::move(kind)) {}

  void add(const std::string &name, Factory factory) { factories[name] = std::move(factory); }

  template <typename Plugin>
  void add(const std::string &name)
  {
    add(name, [](Arguments... arguments) { return std::make_shared<Plugin>(arguments...); });
  }

  std::shared_ptr<const Interface> create(const std::string &name, Arguments... arguments) const
  {
    const auto found = factories.find(name);
    if (found == factories.end())
      throw InputError("'" + name + "' is not a " + kind + ". Choose from: " + names() + ".");
    return found->second(arguments...);
  }

  bool has(const std::string &name) const { return factories.count(name) != 0; }

  std::string names() const
  {
    std::string list;
    for (const auto &entry : factories)
      list += (list.empty() ? "" : ", ") + entry.first;
    return list;
  }

private:
  std::string kind;
  std::map<std::string, Factory> factories;
};
} // namespace fulmar::internal
