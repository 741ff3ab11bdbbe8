#include <fulmar/adaptation/metric_remeshing.h>
#include <fulmar/assemblers/shock_capturing.h>
#include <fulmar/driver/plugins.h>
#include <fulmar/io/result_files.h>

#include <dlfcn.h>

#include <filesystem>
#include <regex>

#include "bindings.h"
#include "geometries.h"

/// Through it, a plugin tells which of Fulmar's libraries it was linked to.
extern "C" const char *fulmar_build_type()
{
#ifdef DEBUG
  return "Debug";
#else
  return "Release";
#endif
}

namespace fulmar
{
namespace
{
/// The library stays loaded, as what it makes may outlive any owner.
void load_library(const std::string &file, Plugins &plugins)
{
  void *library = dlopen(std::filesystem::absolute(file).c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr)
    throw InputError("Plugins/Libraries: '" + file + "' cannot be loaded: " + dlerror() +
                     ". Check its path, and build it against this Fulmar.");

  const auto build_type =
      reinterpret_cast<decltype(&fulmar_build_type)>(dlsym(library, "fulmar_build_type"));
  if (build_type != nullptr && std::string(build_type()) != fulmar_build_type())
    throw InputError("Plugins/Libraries: '" + file + "' is a " + build_type() +
                     " build. Build it with -DCMAKE_BUILD_TYPE=" + fulmar_build_type() + '.');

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
      functionals(internal::functionals<dim>()),
      shock_capturings(internal::shock_capturings<dim>()), adaptors("adaptor")
{
  adaptors.add("remeshing",
               [](const AdaptorContext &context)
               {
                 return std::make_shared<internal::MetricRemeshing>(
                     context.geometry.mesh, internal::orthonormal_family(context.max_degree),
                     context.communicator);
               });
}

Plugins::Plugins(const Settings &settings)
    : geometries(internal::geometries()), values(settings.plugins.parameters)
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
} // namespace fulmar
