#include "process_setup.h"

#include <fulmar/base/errors.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <cstring>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace fulmar::program
{
namespace
{
volatile std::sig_atomic_t has_stop_signal = 0;

bool has_mpi_launcher()
{
  constexpr std::array signs = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID"};
  return std::any_of(signs.begin(), signs.end(),
                     [](const char *name) { return std::getenv(name) != nullptr; });
}

bool has_all_ranks_here()
{
  const char *n_ranks = std::getenv("OMPI_COMM_WORLD_SIZE");
  const char *n_here = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  return n_ranks != nullptr && n_here != nullptr && std::strcmp(n_ranks, n_here) == 0;
}

/// It is zero for a variable that is not set, or not a positive number.
long count_in(const char *variable)
{
  const char *text = std::getenv(variable);
  return text == nullptr ? 0 : std::max(std::strtol(text, nullptr, 10), 0L);
}
} // namespace

long launched_tasks()
{
  // The innermost launcher counts: mpirun starts its own helpers with srun.
  for (const char *variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"})
    if (const long n_tasks = count_in(variable); n_tasks > 0)
      return n_tasks;
  return 1;
}

void require_joined_tasks(const unsigned int n_ranks)
{
  if (n_ranks == 1 && launched_tasks() > 1 && count_in("FULMAR_SEPARATE_TASKS") == 0)
    throw InputError(
        "The launcher has started " + std::to_string(launched_tasks()) +
        " tasks, but MPI has not joined them, so each would do the whole run. Use srun --mpi=pmix, "
        "or the mpirun of the MPI that Fulmar was built with. If each task has a case and a folder "
        "of its own, set FULMAR_SEPARATE_TASKS=1.");
}

unsigned int cores_of_task()
{
  constexpr long most_threads = 1024;
  return std::clamp(count_in("SLURM_CPUS_PER_TASK"), 1L, most_threads);
}

std::function<bool()> catch_stop_signals()
{
  for (const int signal : {SIGTERM, SIGINT, SIGUSR1})
  {
    struct sigaction action = {};
    action.sa_handler = [](int /*signal*/) { has_stop_signal = 1; };
    // A second Ctrl-C ends the process at once.
    action.sa_flags = signal == SIGINT ? static_cast<int>(SA_RESTART | SA_RESETHAND) : SA_RESTART;
    sigaction(signal, &action, nullptr);
  }
  return [] { return has_stop_signal != 0; };
}

void suit_mpi_to_launcher()
{
  // A lone process needs no daemon and no network, for which Open MPI would wait a third of a
  // second.
  if (!has_mpi_launcher())
  {
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    // Lone processes share the name of their session's folder, and one may remove it under another.
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  }
  // Ranks on one machine need only shared memory. Open MPI 5 would probe TCP too, and warn if the
  // machine's addresses do not suit it.
  else if (has_all_ranks_here())
    setenv("OMPI_MCA_btl", "self,vader", 0);
}

void keep_freed_memory()
{
#ifdef __GLIBC__
  // Each level frees what the next one needs. Memory that is kept takes no page faults again.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
#endif
}
} // namespace fulmar::program
