#include "layer_sensor.h"

#include <fulmar/fe/orthonormal_basis.h>

namespace fulmar::internal
{
namespace
{
double knob2(const char *name, double value) { return getenv(name) ? atof(getenv(name)) : value; } // KNOB

/// The root mean square over a cell of the modes from `first` to before `last`.
double size_of_modes(const double *first, const double *last)
{
  return std::sqrt(2 * std::inner_product(first, last, first, 0.));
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

/// What one component does on one face.
struct FaceJump
{
  /// The root mean square of the jump.
  double size = 0;

  /// The integrals of the face's normal, and of that times the mean of the values on both sides.
  Vector2 normal;
  Vector2 flux;
};

FaceJump jump_on(const HpSpace<2> &space, const SpaceFace<2> &face, const FieldOnCell &coefficients,
                 const unsigned int component, const TriangulationAdaptor::Settings &settings)
{
  const auto trace = [&](const unsigned int side, const unsigned int q)
  {
    const double *modes = coefficients(component, space.cell(face.cells[side]));
    double value = 0;
    for (unsigned int i = 0; i < face.traces[side]->n_functions; ++i)
      value += modes[i] * (*face.traces[side])(q, i);
    return value;
  };
  const auto prescribed = settings.boundary_values.find(face.boundary_id);

  FaceJump jump;
  double length = 0;
  for (unsigned int q = 0; q < face.points.size(); ++q)
  {
    const FacePoint<2> &point = face.points[q];
    const double inside = trace(0, q);
    double outside = inside;
    if (!face.at_boundary())
      outside = trace(1, q);
    else if (prescribed != settings.boundary_values.end())
      outside = prescribed->second->value(point.position, component);
    length += point.weight;
    jump.size += point.weight * std::pow(inside - outside, 2);
    jump.normal += point.weight * point.normal;
    jump.flux += point.weight * (inside + outside) / 2 * point.normal;
  }
  jump.size = std::sqrt(jump.size / length);
  return jump;
}
} // namespace

std::vector<std::optional<Vector2>>
unresolved_layers(const HpSpace<2> &space, const FieldOnCell &coefficients,
                  const TriangulationAdaptor::Settings &settings)
{
  // A jump marks a layer if it is above the sum of these shares: of the variation in the cell, which
  // it falls below as a layer is resolved, and of the whole range, which leaves flat regions out.
  const double share_of_variation = knob2("SV", 0.2); // KNOB
  const double share_of_range = knob2("SR", 0.01); // KNOB
  const double range = range_of_means(space, coefficients, settings.n_components);

  std::vector<std::optional<Vector2>> normals(space.cells().size());
  for (const SpaceCell<2> &cell : space.cells())
  {
    double largest_excess = 0;
    const auto consider = [&](const double excess, const Vector2 &direction)
    {
      if (excess > largest_excess && direction.norm() > 0)
      {
        largest_excess = excess;
        normals[cell.index] = direction / direction.norm();
      }
    };

    for (unsigned int component = 0; component < settings.n_components; ++component)
    {
      const double *modes = coefficients(component, cell);
      const double threshold =
          share_of_variation * size_of_modes(modes + 1, modes + n_triangle_modes(cell.degree)) +
          share_of_range * range;
      double interior_jump = 0;
      Vector2 gradient;
      for (const FaceSide &side : cell.faces)
      {
        const SpaceFace<2> &face = space.faces()[side.face];
        const FaceJump jump = jump_on(space, face, coefficients, component, settings);
        gradient += side.sign() * jump.flux;
        if (face.at_boundary())
          consider(jump.size - threshold, jump.normal);
        else
          interior_jump = std::max(interior_jump, jump.size);
      }
      consider(knob2("INT", 1) * interior_jump - threshold, gradient); // KNOB
    }
  }
  return normals;
}
} // namespace fulmar::internal
