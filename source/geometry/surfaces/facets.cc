#include "facets.h"

#include <fulmar/base/errors.h>

#include <map>

#include "geometry/curves/message_text.h"

namespace fulmar::internal
{
dealii::Point<2> Facet::on_side(const unsigned int side, const double share)
{
  return side == 0 ? Point2(share, 0) : side == 1 ? Point2(1 - share, share) : Point2(0, 1 - share);
}

Point3 Facet::corner(const unsigned int i) const
{
  return Point3(i == 0 ? controls[0] : i == 1 ? controls[degree] : controls.back());
}

Vector3 Facet::normal(const dealii::Point<2> &unit_point) const
{
  const auto [along_first, along_second] = evaluate(unit_point).slopes;
  const Vector3 area = dealii::cross_product_3d(along_first, along_second);
  // A slender facet may fold over where its side is curved, and still lie on the surface.
  const Vector3 flat = dealii::cross_product_3d(corner(1) - corner(0), corner(2) - corner(0));
  return area /
         std::copysign(std::max(area.norm(), std::numeric_limits<double>::min()), area * flat);
}

Vector3 Facet::tangent(const unsigned int side, const double share) const
{
  const auto [along_first, along_second] = evaluate(on_side(side, share)).slopes;
  return side == 0 ? along_first : side == 1 ? along_second - along_first : -along_second;
}

FacetLinks::FacetLinks(const std::vector<Facet> &facets)
{
  const auto ends = [&](const unsigned int edge)
  {
    const Facet &facet = facets[edge / 3];
    return std::pair(facet.vertices[edge % 3], facet.vertices[(edge + 1) % 3]);
  };
  const auto fault = [&](const char *clause, const unsigned int edge)
  { return InputError(clause + rounded(facets[edge / 3].corner(edge % 3))); };

  std::map<std::pair<unsigned int, unsigned int>, unsigned int> edges;
  for (unsigned int edge = 0; edge < 3 * facets.size(); ++edge)
    if (!edges.emplace(ends(edge), edge).second || ends(edge).first == ends(edge).second)
      throw fault("the boundary touches itself at ", edge);
  for (unsigned int edge = 0; edge < 3 * facets.size(); ++edge)
  {
    const auto twin = edges.find({ends(edge).second, ends(edge).first});
    if (twin == edges.end())
      throw fault("the boundary is open at ", edge);
    twins.push_back(twin->second);
  }
}

std::vector<unsigned int> FacetLinks::sector(const std::vector<Facet> &facets,
                                             const unsigned int edge) const
{
  const auto is_ridge = [&](const unsigned int k) { return facets[k / 3].is_ridge[k % 3]; };
  unsigned int first = edge;
  while (!is_ridge(first) && next(twins[first]) != edge)
    first = next(twins[first]);
  std::vector<unsigned int> edges = {first};
  while (!is_ridge(previous(edges.back())) && twins[previous(edges.back())] != first)
    edges.push_back(twins[previous(edges.back())]);
  return edges;
}

double FacetLinks::turn(const std::vector<Facet> &facets, const unsigned int edge) const
{
  const auto normal = [&](const unsigned int k)
  { return facets[k / 3].normal(Facet::on_side(k % 3, 0.5)); };
  const Vector3 left = normal(edge);
  const Vector3 right = normal(twins[edge]);
  return std::copysign(angle_between(left, right), dealii::cross_product_3d(right, left) *
                                                       facets[edge / 3].tangent(edge % 3, 0.5));
}

double FacetLinks::spread(const std::vector<Facet> &facets, const unsigned int edge) const
{
  std::vector<Vector3> normals;
  Vector3 mean;
  for (const unsigned int k : sector(facets, edge))
  {
    const Facet &facet = facets[k / 3];
    mean += angle_between(facet.tangent(k % 3, 0), -facet.tangent((k + 2) % 3, 1)) *
            normals.emplace_back(facet.normal(Facet::on_side(k % 3, 0)));
  }
  double largest = 0;
  for (const Vector3 &normal : normals)
    largest = std::max(largest, angle_between(normal, mean));
  return largest;
}
} // namespace fulmar::internal
