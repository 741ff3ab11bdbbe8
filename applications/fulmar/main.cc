#include <fulmar/algebra/shared_failure.h>
#include <fulmar/design/optimize.h>
#include <fulmar/driver/parameters.h>
#include <fulmar/driver/signals.h>
#include <fulmar/driver/simulation.h>

#include <deal.II/base/mpi.h>

#include <iostream>

#include "command_line.h"
#include "process_setup.h"

namespace
{
using fulmar::program::Command;

enum ExitStatus
{
  success = 0,
  computation_failed = 1,
  bad_input = 2,
  limit_reached = 3
};

template <typename Outcome>
ExitStatus exit_status(const Outcome &outcome)
{
  if (outcome.status == fulmar::Status::failed)
    throw fulmar::ComputationError(outcome.message);
  return outcome.status == fulmar::Status::converged ? success : limit_reached;
}

ExitStatus execute(const Command &command, std::ostream &out)
{
  if (command.action == Command::Action::help)
    out << fulmar::program::help_text();
  else if (command.action == Command::Action::version)
    out << "Fulmar " FULMAR_VERSION ", with deal.II " DEAL_II_PACKAGE_VERSION "\n";
  else if (command.action == Command::Action::print_parameters)
    fulmar::write_parameters(out, command.settings);
  else if (command.action == Command::Action::check)
    (fulmar::is_design(command.settings) ? fulmar::check_design : fulmar::check_input)(
        command.settings, MPI_COMM_WORLD, out);
  else
  {
    fulmar::program::require_joined_tasks(dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD));
    fulmar::Signals signals;
    signals.should_stop = fulmar::program::catch_stop_signals();
    if (fulmar::is_design(command.settings))
      return exit_status(
          fulmar::optimize(command.settings, MPI_COMM_WORLD, out, {{}, signals.should_stop}));
    return fulmar::is_sweep(command.settings)
               ? exit_status(fulmar::sweep(command.settings, MPI_COMM_WORLD, out, signals))
               : exit_status(fulmar::simulate(command.settings, MPI_COMM_WORLD, out, signals));
  }
  return success;
}
} // namespace

int main(int argc, char **argv)
{
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  fulmar::program::suit_mpi_to_launcher();
  fulmar::program::keep_freed_memory();
  // PETSc, which deal.II starts, would act on options such as -help.
  int n_arguments_for_mpi = 1;
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(n_arguments_for_mpi, argv, 1);

  std::ostream nowhere(nullptr);
  const bool is_first = dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;
  std::ostream &errors = is_first ? std::cerr : nowhere;
  try
  {
    Command command;
    fulmar::internal::with_shared_failure<fulmar::InputError>(
        MPI_COMM_WORLD,
        [&] {
          command =
              fulmar::program::parse_command_line(arguments, fulmar::program::cores_of_task());
        });
    return execute(command, is_first ? std::cout : nowhere);
  }
  catch (const fulmar::InputError &error)
  {
    errors << "fulmar: " << error.what() << '\n';
    return bad_input;
  }
  catch (const fulmar::ComputationError &error)
  {
    errors << "fulmar: " << error.what() << '\n';
    return computation_failed;
  }
  catch (const std::exception &error)
  {
    // The other ranks do not know of this one, and would wait forever.
    std::cerr << "fulmar: " << error.what() << '\n';
    if (dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1)
      MPI_Abort(MPI_COMM_WORLD, computation_failed);
    return computation_failed;
  }
}
