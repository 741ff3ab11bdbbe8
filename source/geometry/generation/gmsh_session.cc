#include "gmsh_session.h"

#include <fulmar/internal/versions.h>

#include <dlfcn.h>
#include <fcntl.h>
#include <gmsh.h>
#include <unistd.h>

#include <clocale>
#include <csignal>
#include <cstdlib>
#include <mutex>

#include "child_process.h"

namespace fulmar::internal
{
namespace
{
std::mutex gmsh_mutex;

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

GmshSession::GmshSession() : owns_gmsh(!gmsh_is_initialised())
{
  if (owns_gmsh)
    gmsh::initialize(0, nullptr, false);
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
  // The options stay as they are, which keeps the next gmsh_is_initialised() silent.
  if (owns_gmsh)
    gmsh::finalize();
}

void GmshSession::set_option(const std::string &name, const double value)
{
  gmsh::option::setNumber(name, value);
}

std::vector<double> with_own_gmsh(const std::function<std::vector<double>(GmshSession &)> &work)
{
  const std::lock_guard lock(gmsh_mutex);
  const auto in_session = [&]
  {
    GmshSession session;
    return work(session);
  };
  return gmsh_is_initialised() ? in_child_process(in_session) : in_session();
}

std::vector<double>
with_isolated_gmsh(const std::function<std::vector<double>(GmshSession &)> &work,
                   const unsigned int most_seconds)
{
  const std::lock_guard lock(gmsh_mutex);
  return in_child_process(
      [&]
      {
        const int nowhere = open("/dev/null", O_WRONLY);
        dup2(nowhere, STDOUT_FILENO);
        dup2(nowhere, STDERR_FILENO);
        for (const int number : {SIGALRM, SIGINT, SIGTERM, SIGSEGV, SIGABRT})
          std::signal(number, SIG_DFL);
        alarm(most_seconds);
        GmshSession session;
        return work(session);
      });
}
} // namespace fulmar::internal
