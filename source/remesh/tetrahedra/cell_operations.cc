#include "cell_operations.h"

namespace fulmar::internal
{
CellOperations::CellOperations(Mesh &mesh) : mesh(mesh), field(mesh), cavity(mesh)
{
  cavity.rate();
}

double CellOperations::least_for(const Demand &demand) const
{
  const double present = cavity.least_quality();
  if (present > 0)
    return std::min(demand.quality, demand.share * present);
  return std::min(demand.quality, present / std::max(demand.share, 1.) + 1e-6);
}

bool CellOperations::place_spare(const Point3 &point, const unsigned int near_vertex)
{
  Mesh::Vertex &spare = cavity.renew_spare();
  spare.point = point;
  if (const Anchor anchor = cavity.anchor(); anchor.is_set())
  {
    const Surface::Foot foot = mesh.surface.project(point, anchor);
    if (!foot.is_reached)
      return false;
    spare.point = foot.point;
  }
  spare.place = mesh.vertices[near_vertex].place;
  spare.set_stretch(field.at(spare.point, spare.place));
  return true;
}

bool CellOperations::has_fit_edges(const Mesh::Simplex &core, const unsigned int apex,
                                   const Demand &demand)
{
  joined.assign(core.begin(), core.end());
  for (const unsigned int cell : cavity.cells())
    if (const Mesh::Corners &corners = mesh.cells[cell].corners; Mesh::has(corners, apex))
      joined.insert(joined.end(), corners.begin(), corners.end());
  for (const unsigned int cell : cavity.cells())
    for (const unsigned int vertex : mesh.cells[cell].corners)
      if (!Mesh::has(joined, vertex))
      {
        joined.push_back(vertex);
        const double length = mesh.length(apex, vertex);
        if (length < demand.shortest_edge || length > demand.longest_edge)
          return false;
      }
  return true;
}

bool CellOperations::split(const unsigned int a, const unsigned int b, const Demand &demand)
{
  if (!cavity.open({a, b}))
    return false;
  // With a linear size, both halves are as long where that is the geometric mean of the ends'.
  const Vector3 edge = mesh.vertices[b].point - mesh.vertices[a].point;
  const double ratio = std::sqrt((mesh.vertices[a].inverse * edge).norm() /
                                 (mesh.vertices[b].inverse * edge).norm());
  const double share = std::clamp(1 / (1 + ratio), 0.25, 0.75);

  // A ridge may have a cell of the field on either side of a thin body, unlike the other end.
  const bool is_a_inner = mesh.vertices[b].is_on_surface;
  if (!place_spare(mesh.vertices[a].point + share * edge, is_a_inner ? a : b) ||
      !has_fit_edges({a, b}, cavity.spare(), demand) ||
      cavity.trial(cavity.spare(), least_for(demand)) == StarCavity::refused)
    return false;
  cavity.commit();
  return true;
}

bool CellOperations::collapse(const unsigned int a, const unsigned int b, const Demand &demand)
{
  const auto quality_of = [&](const unsigned int gone, const unsigned int kept, const double least)
  {
    if (!cavity.open({gone}) ||
        std::none_of(cavity.cells().begin(), cavity.cells().end(),
                     [&](const unsigned int k)
                     { return Mesh::has(mesh.cells[k].corners, kept); }) ||
        (mesh.vertices[gone].is_on_surface && !cavity.is_along_surface(kept)) ||
        !has_fit_edges({gone}, kept, demand))
      return StarCavity::refused;
    // A coarser wall bulges more, so a fold that it leaves is harder to mend.
    const double unfolded = mesh.vertices[gone].is_on_surface ? 1e-6 : StarCavity::refused;
    return cavity.trial(kept, std::max({least, least_for(demand), unfolded}));
  };
  const double first = quality_of(a, b, StarCavity::refused);
  if (quality_of(b, a, first) == StarCavity::refused &&
      (first == StarCavity::refused ||
       quality_of(a, b, StarCavity::refused) == StarCavity::refused))
    return false;
  cavity.commit();
  return true;
}

bool CellOperations::swap(const Mesh::Simplex &core, const Demand &demand)
{
  // The fan of a larger ring has long edges.
  constexpr std::size_t most_cells = 7;
  if (!cavity.open(core) || cavity.cells().size() > most_cells || cavity.anchor().is_on_ridge())
    return false;
  hull.clear();
  for (const unsigned int cell : cavity.cells())
    for (const unsigned int vertex : mesh.cells[cell].corners)
      if (!Mesh::has(core, vertex) && !Mesh::has(hull, vertex))
        hull.push_back(vertex);

  // Both apexes of a face give the same cells, as do all three of a ring of three.
  if (core.size() == 3 || (hull.size() == 3 && cavity.cells().size() == 3))
    hull.resize(1);
  Demand allowed = demand;
  allowed.longest_edge = std::max(demand.longest_edge, mesh.length(core[0], core[1]));
  double least = least_for(demand);
  unsigned int best = Mesh::none;
  for (const unsigned int apex : hull)
    if (has_fit_edges(core, apex, allowed))
      if (const double quality = cavity.trial(apex, least); quality != StarCavity::refused)
      {
        best = apex;
        least = quality;
      }
  if (best == Mesh::none ||
      (best != hull.back() && cavity.trial(best, least_for(demand)) == StarCavity::refused))
    return false;
  cavity.commit();
  return true;
}

bool CellOperations::relax(const unsigned int vertex)
{
  if (!cavity.open({vertex}))
    return false;
  const Mesh::Vertex &own = mesh.vertices[vertex];
  hull = cavity.ridge_ends();
  if (hull.empty())
    mesh.find_neighbours(vertex, hull);

  // Each edge is a spring whose force grows with the logarithm of its length.
  Vector3 shift;
  double weights = 0;
  for (const unsigned int other : hull)
  {
    const double length = mesh.length(vertex, other);
    shift += std::log(length) / length * (mesh.vertices[other].point - own.point);
    weights += 1;
  }
  constexpr double overshoot = 2;
  shift *= overshoot / weights;

  // A good mesh need not get better at the cost of its worst cell, but may lose a little there.
  constexpr double good_quality = 0.45;
  constexpr double least_shift = 0.02;
  const double least = least_for({good_quality, 1.001});
  const double mean = cavity.mean_quality();
  const Point3 start = own.point;
  for (const double share : {1., 0.4})
    if (share * (own.inverse * shift).norm() > least_shift &&
        place_spare(start + share * shift, vertex) &&
        cavity.trial(cavity.spare(), least) != StarCavity::refused &&
        (least < good_quality || cavity.trial_mean_quality() > 0.98 * mean))
    {
      cavity.commit();
      return true;
    }
  return false;
}

bool CellOperations::lift(const unsigned int vertex, const unsigned int cell)
{
  if (!cavity.open({vertex}))
    return false;
  const Mesh::Vertex &own = mesh.vertices[vertex];
  const Mesh::Corners &corners = mesh.cells[cell].corners;
  const auto &face =
      tetrahedron_faces[std::find(corners.begin(), corners.end(), vertex) - corners.begin()];
  std::array<Vector3, 3> base;
  for (unsigned int i = 0; i < 3; ++i)
    base[i] = own.inverse * (mesh.vertices[corners[face[i]]].point - own.point);
  const Vector3 area = dealii::cross_product_3d(base[1] - base[0], base[2] - base[0]);
  const double side =
      std::sqrt(((base[1] - base[0]).norm_square() + (base[2] - base[1]).norm_square() +
                 (base[0] - base[2]).norm_square()) /
                3);
  const Vector3 shift = own.stretch * ((base[0] + base[1] + base[2]) / 3 -
                                       std::sqrt(2. / 3) * side / area.norm() * area);

  const double least = least_for(any_gain);
  const Point3 start = own.point;
  for (const double share : {0.4, 0.15, 0.05})
    if (place_spare(start + share * shift, vertex) &&
        cavity.trial(cavity.spare(), least) != StarCavity::refused)
    {
      cavity.commit();
      return true;
    }
  return false;
}
} // namespace fulmar::internal
