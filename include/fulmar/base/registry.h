#pragma once

#include <fulmar/base/errors.h>

#include <algorithm>
#include <cctype>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>

namespace fulmar
{
/// The implementations of an interface, by the names that a parameter file uses.
template <typename Interface, typename... Arguments>
class Registry
{
public:
  using Factory = std::function<std::shared_ptr<const Interface>(Arguments...)>;

  /// `kind` says in messages what the plugins are, such as "numerical flux".
  explicit Registry(std::string kind) : kind(std::move(kind)) {}

  /// A name has letters, digits, spaces, '_' and '-'. Throws InputError if it is taken.
  void add(const std::string &name, Factory factory)
  {
    const auto is_plain = [](const unsigned char c)
    { return std::isalnum(c) || c == ' ' || c == '_' || c == '-'; };
    if (name.empty() || !std::all_of(name.begin(), name.end(), is_plain))
      throw InputError("'" + name + "' cannot name a " + kind +
                       ". Use letters, digits, spaces, '_' and '-'.");
    if (!factories.emplace(name, std::move(factory)).second)
      throw InputError("There are two plugins for the " + kind + " '" + name + "'. Rename one.");
  }

  /// The same for a class whose constructor takes the arguments.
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

  /// As a comma list.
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
} // namespace fulmar
