#include "layer_sensor.h"

#include "fe/orthonormal_basis.h"

namespace fulmar::internal
{
namespace
{
/// The root mean square over a cell of a field less its mean.
double variation_in_cell(const double *modes, const unsigned int degree)
{
  return std::sqrt(2 *
                   std::inner_product(modes + 1, modes + n_triangle_modes(degree), modes + 1, 0.));
}

/// The widest range of the cells' means in any component, but more than round-off.
double range_of_means(const HpSpace<2> &space, const FieldOnCell &coefficients,
                      const unsigned int n_components)
{
  double range = 0;
  for (unsigned int component = 0; component < n_components; ++component)
  {
    double low = std::numeric_limits<double>::max();
    double high = -low;
    for (const SpaceCell<2> &cell : space.cells())
    {
      const double mean = std::sqrt(2.) * *coefficients(component, cell);
      low = std::min(low, mean);
      high = std::max(high, mean);
    }
    low = dealii::Utilities::MPI::min(low, space.communicator());
    high = dealii::Utilities::MPI::max(high, space.communicator());
    range = std::max(range, high - low + 1e-8 * std::abs(high));
  }
  return range;
}

/// The root mean square of the difference between a field and a function on a boundary face.
double boundary_mismatch(const SpaceFace<2> &face, const double *modes,
                         const dealii::Function<2> &function, const unsigned int component)
{
  const ShapeTable &trace = *face.traces[0];
  double length = 0;
  double integral = 0;
  for (unsigned int q = 0; q < face.points.size(); ++q)
  {
    const FacePoint<2> &point = face.points[q];
    const double value = std::inner_product(modes, modes + trace.n_functions, &trace(q, 0), 0.);
    length += point.weight;
    integral += point.weight * std::pow(value - function.value(point.position, component), 2);
  }
  return std::sqrt(integral / length);
}

Vector2 mean_normal(const SpaceFace<2> &face)
{
  Vector2 sum;
  for (const FacePoint<2> &point : face.points)
    sum += point.weight * point.normal;
  return sum / sum.norm();
}
} // namespace

std::vector<std::optional<Vector2>> hidden_layers(const HpSpace<2> &space,
                                                  const FieldOnCell &coefficients,
                                                  const TriangulationAdaptor::Settings &settings)
{
  // A mismatch marks a layer if it is above the sum of two shares: of the variation in the cell,
  // which grows as the layer comes into view, and of the whole range, which leaves flat regions
  // out.
  constexpr double share_of_variation = 0.05;
  constexpr double share_of_range = 0.01;
  const double range = range_of_means(space, coefficients, settings.n_components);

  std::vector<std::optional<Vector2>> normals(space.cells().size());
  std::vector<double> largest_excess(normals.size());
  for (const SpaceFace<2> &face : space.faces())
  {
    const auto prescribed = settings.boundary_values.find(face.boundary_id);
    if (prescribed == settings.boundary_values.end())
      continue;
    const SpaceCell<2> &cell = space.cell(face.cells[0]);
    for (unsigned int component = 0; component < settings.n_components; ++component)
    {
      const double *modes = coefficients(component, cell);
      const double excess = boundary_mismatch(face, modes, *prescribed->second, component) -
                            share_of_variation * variation_in_cell(modes, cell.degree) -
                            share_of_range * range;
      if (excess > largest_excess[cell.index])
      {
        largest_excess[cell.index] = excess;
        normals[cell.index] = mean_normal(face);
      }
    }
  }
  return normals;
}
} // namespace fulmar::internal
