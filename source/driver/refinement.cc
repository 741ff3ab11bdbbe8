#include "refinement.h"

#include "stop_rule.h"

namespace fulmar::internal
{
namespace
{
/// In tolerances. Aiming lower than 1 costs less than one more level would.
constexpr double aim = 0.55;

/// A bar of fewer tolerances than this may be closed by higher degrees alone.
constexpr double last_step_reach = 8;

// The cells' models do not hold for larger steps.
constexpr double boldest_reduction = 0.07;
constexpr double largest_growth = 2.3;

constexpr double mildest_reduction = 0.6;
} // namespace

template <int dim>
Refinement<dim>::Refinement(const Settings &settings, const Level<dim> &level, const double error)
    : settings(settings), error(error), n_unknowns(level.space().dof_handler().n_dofs()),
      source(level.reconstruction()), cells(level.cell_errors())
{
}

template <int dim>
WishOptions Refinement<dim>::wish_options(const double reduction) const
{
  WishOptions options;
  options.max_degree = settings.adaptation.max_degree;
  if (settings.adaptation.mode == "h")
    options.min_degree = options.max_degree = settings.discretization.degree;
  if (!settings.adaptation.anisotropic)
    options.max_aspect_ratio = 1;
  options.may_keep_cells =
      settings.adaptation.mode == "hp" && error < last_step_reach * settings.goal.tolerance;
  options.reduction = reduction;
  options.max_unknowns =
      std::min(largest_growth * n_unknowns, 0.9 * settings.goal.max_unknowns) / (dim + 2);
  return options;
}

template <int dim>
LevelStart<dim> Refinement<dim>::next_level(const double boldness) const
{
  const double reduction = std::pow(
      std::clamp(aim * settings.goal.tolerance / error, boldest_reduction, mildest_reduction),
      boldness);
  WishOptions options = wish_options(reduction);

  // A mesh has only about the unknowns that were planned for it.
  constexpr unsigned int max_attempts = 8;
  for (unsigned int attempt = 0; attempt < max_attempts; ++attempt)
  {
    const Wishes<dim> wishes = source.adaptor->choose(*source.guesses.space, cells, options);
    const std::shared_ptr<SpaceAdaptor<dim>> adaptor = source.adaptor->clone();
    Fields<dim> guesses = adaptor->adapt(source.guesses, wishes);
    const double excess =
        double(guesses.space->dof_handler().n_dofs()) / settings.goal.max_unknowns;
    if (excess <= 1)
      return {adaptor, std::move(guesses), reduction * error};
    options.max_unknowns = 0.9 * std::min(options.max_unknowns, wishes.n_unknowns) / excess;
  }
  throw LimitReached(too_many_unknowns(settings));
}

template class Refinement<2>;
template class Refinement<3>;
} // namespace fulmar::internal
