// A whole run from C++: the lift of an airfoil to a tolerance, with a line after each level.

#include <fulmar/driver/signals.h>
#include <fulmar/driver/simulation.h>

#include <deal.II/base/mpi.h>

#include <cmath>
#include <iomanip>
#include <iostream>

int main(int argc, char **argv)
try
{
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  std::ostream nowhere(nullptr);
  std::ostream &out =
      dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0 ? std::cout : nowhere;

  fulmar::Settings settings;
  settings.geometry.airfoil = "naca0012";
  settings.flow.mach = 0.5;
  settings.flow.alpha = 2;
  settings.goal.targets = {"lift"};
  settings.goal.tolerance = 1e-4;

  fulmar::Signals signals;
  signals.level_finished.connect(
      [&](const unsigned int index, const fulmar::LevelResult &level)
      {
        out << "Level " << index << ": lift " << std::setprecision(8)
            << level.coefficients.at("lift").value << " with " << level.n_unknowns << " unknowns\n";
      });

  const fulmar::Result result = fulmar::simulate(settings, MPI_COMM_WORLD, nowhere, signals);
  out << result.message << '\n';
  if (result.status != fulmar::Status::converged)
    return 1;

  // From the full potential equation, which has the same solution in subsonic flow.
  const double true_lift = 0.28653976;
  const fulmar::Coefficient &lift = result.best.coefficients.at("lift");
  out << "The lift is " << lift.value << " +- " << lift.error.value() << ", and the true one is "
      << true_lift << ".\n";
  return std::abs(lift.value - true_lift) <= lift.error.value() ? 0 : 1;
}
catch (const std::exception &error)
{
  std::cerr << error.what() << '\n';
  return 1;
}
