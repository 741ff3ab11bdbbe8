#include "shock_following.h"

#include "adaptation/triangles/solution_transfer.h"
#include "assemblers/residual.h"
#include "assemblers/viscosity/cell_diffusion.h"
#include "assemblers/viscosity/sonic_shocks.h"
#include "fe/cell_values.h"
#include "fe/distribute_mesh.h"
#include "fe/projection.h"
#include "remesh/mesh_motion.h"

namespace fulmar::internal
{
namespace
{
/// What a step does to the density in the cells of shocks, by triangle. Weak shocks count less, as
/// they grow and fade rather than move.
std::vector<FrontChange> shock_changes(const Level<2> &level, const Vector &step)
{
  const Gas<2> &gas = level.discretization().problem.gas;
  const auto shocks = find_sonic_shocks(gas, level.space(), level.state());
  double strongest = 0;
  for (const std::optional<SonicShock> &shock : shocks)
    strongest = std::max(strongest, shock ? shock->strength : 0);
  strongest = dealii::Utilities::MPI::max(strongest, level.space().communicator());

  const std::vector<double> entries = gather_by_triangle(
      level.space(), 3,
      [&](const SpaceCell<2> &cell, double *entry)
      {
        if (!shocks[cell.index])
          return;
        const CellDiffusion<2> flow(gas, cell, level.state().begin() + cell.offset);
        for (unsigned int q = 0; q < cell.points.size(); ++q)
          for (unsigned int d = 0; d < 2; ++d)
            entry[d] += cell.points[q].weight * flow.states()[q][1 + d][0];
        entry[2] = cell.volume * cell_mean(cell, step)[0];
        const double weight = std::pow(shocks[cell.index]->strength / strongest, 4);
        std::for_each(entry, entry + 3, [&](double &number) { number *= weight; });
      });
  std::vector<FrontChange> changes;
  for (std::size_t k = 0; k < entries.size(); k += 3)
    changes.push_back({Point2(entries[k], entries[k + 1]), entries[k + 2]});
  return changes;
}

/// The step as seen from the moving cells, dw + d . grad w.
Vector step_on_moving_mesh(const Level<2> &level, Vector step, const TriangleMesh &before,
                           const TriangleMesh &after)
{
  // In a shock both terms are large, and the step's ripples outweigh their sum.
  constexpr double largest_change = 0.03;

  const HpSpace<2> &space = level.space();
  space.loop_cells(
      [&](const SpaceCell<2> &cell)
      {
        std::array<Vector2, 3> moves;
        for (unsigned int v = 0; v < 3; ++v)
        {
          const unsigned int vertex = before.triangles[triangle_index(cell.iterator)][v];
          moves[v] = after.vertices[vertex] - before.vertices[vertex];
        }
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
LevelStart<2> carried_to(LevelStart<2> start, const TriangleMesh &mesh)
{
  const std::shared_ptr<const HpSpace<2>> old_space = start.guesses.space;
  const std::vector<double> by_triangle = gather_by_triangle(
      *old_space, 1, [](const SpaceCell<2> &cell, double *entry) { *entry = cell.degree; });
  std::map<dealii::CellId, unsigned int> degrees;
  for (const double degree : by_triangle)
    degrees.emplace(dealii::CellId(degrees.size(), {}), std::lround(degree));
  const std::shared_ptr<SpaceAdaptor<2>> adaptor = start.adaptor->clone();
  start.guesses.space = adaptor->restore(mesh, degrees);
  start.adaptor = adaptor;

  std::vector<Vector> &vectors = start.guesses.vectors;
  for (const auto &entry : start.other_adjoints)
    vectors.push_back(entry.second);
  vectors = transfer_vectors(*old_space, PointLocator(mesh), vectors, *start.guesses.space);
  for (auto entry = start.other_adjoints.rbegin(); entry != start.other_adjoints.rend(); ++entry)
  {
    entry->second.swap(vectors.back());
    vectors.pop_back();
  }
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
    const TriangleMesh mesh = start.adaptor->triangles();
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
    start.guesses.vectors[0] = level.state();
    start.guesses.vectors[0] += step_on_moving_mesh(level, std::move(step), mesh, *moved);
    start = carried_to(std::move(start), *moved);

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
