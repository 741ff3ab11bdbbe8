#include "mpi_world.h"

#include <fulmar/base/errors.h>

#include <deal.II/base/mpi.h>

#include <p4est_base.h>
#include <unistd.h>

#include <map>
#include <regex>

#include "parallel/exchange.h"
#include "process_setup.h"

namespace fulmar::python
{
namespace
{
/// The process that has started MPI, if Fulmar has. A forked child has another number.
pid_t mpi_owner = 0;

std::map<std::string, std::string> environment()
{
  std::map<std::string, std::string> variables;
  for (char **entry = environ; *entry != nullptr; ++entry)
    if (const char *sign = std::strchr(*entry, '='))
      variables[std::string(*entry, sign - *entry)] = sign + 1;
  return variables;
}

bool has_ended()
{
  int is_finalized = 0;
  MPI_Finalized(&is_finalized);
  return is_finalized != 0;
}

/// A lone process sets variables that would make its children, and any mpirun among them, join it.
void start_lone_mpi()
{
  const std::map<std::string, std::string> before = environment();
  const std::regex of_launcher("(OMPI|PMIX?|PRTE|ORTE|SLURM)_.*");
  for (const auto &variable : before)
    if (std::regex_match(variable.first, of_launcher))
      unsetenv(variable.first.c_str());
  program::suit_mpi_to_launcher();
  int level = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_MULTIPLE, &level);
  for (const auto &variable : environment())
    if (before.count(variable.first) == 0)
      unsetenv(variable.first.c_str());
  for (const auto &[name, value] : before)
    setenv(name.c_str(), value.c_str(), 1);
}
} // namespace

void start_mpi(const bool alone)
{
  if (has_ended())
    throw std::runtime_error(
        "MPI has been finalised, and cannot start again. Call Fulmar before MPI.Finalize().");
  int is_initialized = 0;
  MPI_Initialized(&is_initialized);
  if (is_initialized == 0)
  {
    if (int level = 0; alone || program::launched_tasks() == 1)
      start_lone_mpi();
    else
    {
      program::suit_mpi_to_launcher();
      MPI_Init_thread(nullptr, nullptr, MPI_THREAD_MULTIPLE, &level);
    }
    mpi_owner = getpid();
  }

  // deal.II's MPI_InitFinalize would do this, but refuses an MPI that has been started.
  static const bool is_quiet = []
  {
    if (sc_package_id < 0)
      sc_init(MPI_COMM_NULL, 0, 0, nullptr, SC_LP_SILENT);
    if (p4est_package_id < 0)
      p4est_init(nullptr, SC_LP_SILENT);
    return true;
  }();
  static_cast<void>(is_quiet);
}

void finish_mpi()
{
  if (mpi_owner == getpid() && !has_ended())
    MPI_Finalize();
}

bool allows_threads()
{
  int level = 0;
  MPI_Query_thread(&level);
  return level >= MPI_THREAD_SERIALIZED;
}

Ranks::Ranks(const std::optional<MPI_Fint> handle, const bool alone)
{
  const MPI_Comm given = handle ? MPI_Comm_f2c(*handle) : alone ? MPI_COMM_SELF : MPI_COMM_WORLD;
  int is_between_groups = 0;
  if (given != MPI_COMM_NULL && given != MPI_Comm())
    MPI_Comm_test_inter(given, &is_between_groups);
  if (given == MPI_COMM_NULL || given == MPI_Comm() || is_between_groups != 0)
    throw InputError(
        "comm is null, freed, or an intercommunicator. Give one such as MPI.COMM_SELF.");
  if (!handle && !alone)
    program::require_joined_tasks(dealii::Utilities::MPI::n_mpi_processes(given));
  MPI_Comm_dup(given, &communicator);
}

Ranks::~Ranks()
{
  if (!has_ended())
    MPI_Comm_free(&communicator);
}

unsigned int Ranks::rank() const
{
  return dealii::Utilities::MPI::this_mpi_process(communicator);
}

unsigned int Ranks::size() const
{
  return dealii::Utilities::MPI::n_mpi_processes(communicator);
}

std::vector<std::string> Ranks::gather(const std::string &bytes) const
{
  const std::vector<char> all =
      internal::gather_everywhere(std::vector(bytes.begin(), bytes.end()), communicator);
  std::vector<std::string> parts;
  const char *next = all.data();
  for (const std::size_t size :
       internal::gather_everywhere(std::vector{bytes.size()}, communicator))
    parts.emplace_back(std::exchange(next, next + size), size);
  return parts;
}
} // namespace fulmar::python
