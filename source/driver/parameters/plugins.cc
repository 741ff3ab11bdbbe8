
#include <fulmar/assemblers/shock_capturing.h>
#include <fulmar/driver/plugins.h>

#include <dlfcn.h>

#include <filesystem>
#include <regex>

#include "bindings.h"
#include "driver/case/geometries.h"
#include "driver/level/adaptors.h"
#include "io/result_files.h"
#include "needed_libraries.h"

namespace fulmar
{
namespace
{
/// A second Fulmar or deal.II would spoil the first one's globals as soon as it was loaded.
void refuse_other_builds(const std::string &file)
{
#ifdef DEBUG
  const std::string build_type = "Debug";
#else
  const std::string build_type = "Release";
#endif
  const auto is_second_copy = [](const std::string &name)
  {
    return std::regex_search(name, std::regex(R"(^lib(fulmar|deal\.ii|deal_II)\.)")) &&
           dlopen(name.c_str(), RTLD_LAZY | RTLD_NOLOAD) == nullptr;
  };
  const std::vector<std::string> needed = internal::needed_libraries(file);
  const auto other = std::find_if(needed.begin(), needed.end(), is_second_copy);
  if (other != needed.end())
    throw InputError("Plugins/Libraries: '" + file + "' needs " + *other +
                     ", which this program does not use. Build it against this Fulmar, with "
                     "-DCMAKE_BUILD_TYPE=" +
                     build_type + '.');
}

/// The library stays loaded, as what it makes may outlive any owner.
void load_library(const std::string &file, Plugins &plugins)
{
  refuse_other_builds(file);
  void *library = dlopen(std::filesystem::absolute(file).c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr)
    throw InputError("Plugins/Libraries: '" + file + "' cannot be loaded: " + dlerror() +
                     ". Check its path, and build it against this Fulmar.");

  const auto register_plugins = reinterpret_cast<decltype(&fulmar_register_plugins)>(
      dlsym(library, "fulmar_register_plugins"));
  if (register_plugins == nullptr)
    throw InputError("Plugins/Libraries: '" + file +
                     "' has no plugins. Define fulmar_register_plugins() in it, as "
                     "<fulmar/driver/plugins.h> declares it.");
  register_plugins(plugins);
}
} // namespace

template <int dim>
Registries<dim>::Registries()
    : numerical_fluxes(internal::numerical_fluxes<dim>()),
      boundary_conditions(internal::boundary_kinds<dim>()),
      functionals(internal::functionals<dim>()), shock_capturings(internal::shock_capturings<dim>())
{
}

Plugins::Plugins(const Settings &settings)
    : geometries(internal::geometries()), adaptors(internal::adaptors()),
      values(settings.plugins.parameters)
{
  for (const std::string &file : settings.plugins.libraries)
    load_library(file, *this);
  if (settings.plugins.setup)
    settings.plugins.setup(*this);
}

std::string Plugins::declare(const Parameter &parameter)
{
  if (!std::regex_match(parameter.path, std::regex(R"(\w+( \w+)*/\w+( \w+)*)")))
    throw InputError("A plugin declares the parameter '" + parameter.path +
                     "'. Name it like 'Section/Name', in plain words.");
  declared.push_back(parameter);
  return values.try_emplace(parameter.path, parameter.default_value).first->second;
}

double Plugins::declare_number(const std::string &path, const double default_value,
                               const std::string &description)
{
  const std::string text = declare({path, internal::exact_text(default_value), description, true});
  const std::optional<double> value = internal::bindings::parse_number(text);
  if (!value)
    throw InputError(path + " cannot be '" + text + "'. It must be a number.");
  return *value;
}

std::string Plugins::declare_text(const std::string &path, const std::string &default_value,
                                  const std::string &description)
{
  return declare({path, default_value, description, false});
}

template struct Registries<2>;
template struct Registries<3>;
} // namespace fulmar
