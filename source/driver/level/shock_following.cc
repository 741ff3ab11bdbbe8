#include "shock_following.h"

#include "adaptation/triangles/metric_remeshing.h"
#include "assemblers/residual.h"
#include "assemblers/viscosity/cell_diffusion.h"
#include "assemblers/viscosity/sonic_shocks.h"
#include "fe/cell_values.h"
#include "fe/projection.h"
#include "moved_cells.h"
#include "parallel/exchange.h"
#include "remesh/mesh_motion.h"

namespace fulmar::internal
{
namespace
{
/// What a step does to the density in the cells of shocks, on all ranks in turn. Weak shocks count
/// less, as they grow and fade rather than move.
std::vector<FrontChange> shock_changes(const Level<2> &level, const Vector &step)
{
  const Gas<2> &gas = level.discretization().problem.gas;
  const auto shocks = find_sonic_shocks(gas, level.space(), level.state());
  double strongest = 0;
  for (const std::optional<SonicShock> &shock : shocks)
    strongest = std::max(strongest, shock ? shock->strength : 0);
  strongest = dealii::Utilities::MPI::max(strongest, level.space().communicator());

  std::vector<FrontChange> changes(shocks.size());
  for (const SpaceCell<2> &cell : level.space().cells())
  {
    if (!shocks[cell.index])
      continue;
    FrontChange &front = changes[cell.index];
    const CellDiffusion<2> flow(gas, cell, level.state().begin() + cell.offset);
    for (unsigned int q = 0; q < cell.points.size(); ++q)
      for (unsigned int d = 0; d < 2; ++d)
        front.gradient[d] += cell.points[q].weight * flow.states()[q][1 + d][0];
    const double weight = std::pow(shocks[cell.index]->strength / strongest, 4);
    front.gradient *= weight;
    front.change = cell.volume * cell_mean(cell, step)[0] * weight;
  }
  return gather_everywhere(changes, level.space().communicator());
}

/// The step as seen from the moving cells, dw + d . grad w.
Vector step_on_moving_mesh(const Level<2> &level, Vector step,
                           const std::vector<LooseTriangle> &after)
{
  // In a shock both terms are large, and the step's ripples outweigh their sum.
  constexpr double largest_change = 0.03;

  const HpSpace<2> &space = level.space();
  space.loop_cells(
      [&](const SpaceCell<2> &cell)
      {
        std::array<Vector2, 3> moves;
        for (unsigned int v = 0; v < 3; ++v)
          moves[v] = after[cell.index].vertices[v] - cell.iterator->vertex(v);
        const CellDiffusion<2> flow(level.discretization().problem.gas, cell,
                                    level.state().begin() + cell.offset);
        std::vector<State<2>> carried(cell.points.size());
        for (unsigned int q = 0; q < carried.size(); ++q)
        {
          const Point2 &unit = cell.tables->quadrature.point(q);
          const Vector2 move =
              moves[0] + unit[0] * (moves[1] - moves[0]) + unit[1] * (moves[2] - moves[0]);
          for (unsigned int d = 0; d < 2; ++d)
            add(carried[q], move[d], flow.states()[q][1 + d]);
        }
        double *const own = step.begin() + cell.offset;
        cell.tables->projector.integrate(carried.data(), own);

        const double excess = std::sqrt(cell_product(cell, step, step)) / largest_change;
        std::for_each(own, own + cell.n_unknowns,
                      [&](double &entry) { entry /= 1 + std::pow(excess, 4); });
      });
  return step;
}

/// The same coefficients on a mesh whose vertices have moved.
LevelStart<2> carried_to(LevelStart<2> start, const MetricRemeshing &remeshing,
                         const std::vector<LooseTriangle> &cells)
{
  // The unknowns keep their numbers, so the vectors fit the new space.
  const auto adaptor = std::make_shared<MetricRemeshing>(remeshing);
  start.guesses.space = adaptor->move(cells, *start.guesses.space);
  start.adaptor = adaptor;
  return start;
}
} // namespace

std::optional<LevelStart<2>> follow_shocks(const Run<2> &run, LevelStart<2> start)
{
  constexpr unsigned int most_steps = 8;

  // A step that crushes cells is halved down to this share.
  constexpr double least_share = 0.2;

  // In diffusivities over the sound speed. A profile is about twenty of them wide.
  constexpr double shift_at_rest = 8;

  for (unsigned int n_steps = 0; n_steps < most_steps; ++n_steps)
  {
    Level<2> level(run, start);
    Vector step = level.newton_step();
    const auto &remeshing = dynamic_cast<const MetricRemeshing &>(*start.adaptor);
    const MPI_Comm communicator = level.space().communicator();
    const auto [mesh, names] =
        join_triangles(run.flow_case.geometry.mesh.domain,
                       gather_everywhere(remeshing.part().cells, communicator));
    std::vector<FrontChange> changes = shock_changes(level, step);
    std::optional<TriangleMesh> moved;
    for (double share = 1; !(moved = move_with_fronts(mesh, changes, run.flow_case.chord));)
    {
      if ((share /= 2) < least_share)
        return std::nullopt;
      step /= 2;
      for (FrontChange &front : changes)
        front.change /= 2;
    }
    const auto cells = own_cells_of({*moved, names}, remeshing.part().cells, communicator);
    start.guesses.vectors[0] = level.state();
    start.guesses.vectors[0] += step_on_moving_mesh(level, std::move(step), cells);
    start = carried_to(std::move(start), remeshing, cells);

    double swept = 0;
    double strength = 0;
    for (unsigned int k = 0; k < changes.size(); ++k)
    {
      const unsigned int vertex = mesh.triangles[k][0];
      swept += std::abs((moved->vertices[vertex] - mesh.vertices[vertex]) * changes[k].gradient);
      strength += changes[k].gradient.norm();
    }
    if (swept <= shift_at_rest * start.diffusivity * strength)
      return start;
  }
  return std::nullopt;
}
} // namespace fulmar::internal
