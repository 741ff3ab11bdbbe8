#include "gmsh_session.h"

#include <dlfcn.h>
#include <gmsh.h>

#include <clocale>
#include <cstdlib>

namespace fulmar::internal
{
namespace
{
std::mutex gmsh_mutex;

/// Gmsh 4.8 cannot be asked. Uninitialised, it either throws or leaves the value as it is.
bool gmsh_is_initialised()
{
  double verbosity = -1;
  try
  {
    gmsh::option::getNumber("General.Verbosity", verbosity);
  }
  catch (...)
  {
    return false;
  }
  return verbosity >= 0;
}

/// Null unless Gmsh or the application has brought OpenMP in.
template <typename Function>
Function *openmp_function(const char *name)
{
  return reinterpret_cast<Function *>(dlsym(RTLD_DEFAULT, name));
}
} // namespace

ProcessSettingsGuard::ProcessSettingsGuard()
    : locale(std::setlocale(LC_ALL, nullptr)),
      previous_random_state(
          initstate(1, reinterpret_cast<char *>(random_state.data()), sizeof(random_state)))
{
  for (const char *name : {"PATH", "PYTHONPATH"})
  {
    environment.emplace_back(name, std::nullopt);
    if (const char *value = std::getenv(name))
      environment.back().second = value;
  }
  if (auto *get = openmp_function<int()>("omp_get_max_threads"))
    n_openmp_threads = get();
}

ProcessSettingsGuard::~ProcessSettingsGuard()
{
  if (auto *set = openmp_function<void(int)>("omp_set_num_threads"))
    set(n_openmp_threads);
  for (const auto &[name, value] : environment)
    if (value)
      setenv(name, value->c_str(), 1);
    else
      unsetenv(name);
  setstate(previous_random_state);
  std::setlocale(LC_ALL, locale.c_str());
}

GmshSession::GmshSession() : lock(gmsh_mutex), owns_gmsh(!gmsh_is_initialised())
{
  if (owns_gmsh)
    gmsh::initialize(0, nullptr, false);
  else
    gmsh::model::getCurrent(previous_model);
  set_option("General.Terminal", 0);
  set_option("General.Verbosity", 0);
  set_option("General.NumThreads", 1);
  // An exception would end the process, for Gmsh would throw it inside an OpenMP region.
  set_option("General.AbortOnError", 0);
  gmsh::model::add("fulmar");
}

GmshSession::~GmshSession()
{
  gmsh::model::remove();
  if (owns_gmsh)
  {
    // The options stay as they are, which keeps the next gmsh_is_initialised() silent.
    gmsh::finalize();
    return;
  }
  gmsh::model::setCurrent(previous_model);
  for (auto option = previous_options.rbegin(); option != previous_options.rend(); ++option)
    gmsh::option::setNumber(option->first, option->second);
}

void GmshSession::set_option(const std::string &name, const double value)
{
  double previous = 0;
  gmsh::option::getNumber(name, previous);
  previous_options.emplace_back(name, previous);
  gmsh::option::setNumber(name, value);
}
} // namespace fulmar::internal
