#pragma once

#include <fulmar/physics/outputs.h>

#include "solved_flow.h"

/// An exact, isentropic flow between two circular walls, at Mach 2.25 on the inner one.
namespace fulmar::tests::supersonic_vortex
{
constexpr double outer_radius = 1.384;
constexpr dealii::types::boundary_id outer_wall_id = 2;

inline State<2> state(const Point2 &x)
{
  const double density = std::pow(1 + 0.2 * 2.25 * 2.25 * (1 - 1 / x.norm_square()), 2.5);
  return Gas<2>().state(density, Point2(-x[1], x[0]) * 2.25 / x.norm_square(),
                        std::pow(density, 1.4) / 1.4);
}

inline internal::EulerProblem<2> problem(const std::string &flux = "roe",
                                         const std::string &wall = "mirror")
{
  using namespace internal;
  EulerProblem<2> result;
  result.flux = numerical_fluxes<2>().create(flux, result.gas);
  result.boundaries[wall_id] = walls<2>().create(wall, result.gas, result.flux);
  result.boundaries[outer_wall_id] = result.boundaries[wall_id];
  result.boundaries[far_field_id] = std::make_shared<FarField<2>>(
      result.gas, [](const BoundaryPoint<2> &point) { return state(point.position); });
  return result;
}

/// A quarter of the ring, in 8 n^2 triangles.
inline TriangleMesh mesh(const unsigned int n)
{
  RingSector sector;
  sector.outer_radius = outer_radius;
  sector.angle = dealii::numbers::PI / 2;
  sector.n_across = n;
  sector.n_around = 4 * n;
  sector.outer_id = outer_wall_id;
  return ring_mesh(sector);
}

inline SolvedFlow solve(const unsigned int n, const Space::DegreeOf &degree_of,
                        const internal::EulerProblem<2> &equations = problem())
{
  return {triangle_space(mesh(n), degree_of), equations, state};
}

/// The x component of the force on the outer wall, of the pressure above the inner wall's.
inline std::shared_ptr<const Functional<2>> outer_force()
{
  OutputContext<2> definition;
  definition.free_stream.mach = std::sqrt(2.); // For a unit dynamic pressure.
  definition.body = {outer_wall_id};
  return internal::functionals<2>().create("drag", definition);
}

inline double exact_outer_force()
{
  return outer_radius * (Gas<2>().pressure(state({outer_radius, 0})) - 1 / 1.4);
}
} // namespace fulmar::tests::supersonic_vortex
