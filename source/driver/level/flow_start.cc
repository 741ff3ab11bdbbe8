#include "flow_start.h"

#include <fulmar/driver/plugins.h>

#include "adaptation/forests/forest_refinement.h"
#include "adaptation/tetrahedra/tetrahedral_remeshing.h"
#include "fe/projection.h"

namespace fulmar::internal
{
template <int dim>
std::shared_ptr<SpaceAdaptor<dim>> make_adaptor(const Run<dim> &run,
                                                const unsigned int present_degree)
{
  const Settings &settings = run.settings;
  const unsigned int highest_degree =
      std::max({settings.discretization.degree, present_degree,
                settings.adaptation.mode == "hp" ? settings.adaptation.max_degree : 0});
  if constexpr (dim == 3)
  {
    const SolidGeometry &geometry = run.flow_case.geometry;
    if (geometry.tetrahedra)
      return std::make_shared<TetrahedralRemeshing>(*geometry.tetrahedra, highest_degree + 1,
                                                    run.session.communicator);
    return std::make_shared<ForestRefinement<3>>(geometry.blocks, highest_degree + 1,
                                                 run.session.communicator);
  }
  else
    return Plugins(settings)
        .adaptors
        .create(settings.adaptation.adaptor,
                {run.flow_case.geometry, highest_degree + 1, run.session.communicator})
        ->clone();
}

bool has_fixed_mesh(const Settings &settings)
{
  return settings.adaptation.mode == "fixed" || settings.goal.max_levels == 1;
}

template <int dim>
LevelStart<dim> first_level(const Run<dim> &run)
{
  const auto adaptor = make_adaptor(run);
  Fields<dim> fields{adaptor->uniform_space(run.settings.discretization.degree), {}};
  fields.vectors = {project<dim>(*fields.space, run.flow_case.initial_state)};
  constexpr double typical_first_error = 1e-3;
  return {adaptor, fields,
          has_fixed_mesh(run.settings)
              ? 0
              : typical_first_error * run.flow_case.target_scale(run.settings)};
}

template <int dim>
LevelStart<dim> with_degree(const LevelStart<dim> &start, const unsigned int degree)
{
  const std::shared_ptr space = start.adaptor->uniform_space(degree);
  return {start.adaptor,
          {space, {change_degrees(*start.guesses.space, start.guesses.vectors[0], *space)}},
          start.expected_error};
}

template <int dim>
LevelStart<dim> climb_degrees(const Run<dim> &run, LevelStart<dim> start,
                              const unsigned int n_degrees, const double initial_cfl)
{
  const double rough_error = run.flow_case.target_scale(run.settings);
  LevelStart<dim> lower{start.adaptor, start.guesses, rough_error};
  for (unsigned int degree = 0; degree < n_degrees; ++degree)
  {
    Level<dim> level(run, with_degree(lower, degree));
    level.solve_flow(degree == 0 ? initial_cfl : 10 * initial_cfl);
    lower = level.solution();
  }
  start.guesses.vectors[0] =
      change_degrees(*lower.guesses.space, lower.guesses.vectors[0], *start.guesses.space);
  return start;
}

template std::shared_ptr<SpaceAdaptor<2>> make_adaptor(const Run<2> &, unsigned int);
template LevelStart<2> first_level(const Run<2> &);
template LevelStart<2> with_degree(const LevelStart<2> &, unsigned int);
template LevelStart<2> climb_degrees(const Run<2> &, LevelStart<2>, unsigned int, double);
template std::shared_ptr<SpaceAdaptor<3>> make_adaptor(const Run<3> &, unsigned int);
template LevelStart<3> first_level(const Run<3> &);
template LevelStart<3> with_degree(const LevelStart<3> &, unsigned int);
template LevelStart<3> climb_degrees(const Run<3> &, LevelStart<3>, unsigned int, double);
} // namespace fulmar::internal
