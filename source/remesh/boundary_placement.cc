#include "boundary_placement.h"

#include <algorithm>
#include <numeric>

namespace fulmar::internal
{
namespace
{
using EdgeIterator = std::vector<BoundaryEdge>::iterator;

/// A curve by its approximate arc length.
class ArcTable
{
public:
  explicit ArcTable(const Curve &curve) : curve(curve), lengths(n_steps + 1)
  {
    for (unsigned int i = 0; i < n_steps; ++i)
      lengths[i + 1] = lengths[i] + curve.tangent((i + 0.5) / n_steps).norm() / n_steps;
  }

  double length() const { return lengths.back(); }

  double parameter(const double share) const
  {
    const double arc = share * length();
    const auto next = std::upper_bound(lengths.begin() + 1, lengths.end() - 1, arc);
    return (double(next - lengths.begin()) - (*next - arc) / (*next - *(next - 1))) / n_steps;
  }

  const Curve &curve;

private:
  static constexpr unsigned int n_steps = 256;
  std::vector<double> lengths;
};

/// The parameters of a polygon on a curve, from end to end, whose sides are proportional to
/// `sides`.
std::vector<double> inscribed_parameters(const ArcTable &table, const std::vector<double> &sides)
{
  // An arc's ratio to its chord hardly depends on where it lies, so each round gains about two
  // digits.
  constexpr unsigned int n_rounds = 10;
  std::vector<double> arcs = sides;
  std::vector<double> parameters(sides.size() + 1);
  parameters.back() = 1;
  for (unsigned int round = 0; round < n_rounds; ++round)
  {
    const double total = std::accumulate(arcs.begin(), arcs.end(), 0.);
    double passed = 0;
    for (std::size_t i = 1; i < sides.size(); ++i)
      parameters[i] = table.parameter((passed += arcs[i - 1]) / total);
    for (std::size_t i = 0; i < sides.size(); ++i)
      arcs[i] *=
          sides[i] /
          table.curve.position(parameters[i]).distance(table.curve.position(parameters[i + 1]));
  }
  return parameters;
}

/// The edges at which the pieces of a loop start, and then their number.
std::vector<std::size_t> first_edges(const EdgeIterator edges, const std::vector<double> &sides,
                                     const std::vector<ArcTable> &pieces)
{
  std::vector<std::size_t> firsts = {0};
  for (std::size_t i = 1; i <= sides.size(); ++i)
    if (i == sides.size() || edges[i].piece != edges[i - 1].piece)
      firsts.push_back(i);
  if (firsts.size() == pieces.size() + 1)
    return firsts;

  // With other pieces, the vertex that is nearest along the loop goes to each joint.
  std::vector<double> places(sides.size() + 1);
  std::partial_sum(sides.begin(), sides.end(), places.begin() + 1);
  double perimeter = 0;
  for (const ArcTable &piece : pieces)
    perimeter += piece.length();
  firsts = {0};
  double place = 0;
  for (const ArcTable &piece : pieces)
  {
    place += piece.length() / perimeter * places.back();
    firsts.push_back(std::min_element(places.begin(), places.end(),
                                      [&](const double a, const double b)
                                      { return std::abs(a - place) < std::abs(b - place); }) -
                     places.begin());
  }
  return firsts;
}

bool place_loop(const EdgeIterator edges, const std::vector<double> &sides,
                const unsigned int first_piece, const std::vector<ArcTable> &pieces,
                std::vector<Point2> &vertices)
{
  const std::vector<std::size_t> firsts = first_edges(edges, sides, pieces);
  for (unsigned int k = 0; k < pieces.size(); ++k)
  {
    if (firsts[k] == firsts[k + 1])
      return false;
    const std::vector<double> parameters = inscribed_parameters(
        pieces[k], std::vector<double>(sides.begin() + firsts[k], sides.begin() + firsts[k + 1]));
    for (std::size_t i = 0; i + 1 < parameters.size(); ++i)
    {
      if (!(parameters[i] < parameters[i + 1]))
        return false;
      BoundaryEdge &edge = edges[firsts[k] + i];
      edge.piece = first_piece + k;
      edge.parameters = {{parameters[i], parameters[i + 1]}};
      vertices[edge.vertices[0]] = pieces[k].curve.position(parameters[i]);
    }
  }
  return true;
}

/// The pieces from `first` on, until they close. It is empty if they do not.
std::vector<ArcTable> loop_from(const Domain &domain, const unsigned int first)
{
  std::vector<ArcTable> pieces;
  for (unsigned int k = first; k < domain.size(); ++k)
  {
    const double slack = 1e-9 * pieces.emplace_back(*domain[k].curve).length();
    const Point2 end = domain[k].curve->position(1);
    if (end.distance(domain[first].curve->position(0)) <= slack)
      return pieces;
    if (k + 1 < domain.size() && end.distance(domain[k + 1].curve->position(0)) > slack)
      break;
  }
  return {};
}
} // namespace

bool place_boundary(TriangleMesh &mesh)
{
  unsigned int piece = 0;
  const auto end = mesh.boundary_edges.end();
  for (auto first = mesh.boundary_edges.begin(); first != end;)
  {
    std::vector<double> sides;
    unsigned int vertex = first->vertices[0];
    auto edge = first;
    do
    {
      if (edge == end || edge->vertices[0] != vertex)
        return false;
      vertex = edge->vertices[1];
      sides.push_back(mesh.vertices[edge++->vertices[0]].distance(mesh.vertices[vertex]));
    } while (vertex != first->vertices[0]);

    const std::vector<ArcTable> pieces = loop_from(mesh.domain, piece);
    if (pieces.empty() || !place_loop(first, sides, piece, pieces, mesh.vertices))
      return false;
    piece += pieces.size();
    first = edge;
  }
  return piece == mesh.domain.size();
}
} // namespace fulmar::internal
