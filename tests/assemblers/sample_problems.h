#pragma once

#include "assemblers/functional.h"
#include "assemblers/matrix.h"
#include "assemblers/residual.h"
#include "support/closeness.h"
#include "support/external_flow.h"
#include "support/plugin_names.h"
#include "support/quadrilateral_space.h"

namespace fulmar::internal
{
using namespace tests;

/// Calls check(space) for curved triangles and for quadrilaterals, both of mixed degrees.
template <typename Check>
void for_sample_spaces(const Check &check)
{
  {
    SCOPED_TRACE("curved triangles");
    check(*triangle_space(ring_mesh(), mixed_degrees(0, 4)));
  }
  SCOPED_TRACE("FE_DGQ with hanging faces");
  check(*quadrilateral_space(mixed_degrees(0, 3)));
}

/// Calls check(space, flow) for each of these spaces with each numerical flux and each wall.
template <typename Check>
void for_sample_flows(const Check &check)
{
  for_sample_spaces(
      [&](const Space &space)
      {
        for (const std::string &flux : plugin_names(numerical_fluxes<2>()))
          for (const std::string &wall : plugin_names(walls<2>()))
          {
            SCOPED_TRACE(testing::Message() << flux << ", " << wall);
            ExternalFlow flow;
            flow.flux = flux;
            flow.wall = wall;
            check(space, flow);
          }
      });
}

/// A physical state that is partly supersonic, has lift, and jumps at every face.
inline Vector rough_state(const Space &space)
{
  const auto smooth = [](const Point2 &x)
  {
    return Gas<2>().state(1 + 0.2 * std::sin(x[0]), Point2(0.7 + 0.3 * x[1], 0.3 * std::cos(x[0])),
                          0.7 - 0.05 * x[1]);
  };
  return combination(project<2>(space, smooth), 1, random_vector(space, "roughness", 2e-3));
}

template <std::size_t m>
Vector matrix_product(const BlockMatrix<m> &matrix, const Vector &x, const bool transposed = false)
{
  Vector result(x.get_partitioner());
  matrix.multiply(result, x, transposed);
  return result;
}

/// Holds the Jacobian at w against central differences of the residual.
template <int dim = 2>
void expect_jacobian(const Discretization<dim> &discretization, const Vector &w)
{
  const Vector direction = random_vector(discretization.space, "direction");
  EulerMatrix<dim> matrix(discretization.space.layout());
  assemble_matrix(discretization, w, Linearization::jacobian, matrix);

  constexpr double step = 1e-7;
  Vector difference = assemble_residual(discretization, combination(w, step, direction));
  difference -= assemble_residual(discretization, combination(w, -step, direction));
  difference /= 2 * step;
  EXPECT_TRUE(
      are_close(matrix_product(matrix, direction), difference, 1e-8 * difference.linfty_norm()));
}
} // namespace fulmar::internal
