#include "memory_budget.h"

#include <boost/format.hpp>
#include <sys/resource.h>

#include <filesystem>
#include <fstream>

#include "watch.h"

namespace fulmar::internal
{
namespace
{
constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The entry of a table in /proc, whose unit is the kibibyte.
double listed_bytes(const char *file, const std::string &key, const double otherwise)
{
  std::ifstream stream(file);
  double kibibytes = 0;
  for (std::string word; stream >> word;)
    if (word == key && stream >> kibibytes)
      return 1024 * kibibytes;
  return otherwise;
}

/// Batch systems and containers limit a job by its control group, or by one above that.
double control_group_limit()
{
  double least = unlimited;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);)
  {
    const bool is_unified = line.rfind("0::", 0) == 0;
    if (!is_unified && line.find(":memory:") == std::string::npos)
      continue;
    const std::filesystem::path root = is_unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    for (std::filesystem::path group = line.substr(line.rfind(':') + 1);;
         group = group.parent_path())
    {
      double limit = 0;
      if (std::ifstream(root / group.relative_path() /
                        (is_unified ? "memory.max" : "memory.limit_in_bytes")) >>
          limit)
        least = std::min(least, limit);
      if (!group.has_relative_path())
        break;
    }
  }
  return least;
}

double free_address_space()
{
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
    return unlimited;
  return double(limit.rlim_cur) - listed_bytes("/proc/self/status", "VmSize:", 0);
}
} // namespace

template <int dim>
double level_bytes(const HpSpace<dim> &space)
{
  // Fitted to peaks, which come with the solves on the enriched space. A cell's dense factors go
  // with the square of its unknowns, and flux derivatives and Krylov vectors with the number. The
  // rest is the mesh and the coarse factors.
  constexpr double per_entry = 9;
  constexpr double per_unknown = dim == 2 ? 1400 : 1800;
  constexpr double per_cell = 4e4;
  double bytes = per_cell * space.cells().size();
  for (const SpaceCell<dim> &cell : space.cells())
  {
    const double n_enriched = n_enriched_unknowns(cell);
    bytes += (per_entry * n_enriched + per_unknown) * n_enriched;
  }
  return bytes;
}

MemoryBudget::MemoryBudget(const double max_gigabytes, const MPI_Comm communicator,
                           const MPI_Comm all)
    : communicator(communicator), rank_bytes(free_address_space())
{
  MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  namespace mpi = dealii::Utilities::MPI;
  MPI_Comm whole_machine = MPI_COMM_NULL;
  MPI_Comm_split_type(all, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &whole_machine);
  const double in_use = mpi::sum(listed_bytes("/proc/self/status", "RssAnon:", 0), whole_machine);
  const double share = double(mpi::n_mpi_processes(machine)) / mpi::n_mpi_processes(whole_machine);
  MPI_Comm_free(&whole_machine);
  const double limit =
      std::min(control_group_limit(), max_gigabytes > 0 ? 1e9 * max_gigabytes : unlimited);
  machine_bytes =
      share * std::min(limit - in_use, listed_bytes("/proc/meminfo", "MemAvailable:", unlimited));
}

MemoryBudget::~MemoryBudget()
{
  MPI_Comm_free(&machine);
}

void MemoryBudget::require(const double bytes) const
{
  namespace mpi = dealii::Utilities::MPI;
  const bool is_rank_short = bytes > rank_bytes;
  const double sum = mpi::sum(bytes, machine);
  const double needed = is_rank_short ? bytes : sum;
  const double available = std::max(is_rank_short ? rank_bytes : machine_bytes, 0.);
  const unsigned int n_ranks = mpi::n_mpi_processes(communicator);
  const unsigned int first_short =
      mpi::min(needed > available ? mpi::this_mpi_process(communicator) : n_ranks, communicator);
  if (first_short == n_ranks)
    return;
  const std::string cause =
      (boost::format("the next level needs about %.3g GB of memory, and %.3g GB are left for it. "
                     "Continue with --resume on more machines or with more memory") %
       (needed / 1e9) % (available / 1e9))
          .str();
  throw LimitReached(mpi::broadcast(communicator, cause, first_short));
}

template double level_bytes(const HpSpace<2> &);
template double level_bytes(const HpSpace<3> &);
} // namespace fulmar::internal
