#include "refinement.h"

#include "driver/run/stop_rule.h"

namespace fulmar::internal
{
namespace
{
/// How the bar is led to the tolerance. All but the reductions are in tolerances.
struct Approach
{
  /// Aiming lower than 1 costs less than one more level would.
  double aim;

  /// A lower bar may be closed by higher degrees alone.
  double last_step_reach;

  /// For a step from further away.
  double stage;

  // The cells' models do not hold for larger steps.
  double boldest_reduction;
  double boldest_last_reduction;
};

constexpr Approach direct_approach = {0.55, 8, 0.55, 0.07, 0.07};

/// New cells miss their aim by a factor of two or three, and higher degrees meet it. So in smooth
/// flow the last remeshing stops well short, where it is cheap.
constexpr Approach staged_approach = {0.65, 16, 5, 0.05, 0.03};

constexpr double largest_growth = 2.3;

/// The rings toward an edge or a tip can take many times the tetrahedra that were planned.
constexpr double largest_real_growth = 3.5;

/// The remesher ignores a smaller change.
constexpr double mildest_reduction = 0.6;

/// A mesh comes out with about a tenth more or fewer unknowns than were planned.
constexpr double margin_of_unknowns = 0.9;

/// Profiles thin on every level, as the bar learns from the value's change what error they leave.
constexpr double mildest_thinning = 0.55;

/// In chords times sound speeds. A thinner profile slides so freely that GMRES stalls on that mode.
constexpr double least_diffusivity = 3e-5;

/// The diffusivity whose profiles the cells resolve: a geometric mean, weighted with their errors.
double resolved_diffusivity(const std::vector<CellError> &cells, const MPI_Comm communicator)
{
  Vector2 sums;
  for (const CellError &cell : cells)
    if (cell.profile)
      sums += cell.error *
              Vector2({1, std::log(cell.profile->width / cell.profile->width_per_diffusivity)});
  sums = dealii::Utilities::MPI::sum(sums, communicator);
  return sums[0] > 0 ? std::exp(sums[1] / sums[0]) : 0;
}
} // namespace

template <int dim>
Refinement<dim>::Refinement(const Run<dim> &run, const Level<dim> &level, const double error)
    : settings(run.settings), error(error), n_unknowns(level.space().dof_handler().n_dofs()),
      source(level.reconstruction()), cells(level.cell_errors()),
      has_shock_from_kink(level.has_shock_from_kink()),
      // A smooth flow's drag is all dissipation, whose cells' errors have one sign. On the few
      // cells of a staged approach their sum can exceed the bar, which adds their squares.
      is_staged(dim == 2 && has_simplices() && settings.adaptation.mode == "hp" &&
                source.diffusivity == 0 && !level.has_shocks() && !is_target("drag", settings))
{
  choose_diffusivity(level.target_bars(), run.flow_case.chord);
}

template <int dim>
void Refinement<dim>::choose_diffusivity(const TargetBars &bars, const double chord)
{
  const double resolved = resolved_diffusivity(cells, source.guesses.space->communicator());
  if (resolved == 0)
    return;
  if (bars.profiles == 0)
  {
    // The first profiles are thinner than today's cells, and have about a fifth of their error.
    constexpr double first_thinning = 0.3;
    constexpr double first_error_share = 0.2;
    diffusivity = first_thinning * resolved;
    profile_error = first_error_share * error;
    return;
  }

  // Their error is about proportional to the diffusivity. It need not outrun the mesh's.
  constexpr double share_of_goal = 0.45;
  constexpr double reach_of_one_level = 0.1;
  const double wanted =
      share_of_goal * std::max(settings.goal.tolerance, reach_of_one_level * error);
  const double thinning = std::clamp(wanted / bars.profiles, boldest_thinning, mildest_thinning);
  diffusivity = std::max(thinning * source.diffusivity,
                         std::min(least_diffusivity * chord, source.diffusivity));
  profile_error = diffusivity / source.diffusivity * bars.profiles;
  error = bars.mesh;
}

template <int dim>
bool Refinement<dim>::has_simplices() const
{
  return source.guesses.space->family().scalar_element(0).reference_cell().is_simplex();
}

template <int dim>
bool Refinement<dim>::is_near_tolerance() const
{
  return error <
         (is_staged ? staged_approach : direct_approach).last_step_reach * settings.goal.tolerance;
}

template <int dim>
RefinementOptions Refinement<dim>::refinement_options(const double reduction) const
{
  RefinementOptions options;
  options.max_degree = settings.adaptation.max_degree;
  // A degree more has 1.5 times the unknowns on a tetrahedron, and takes twice the work for each.
  constexpr unsigned int max_tetrahedron_degree = 5;
  if (has_tetrahedra())
    options.max_degree = std::min(options.max_degree, max_tetrahedron_degree);
  if (settings.adaptation.mode == "h")
    options.min_degree = options.max_degree = settings.discretization.degree;
  // In longer cells the ripples of a captured shock grow faster than its width falls.
  constexpr double longest_ring_cell = 20;
  if (source.guesses.space->mesh().is_axisymmetric && diffusivity == 0)
    options.max_aspect_ratio = longest_ring_cell;
  if (!settings.adaptation.anisotropic)
    options.max_aspect_ratio = 1;
  options.may_keep_cells = settings.adaptation.mode == "hp" && diffusivity == 0 &&
                           !has_shock_from_kink && is_near_tolerance();
  options.reduction = reduction;
  options.diffusivity = diffusivity;
  // Behind a shock, one stream comes to rest very near the trailing edge. Cells that resolve this
  // make the matrix nearly singular.
  constexpr double least_corner_share = 0.01;
  options.least_corner_error = diffusivity > 0 ? least_corner_share * reduction * error : 0;
  options.max_unknowns =
      std::min(largest_growth * n_unknowns, margin_of_unknowns * settings.goal.max_unknowns) /
      n_equations<dim>;
  // With profiles, moving unknowns about gains less than the cells' models say. Thinner ones need
  // about as many even where the mesh's own error is small.
  constexpr double least_kept_share = 0.85;
  if (diffusivity > 0)
    options.min_unknowns =
        (2 * error > std::max(settings.goal.tolerance, profile_error) ? 1 : least_kept_share) *
        n_unknowns / n_equations<dim>;
  return options;
}

template <int dim>
LevelStart<dim> Refinement<dim>::next_level(const double boldness) const
{
  const Approach &approach = is_staged ? staged_approach : direct_approach;
  const bool is_near = is_near_tolerance();
  const double boldest = is_near ? approach.boldest_last_reduction : approach.boldest_reduction;
  // The mesh need not be far more exact than the profiles.
  const double goal =
      (is_near ? approach.aim : approach.stage) * std::max(settings.goal.tolerance, profile_error);
  // A level may be needed for its thinner profiles alone.
  const double mildest = diffusivity > 0 ? 1 : mildest_reduction;
  const double reduction = std::pow(std::clamp(goal / error, boldest, mildest), boldness);
  RefinementOptions options = refinement_options(reduction);

  // A mesh has only about the unknowns that were planned for it.
  constexpr unsigned int max_attempts = 8;
  for (unsigned int attempt = 0; attempt < max_attempts; ++attempt)
  {
    const RefinementPlan<dim> plan = source.adaptor->choose(*source.guesses.space, cells, options);
    const std::shared_ptr<SpaceAdaptor<dim>> adaptor = source.adaptor->clone();
    Fields<dim> guesses = adaptor->adapt(source.guesses, plan);
    const double found = guesses.space->dof_handler().n_dofs();
    const double excess =
        std::max(found / settings.goal.max_unknowns,
                 attempt < 2 && has_tetrahedra() ? found / (largest_real_growth * n_unknowns) : 0);
    if (excess <= 1)
      return {adaptor, std::move(guesses), reduction * error, {}, {}, diffusivity};
    options.max_unknowns =
        margin_of_unknowns * std::min(options.max_unknowns, plan.n_unknowns) / excess;
  }
  throw LimitReached(too_many_unknowns(settings));
}

template class Refinement<2>;
template class Refinement<3>;
} // namespace fulmar::internal
