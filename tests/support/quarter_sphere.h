#pragma once

#include "forest_spaces.h"
#include "solved_flow.h"

/// The flow at Mach 0.3 along x past the unit sphere, where y and z are positive. It has no drag.
namespace fulmar::tests::quarter_sphere
{
constexpr dealii::types::boundary_id symmetry_id = 2;
constexpr unsigned int n_layers = 3;
constexpr double far_radius = 40;

inline double cube_radius(const dealii::Point<3> &x)
{
  return std::max({std::abs(x[0]), x[1], x[2]});
}

/// Takes the surfaces of cubes with half sides from 1 to 1 + n_layers to spheres.
inline dealii::Point<3> inflate(const dealii::Point<3> &x)
{
  dealii::Point<3> direction;
  for (int d = 0; d < 3; ++d)
    direction[d] = std::tan(dealii::numbers::PI / 4 * x[d] / cube_radius(x));
  const double height = (cube_radius(x) - 1) / n_layers;
  return std::pow(far_radius, height * (0.4 + 0.6 * height)) * direction / direction.norm();
}

/// Layers of six trees between such cubes.
inline std::shared_ptr<dealii::Triangulation<3>> forest(const unsigned int n_refinements)
{
  using Point = dealii::Point<3>;
  const Point x(1, 0, 0);
  const Point y(0, 1, 0);
  const Point z(0, 0, 1);
  std::vector<Point> vertices;
  std::vector<dealii::CellData<3>> cells;
  for (const auto &[a, b, up] : std::vector<std::array<Point, 3>>{
           {{y, z, x}}, {{z, x, y}}, {{x, y, z}}, {{z, y, -x}}, {{-x, z, y}}, {{y, -x, z}}})
    for (unsigned int layer = 1; layer <= n_layers; ++layer)
    {
      cells.emplace_back();
      for (unsigned int v = 0; v < 8; ++v)
      {
        const unsigned int half_side = layer + v / 4;
        const Point vertex = half_side * (up + (v & 1) * a + (v >> 1 & 1) * b);
        cells.back().vertices[v] =
            std::find(vertices.begin(), vertices.end(), vertex) - vertices.begin();
        if (cells.back().vertices[v] == vertices.size())
          vertices.push_back(vertex);
      }
    }

  const auto result =
      std::make_shared<dealii::parallel::distributed::Triangulation<3>>(MPI_COMM_WORLD);
  result->create_triangulation(vertices, cells, {});
  for (const auto &face : result->active_face_iterators())
    if (const Point centre = face->center(); face->at_boundary())
      face->set_boundary_id(centre[1] * centre[2] == 0 ? symmetry_id
                            : cube_radius(centre) == 1 ? internal::wall_id
                                                       : internal::far_field_id);
  result->refine_global(n_refinements);
  return result;
}

inline FreeStream<3> free_stream()
{
  FreeStream<3> stream;
  stream.mach = 0.3;
  stream.reference_area = dealii::numbers::PI / 4;
  return stream;
}

inline internal::EulerProblem<3> problem()
{
  using namespace internal;
  EulerProblem<3> result;
  result.flux = numerical_fluxes<3>().create("roe", result.gas);
  result.boundaries[wall_id] = walls<3>().create("mirror", result.gas, result.flux);
  result.boundaries[symmetry_id] = result.boundaries[wall_id];
  result.boundaries[far_field_id] =
      std::make_shared<FarField<3>>(result.gas, free_stream().state());
  return result;
}

inline std::shared_ptr<const Functional<3>> drag()
{
  OutputContext<3> definition;
  definition.free_stream = free_stream();
  definition.body = {internal::wall_id};
  return internal::functionals<3>().create("drag", definition);
}

inline std::shared_ptr<internal::HpSpace<3>> space(const unsigned int n_refinements,
                                                   const unsigned int degree)
{
  return forest_space(mapped_forest<3>(forest(n_refinements), inflate, 4),
                      uniform_degree<3>(degree));
}
} // namespace fulmar::tests::quarter_sphere
