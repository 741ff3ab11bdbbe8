#pragma once

#include <atomic>

#include "support/closeness.h"
#include "support/spaces.h"

namespace fulmar::internal
{
using namespace tests;

template <int dim>
double measure(const HpSpace<dim> &space)
{
  std::vector<double> volumes;
  for (const SpaceCell<dim> &cell : space.cells())
    volumes.push_back(cell.volume);
  return space.sum(volumes);
}

/// Each side's trace of a function that both cells hold exactly must be its value at the point.
template <int dim>
void expect_traces_at_face_points(const HpSpace<dim> &space, const double tolerance)
{
  const auto linear = [](const dealii::Point<dim> &x) {
    return PointVector<dim + 2>{{x[0], x[1], 1, x[0] - x[dim - 1]}};
  };
  const Vector vector = project<dim>(space, linear);
  const GhostValues ghosts(vector);
  std::vector<PointVector<dim + 2>> values;
  for (const SpaceFace<dim> &face : space.faces())
    for (unsigned int side = 0; side < (face.at_boundary() ? 1u : 2u); ++side)
    {
      face.traces[side]->evaluate(vector.begin() + space.cell(face.cells[side]).offset, values);
      ASSERT_EQ(values.size(), face.points.size());
      for (unsigned int q = 0; q < values.size(); ++q)
        EXPECT_TRUE(are_close(values[q], linear(face.points[q].position), tolerance));
    }
}

/// Gauss's theorem for the field x, which needs all faces of a cell and their outward normals.
template <int dim>
void expect_closed_cells(const HpSpace<dim> &space)
{
  for (const SpaceCell<dim> &cell : space.cells())
  {
    double outflow = 0;
    for (const FaceSide &side : cell.faces)
      for (const FacePoint<dim> &point : space.faces()[side.face].points)
        outflow += side.sign() * point.weight * (point.normal * point.position);
    EXPECT_NEAR(outflow, dim * cell.volume, 1e-13);
  }
}

template <int dim>
void expect_one_visit_each(const HpSpace<dim> &space)
{
  std::vector<std::atomic<unsigned int>> cell_visits(space.cells().size());
  std::vector<std::atomic<unsigned int>> face_visits(space.layout().couplings.size());
  space.loop_cells([&](const SpaceCell<dim> &cell) { ++cell_visits[cell.index]; });
  space.loop_interior_faces([&](const SpaceFace<dim> &face) { ++face_visits[face.coupling]; });
  for (const auto *visits : {&cell_visits, &face_visits})
    for (const auto &count : *visits)
      EXPECT_EQ(count.load(), 1u);
}
} // namespace fulmar::internal
