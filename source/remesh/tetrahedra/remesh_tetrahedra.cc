#include "remesh_tetrahedra.h"

#include "cell_operations.h"

namespace fulmar::internal
{
namespace
{
/// Sweeps over a mesh. Each looks only at what has changed since it last ran.
class TetrahedronPasses
{
public:
  using Mesh = LinkedTetrahedra;
  using Demand = CellOperations::Demand;

  explicit TetrahedronPasses(Mesh &mesh) : mesh(mesh), operations(mesh) {}

  /// The longest go first.
  std::size_t split_edges(const Demand &demand)
  {
    std::size_t n_changes = 0;
    const auto edges =
        edges_where(last_split, [](const double l) { return l > longest_unit_edge; });
    for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge)
    {
      // An edge of two units must go, whatever short ones that makes.
      Demand own = demand;
      own.shortest_edge = edge->first > 2 ? 0 : demand.shortest_edge;
      n_changes += operations.split(edge->second[0], edge->second[1], own);
    }
    return n_changes;
  }

  std::size_t collapse_edges(const Demand &demand)
  {
    std::size_t n_changes = 0;
    for (const auto &[length, edge] :
         edges_where(last_collapse, [](const double l) { return l < shortest_unit_edge; }))
    {
      // A very short edge is worse than a long one, which the next pass splits.
      Demand own = demand;
      own.longest_edge = std::max(demand.longest_edge, std::min(2.2, 0.85 / length));
      n_changes += operations.collapse(edge[0], edge[1], own);
    }
    return n_changes;
  }

  /// Swaps about the cells below a quality, and then moves their vertices.
  void improve_cells(const double quality, const double quality_to_lift)
  {
    const Demand demand{1, 1.02, 0.5, 1.5};
    for_cells_below(quality, last_improvement,
                    [&](const unsigned int cell)
                    {
                      return swap_about(cell, mesh.cells[cell].quality < 0.1
                                                  ? CellOperations::any_gain
                                                  : demand) ||
                             (mesh.cells[cell].quality < quality_to_lift && lift(cell));
                    });
  }

  void relax_vertices()
  {
    const unsigned int since = std::exchange(last_relaxation, ++mesh.clock);
    for (unsigned int vertex = 0; vertex < mesh.vertices.size(); ++vertex)
      if (mesh.vertices[vertex].changed >= since)
        operations.relax(vertex);
  }

  /// Takes any change that helps the cells below a quality, whatever it does to the lengths.
  void mend_cells(const double quality)
  {
    constexpr unsigned int most_rounds = 30;
    const auto mend = [&](const unsigned int cell)
    {
      const Demand &demand = CellOperations::any_gain;
      if (lift(cell) || swap_about(cell, demand))
        return true;
      const Mesh::Corners corners = mesh.cells[cell].corners;
      for (const auto &[a, b] : tetrahedron_edges)
        if (operations.collapse(corners[a], corners[b], demand))
          return true;
      for (const auto &[a, b] : tetrahedron_edges)
        if (operations.split(corners[a], corners[b], demand))
          return true;
      return false;
    };
    unsigned int last_round = 0;
    for (unsigned int round = 0; round < most_rounds; ++round)
      if (for_cells_below(quality, last_round, mend) == 0)
        break;
  }

private:
  /// By rising length.
  template <typename Test>
  std::vector<std::pair<double, Mesh::Edge>> edges_where(unsigned int &last_pass, const Test &test)
  {
    const unsigned int since = std::exchange(last_pass, ++mesh.clock);
    std::vector<std::pair<double, Mesh::Edge>> edges;
    std::vector<unsigned int> neighbours;
    const auto is_changed = [&](const unsigned int v) { return mesh.vertices[v].changed >= since; };
    for (unsigned int a = 0; a < mesh.vertices.size(); ++a)
    {
      if (!is_changed(a))
        continue;
      mesh.find_neighbours(a, neighbours);
      for (const unsigned int b : neighbours)
        if (a < b || !is_changed(b))
          if (const double length = mesh.length(a, b); test(length))
            edges.push_back({length, {{a, b}}});
    }
    std::sort(edges.begin(), edges.end());
    return edges;
  }

