#pragma once

#include <fulmar/io/result.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <boost/signals2/signal.hpp>

namespace fulmar
{
/// The discrete flow of one level. It is valid while its signal is being handled.
template <int dim>
struct LevelSolution
{
  const dealii::DoFHandler<dim> &dof_handler;
  const dealii::Mapping<dim> &mapping;

  /// Density, momentum and total energy, without ghost values.
  const dealii::LinearAlgebra::distributed::Vector<double> &state;
};

/// What a run tells its caller, on every rank.
struct Signals
{
  /// After each level, with its number and its coefficients.
  boost::signals2::signal<void(unsigned int, const LevelResult &)> level_finished;

  /// Just after that, in a two-dimensional run.
  boost::signals2::signal<void(const LevelSolution<2> &)> solution_2d;

  /// The same in a three-dimensional run.
  boost::signals2::signal<void(const LevelSolution<3> &)> solution_3d;

  /// Optional, and asked often. Once it is true on any rank, the run ends with its best result.
  std::function<bool()> should_stop;
};
} // namespace fulmar
