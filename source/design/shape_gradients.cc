#include "shape_gradients.h"

#include <fulmar/physics/outputs.h>

#include "adaptation/triangles/metric_remeshing.h"
#include "assemblers/functional.h"
#include "assemblers/residual.h"
#include "driver/level/moved_cells.h"
#include "driver/sensitivities/wall_derivatives.h"
#include "geometry/sections/load_section.h"

namespace fulmar::internal
{
namespace
{
/// The domain with another section in place of its own.
Domain domain_about(const SectionTable &shape, const Domain &present)
{
  Domain domain;
  const Section section = parse_section(shape.text("Section"), "A nearby shape").section;
  for (const auto &piece : section.pieces)
    domain.push_back({piece, wall_id});
  std::copy_if(present.begin(), present.end(), std::back_inserter(domain),
               [](const BoundaryPiece &piece) { return piece.boundary_id != wall_id; });
  return domain;
}

/// The same cells have the same unknowns, so vectors fit both spaces.
HpSpace<2> same_space_on(MappedMesh<2> mesh, const HpSpace<2> &space)
{
  // An edge may gain or lose a mode near round-off, and another quadrature would spoil a
  // difference.
  mesh.mapping_degree = space.mesh().mapping_degree;
  const std::shared_ptr<const ElementFamily<2>> borrowed(std::shared_ptr<void>(), &space.family());
  return {mesh, borrowed, [&](const MappedMesh<2>::Cell &cell) { return space.cell(cell).degree; }};
}
} // namespace

ShapeGradients gradients_along_wall(const std::vector<std::string> &forces, const Run<2> &run,
                                    Level<2> &level, const ShapeSpace &space)
{
  const std::vector<WallDerivative> wall = wall_derivatives(
      run.flow_case.geometry.bodies[0], forces, run.flow_case, level.enriched_flow());
  const SectionTable &frame = space.start();
  const auto nose = std::min_element(wall.begin(), wall.end(),
                                     [&](const WallDerivative &a, const WallDerivative &b) {
                                       return frame.station(a.position) < frame.station(b.position);
                                     });
  Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(space.size(), forces.size());
  for (auto point = wall.begin(); point != wall.end(); ++point)
  {
    const double root = std::sqrt(std::clamp(frame.station(point->position), 0., 1.));
    const Eigen::RowVectorXd modes = space.at(point < nose ? root : -root);
    for (std::size_t k = 0; k < forces.size(); ++k)
      sums.col(k) += point->of_forces[k] * frame.upward() * modes;
  }
  MPI_Bcast(sums.data(), sums.size(), MPI_DOUBLE, 0, run.session.communicator);

  ShapeGradients gradients;
  for (std::size_t k = 0; k < forces.size(); ++k)
    gradients[forces[k]] = sums.col(k);
  return gradients;
}

ShapeGradients gradients_on_moved_meshes(const std::vector<std::string> &outputs, const Run<2> &run,
                                         Level<2> &level, const ShapeSpace &space,
                                         const Eigen::VectorXd &variables)
{
  const MPI_Comm communicator = run.session.communicator;
  const EnrichedFlow<2> flow = level.enriched_flow();
  const LevelStart<2> solution = level.solution();
  const auto &remeshing = dynamic_cast<const MetricRemeshing &>(*solution.adaptor);
  const auto lagrangians = [&](const Eigen::VectorXd &nearby)
  {
    run.session.watch.poll();
    const Domain domain = domain_about(space.shape(nearby), run.flow_case.geometry.mesh.domain);
    const std::optional<std::vector<LooseTriangle>> moved =
        cells_moved_onto(domain, remeshing.part().cells, communicator);
    if (!moved)
      throw ComputationError("The mesh cannot follow a small change of the shape.");

    const HpSpace<2> moved_space = same_space_on(
        *make_part(domain, *moved, communicator).mapped.enriched, flow.discretization.space);
    const Discretization<2> discretization{moved_space, flow.discretization.problem};
    const Vector residual = assemble_residual(discretization, flow.state);
    Eigen::VectorXd values(outputs.size());
    for (std::size_t k = 0; k < outputs.size(); ++k)
      values[k] =
          evaluate_functional(discretization, *run.flow_case.outputs.at(outputs[k]).functional,
                              flow.state) -
          residual * *flow.adjoints.at(outputs[k]);
    return values;
  };

  // The difference's own error is about this step, and that of round-off 1e-13 over it.
  constexpr double step = 1e-6;
  const Eigen::VectorXd centre = lagrangians(variables);
  Eigen::MatrixXd slopes(space.size(), outputs.size());
  for (Eigen::Index i = 0; i < space.size(); ++i)
    slopes.row(i) =
        (lagrangians(variables + step * Eigen::VectorXd::Unit(space.size(), i)) - centre) / step;
  ShapeGradients gradients;
  for (std::size_t k = 0; k < outputs.size(); ++k)
    gradients[outputs[k]] = slopes.col(k);
  return gradients;
}

ShapeGradients target_gradients(const Run<2> &run, Level<2> &level, const ShapeSpace &space,
                                const Eigen::VectorXd &variables)
{
  const std::vector<std::string> &targets = run.settings.goal.targets;
  if (has_wall_derivatives(run.settings, run.flow_case) &&
      std::all_of(targets.begin(), targets.end(), is_force))
    return gradients_along_wall(targets, run, level, space);
  return gradients_on_moved_meshes(targets, run, level, space, variables);
}
} // namespace fulmar::internal