  /// The worst go first. It counts the cells for which `change` is true.
  template <typename Change>
  std::size_t for_cells_below(const double quality, unsigned int &last_pass, const Change &change)
  {
    const unsigned int since = std::exchange(last_pass, ++mesh.clock);
    const auto is_changed = [&](const unsigned int v) { return mesh.vertices[v].changed >= since; };
    std::vector<std::pair<double, unsigned int>> found;
    for (unsigned int k = 0; k < mesh.cells.size(); ++k)
      if (const Mesh::Cell &cell = mesh.cells[k];
          cell.is_used() && cell.quality < quality &&
          std::any_of(cell.corners.begin(), cell.corners.end(), is_changed))
        found.emplace_back(cell.quality, k);
    std::sort(found.begin(), found.end());
    std::size_t n_changes = 0;
    for (const auto &entry : found)
      if (const Mesh::Cell &cell = mesh.cells[entry.second];
          cell.is_used() && cell.quality < quality)
        n_changes += change(entry.second);
    return n_changes;
  }

  bool swap_about(const unsigned int cell, const Demand &demand)
  {
    const Mesh::Corners corners = mesh.cells[cell].corners;
    for (const auto &[a, b] : tetrahedron_edges)
      if (operations.swap({corners[a], corners[b]}, demand))
        return true;
    for (const auto &[a, b, c] : tetrahedron_faces)
      if (operations.swap({corners[a], corners[b], corners[c]}, demand))
        return true;
    return false;
  }

  bool lift(const unsigned int cell)
  {
    bool has_moved = false;
    for (const unsigned int vertex : mesh.cells[cell].corners)
      has_moved = operations.lift(vertex, cell) || has_moved;
    return has_moved;
  }

  Mesh &mesh;
  CellOperations operations;
  unsigned int last_split = 0;
  unsigned int last_collapse = 0;
  unsigned int last_improvement = 0;
  unsigned int last_relaxation = 0;
};

/// Cells below this are nearly flat or folded.
constexpr double flat_quality = 0.05;
} // namespace

std::vector<MetricTetrahedron> remesh_tetrahedra(const Surface &surface,
                                                 const std::vector<MetricTetrahedron> &cells,
                                                 const TetrahedralOptions &options)
{
  LinkedTetrahedra mesh(surface, cells);
  limit_stretches(options.gradation, mesh);
  TetrahedronPasses passes(mesh);
  passes.mend_cells(0);

  // A round halves the longest edges, and the rings toward a singular edge need one each.
  constexpr unsigned int most_rounds = 20;
  constexpr double settled_share = 0.004;
  for (unsigned int round = 0; round < most_rounds; ++round)
  {
    const std::size_t n_changes = passes.collapse_edges({0.15, 0.9, 0, longest_unit_edge}) +
                                  passes.split_edges({flat_quality, 0.4, 0.5});
    passes.improve_cells(0.45, 0.2);
    passes.relax_vertices();
    if (n_changes <= settled_share * mesh.n_cells())
      break;
  }
  passes.improve_cells(0.45, 0.35);
  passes.mend_cells(flat_quality);
  return mesh.loose_cells(options.first_name, options.name_step);
}

std::vector<MetricTetrahedron> with_own_stretches(const std::vector<LooseTetrahedron> &cells,
                                                  const double factor)
{
  std::unordered_map<std::uint64_t, std::pair<Stretch, unsigned int>> sums;
  for (const LooseTetrahedron &cell : cells)
  {
    const Stretch logarithm = apply_to_axes(stretch_of_map(regular_jacobian(cell.vertices)),
                                            [](const double size) { return std::log(size); });
    for (const std::uint64_t name : cell.names)
    {
      sums[name].first += logarithm;
      ++sums[name].second;
    }
  }
  for (auto &[name, sum] : sums)
    sum.first = apply_to_axes(sum.first / double(sum.second),
                              [&](const double mean) { return factor * std::exp(mean); });
  std::vector<MetricTetrahedron> result;
  result.reserve(cells.size());
  for (const LooseTetrahedron &cell : cells)
  {
    MetricTetrahedron &own = result.emplace_back(MetricTetrahedron{cell});
    for (unsigned int i = 0; i < 4; ++i)
      own.stretches[i] = sums.at(cell.names[i]).first;
  }
  return result;
}

std::size_t unfold_cells(TetrahedralMesh &whole)
{
  if (whole.folded_cell() == nullptr)
    return 0;
  LinkedTetrahedra mesh(*whole.surface, with_own_stretches(whole.cells));
  TetrahedronPasses passes(mesh);
  const std::size_t n_folded = std::count_if(mesh.cells.begin(), mesh.cells.end(),
                                             [](const auto &cell) { return cell.quality <= 0; });
  passes.mend_cells(flat_quality / 5);
  const std::vector<MetricTetrahedron> cells = mesh.loose_cells(0, 1);
  whole.cells.assign(cells.begin(), cells.end());
  return n_folded;
}
} // namespace fulmar::internal
