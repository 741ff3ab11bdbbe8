#include <deal.II/lac/full_matrix.h>

#include <map>
#include <optional>

#include "surface_features.h"

namespace fulmar::internal
{
namespace
{
Vector3 unit_vector(const Vector3 &vector)
{
  return vector / vector.norm();
}

/// Fits \f$z = a x + b y + c (x^2 + z^2/2) + d x y + e (y^2 + z^2/2)\f$ about a normal.
Vector3 fitted_normal(const std::map<unsigned int, Vector3> &offsets, const Vector3 &normal)
{
  const Vector3 first = unit_vector(dealii::cross_product_3d(
      normal, std::abs(normal[0]) < 0.6 ? Vector3({1, 0, 0}) : Vector3({0, 1, 0})));
  const Vector3 second = dealii::cross_product_3d(normal, first);
  dealii::FullMatrix<double> matrix(5, 5);
  std::array<double, 5> load{};
  double scale = HUGE_VAL;
  for (const auto &entry : offsets)
    scale = std::min(scale, entry.second.norm());
  for (const auto &entry : offsets)
  {
    const Vector3 offset = entry.second / scale;
    const double x = offset * first;
    const double y = offset * second;
    const double z = offset * normal;
    const std::array row = {x, y, x * x + z * z / 2, x * y, y * y + z * z / 2};
    const double weight = 1 / std::pow(offset.norm_square(), 2);
    for (unsigned int i = 0; i < 5; ++i)
    {
      load[i] += weight * row[i] * z;
      for (unsigned int j = 0; j < 5; ++j)
        matrix(i, j) += weight * row[i] * row[j];
    }
  }
  // Across a single row of facets the curvature is open, and comes out as zero.
  constexpr double damping = 1e-7;
  for (unsigned int i = 2; i < 5; ++i)
    matrix(i, i) += damping * offsets.size();
  for (unsigned int i = 0; i < 2; ++i)
    matrix(i, i) += 1e-12 * (matrix(0, 0) + matrix(1, 1));
  matrix.gauss_jordan();
  Vector3 result = normal;
  for (unsigned int j = 0; j < 5; ++j)
    result -= load[j] * (matrix(0, j) * first + matrix(1, j) * second);
  return unit_vector(result);
}

class SurfaceRecovery
{
public:
  explicit SurfaceRecovery(const std::vector<Facet> &facets)
      : facets(facets), links(facets), normals(3 * facets.size())
  {
    for (unsigned int edge = 0; edge < normals.size(); ++edge)
      if (!normals[edge])
      {
        const std::vector<unsigned int> sector = links.sector(facets, edge);
        const Vector3 normal = sector_normal(sector);
        for (const unsigned int other : sector)
          normals[other] = normal;
      }
  }

  /// The middle control point is that of Farin's triangle, which reproduces quadratics.
  std::vector<Vector3> cubic(const unsigned int facet) const
  {
    constexpr unsigned int places[3][3] = {{0, 1, 2}, {3, 6, 8}, {9, 7, 4}};
    constexpr unsigned int middle = 5;
    std::vector<Vector3> controls(10);
    const Point3 origin = start(3 * facet);
    for (unsigned int side = 0; side < 3; ++side)
    {
      const unsigned int edge = 3 * facet + side;
      const auto [own, after, before] = places[side];
      controls[own] = start(edge);
      controls[after] = start(edge) + handle(edge);
      controls[before] = start(links.twins[edge]) + handle(links.twins[edge]);
      controls[middle] += (controls[after] - origin) / 4 + (controls[before] - origin) / 4 -
                          (controls[own] - origin) / 6;
    }
    controls[middle] += origin;
    return controls;
  }

private:
  Point3 start(const unsigned int edge) const { return facets[edge / 3].corner(edge % 3); }
  Vector3 chord(const unsigned int edge) const { return start(links.twins[edge]) - start(edge); }
  bool is_corner(const unsigned int edge) const { return facets[edge / 3].is_corner[edge % 3]; }

  /// Zero at the tip of a cone, which has none.
  Vector3 sector_normal(const std::vector<unsigned int> &sector) const
  {
    constexpr double flat = 1e-7;
    constexpr double widest = 0.7;
    const double spread = links.spread(facets, sector[0]);
    if (spread > widest)
      return {};
    Vector3 mean;
    for (const unsigned int edge : sector)
      mean += angle_between(chord(edge), -chord(FacetLinks::previous(edge))) *
              facets[edge / 3].normal({});
    mean = unit_vector(mean);
    if (spread < flat && sector.size() > 2)
      return mean;

    std::map<unsigned int, Vector3> offsets;
    for (const unsigned int edge : sector)
      for (const unsigned int outer : {FacetLinks::next(edge), FacetLinks::previous(edge)})
        for (const unsigned int near : links.sector(facets, outer))
          if (const Facet &facet = facets[near / 3];
              angle_between(facet.normal({}), mean) < 1.5 * widest)
            for (unsigned int i = 0; i < 3; ++i)
              offsets[facet.vertices[i]] = facet.corner(i) - start(edge);
    offsets.erase(facets[sector[0] / 3].vertices[sector[0] % 3]);
    const Vector3 fitted = fitted_normal(offsets, fitted_normal(offsets, mean));
    return angle_between(fitted, mean) < widest ? fitted : mean;
  }

  /// That of the circle through three vertices of a ridge.
  Vector3 ridge_tangent(const unsigned int edge) const
  {
    const Vector3 ahead = chord(edge);
    const Vector3 behind = chord(FacetLinks::previous(links.sector(facets, edge).back()));
    return unit_vector(ahead / ahead.norm_square() + behind / behind.norm_square());
  }

  Vector3 tangent(const unsigned int edge) const
  {
    const Vector3 along = unit_vector(chord(edge));
    if (!facets[edge / 3].is_ridge[edge % 3])
      return unit_vector(along - (along * *normals[edge]) * *normals[edge]);
    if (!is_corner(edge))
      return ridge_tangent(edge);
    if (is_corner(links.twins[edge]))
      return along;
    const Vector3 other = ridge_tangent(links.twins[edge]);
    return other - 2 * (other * along) * along;
  }

  /// From a vertex to the next control point of an edge, as for an arc of a circle.
  Vector3 handle(const unsigned int edge) const
  {
    const Vector3 direction = tangent(edge);
    const double length = chord(edge).norm();
    return 2 * length / (3 + 3 * direction * chord(edge) / length) * direction;
  }

  const std::vector<Facet> &facets;
  FacetLinks links;

  /// At the start of each half-edge.
  std::vector<std::optional<Vector3>> normals;
};
} // namespace

void recover_smooth_surface(std::vector<Facet> &facets)
{
  const std::vector<Facet> flat = facets;
  const SurfaceRecovery recovery(flat);
  for (unsigned int k = 0; k < facets.size(); ++k)
  {
    facets[k].degree = 3;
    facets[k].controls = recovery.cubic(k);
  }
}
} // namespace fulmar::internal
