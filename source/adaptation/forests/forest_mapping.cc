#include "forest_mapping.h"

#include <fulmar/algebra/shared_failure.h>
#include <fulmar/base/errors.h>
#include <fulmar/internal/versions.h>

#include <deal.II/fe/mapping_q.h>

#include "node_grid.h"

namespace fulmar::internal
{
namespace
{
/// Of the mapping and of the enriched one. In space a degree more costs many quadrature points.
template <int dim>
constexpr std::array<unsigned int, 2> forest_geometry_degrees = {
    {dim == 2 ? 8 : 4, dim == 2 ? 10 : 5}};

/// The faces and edges that are part of a coarser cell's.
template <int dim>
class HangingParts
{
public:
  explicit HangingParts(const Forest<dim> &forest) : is_hanging_line(forest.n_raw_lines())
  {
    for (const auto &cell : forest.active_cell_iterators())
      if (!cell->is_artificial())
        for (const unsigned int l : cell->line_indices())
          for (unsigned int c = 0; c < cell->line(l)->n_children(); ++c)
            is_hanging_line[cell->line(l)->child_index(c)] = true;
  }

  /// Each by its first and last vertex. On a ghost, only those that touch this rank are right.
  std::vector<std::array<unsigned int, 2>> of(const ForestCell<dim> &cell) const
  {
    using Info = dealii::GeometryInfo<dim>;
    std::vector<std::array<unsigned int, 2>> parts;
    for (const unsigned int l : cell->line_indices())
      if (is_hanging_line[cell->line_index(l)])
        parts.push_back({{Info::line_to_cell_vertices(l, 0), Info::line_to_cell_vertices(l, 1)}});
    if constexpr (dim == 3)
      for (const unsigned int f : cell->face_indices())
        if (!cell->at_boundary(f) && cell->neighbor_level(f) < cell->level())
          parts.push_back({{Info::face_to_cell_vertices(f, 0), Info::face_to_cell_vertices(f, 3)}});
    return parts;
  }

private:
  std::vector<bool> is_hanging_line;
};

/// Holds the nodes of this rank's cells and ghosts.
template <int dim>
class ForestMapping : public MappingQOfNodes<dim>
{
public:
  using Cell = ForestCell<dim>;
  using Nodes = typename NodeGrid<dim>::Nodes;

  ForestMapping(const BlockMesh<dim> &roots, const Forest<dim> &forest, const unsigned int degree)
      : MappingQOfNodes<dim>(degree), shapes(forest.n_active_cells())
  {
    const NodeGrid<dim> grid(degree);
    const HangingParts<dim> hanging(forest);
    Cell parent;
    Shape parent_shape;
    for (const auto &cell : forest.active_cell_iterators())
    {
      if (cell->is_artificial())
        continue;
      Nodes nodes = grid.sample(roots, cell);
      Shape &shape = shapes[cell->active_cell_index()];
      shape.degree = grid.needed_degree(nodes);
      if (cell->level() > 0)
      {
        if (parent.state() != dealii::IteratorState::valid || parent != cell->parent())
        {
          parent = cell->parent();
          parent_shape.nodes = grid.sample(roots, parent);
          parent_shape.degree = grid.needed_degree(parent_shape.nodes);
        }
        // Hanging or not, so that all ranks agree on a ghost.
        shape.degree = std::max(shape.degree, parent_shape.degree);

        // The parent has the same face or edge as the coarser neighbour, where no node hangs.
        if (const auto parts = hanging.of(cell); !parts.empty())
        {
          const dealii::CellId id = cell->id();
          const Nodes coarse =
              grid.on_child(parent_shape.nodes, id.get_child_indices()[cell->level() - 1]);
          for (const auto &[first, last] : parts)
            grid.copy_between(first, last, coarse, nodes);
        }
      }
      if (cell->is_locally_owned() && grid.is_folded(nodes))
      {
        std::ostringstream message;
        message << "The mesh has a folded cell at (" << nodes[0] << ").";
        throw ComputationError(message.str());
      }
      shape.nodes.resize(nodes.size());
      for (unsigned int k = 0; k < nodes.size(); ++k)
        shape.nodes[this->renumber_lexicographic_to_hierarchic[k]] = nodes[k];
    }
  }

  std::unique_ptr<dealii::Mapping<dim>> clone() const override
  {
    return std::make_unique<ForestMapping>(*this);
  }

  unsigned int needed_degree(const Cell &cell) const
  {
    return shapes[cell->active_cell_index()].degree;
  }

  const Nodes &nodes_of(const Cell &cell) const override
  {
    return shapes[cell->active_cell_index()].nodes;
  }

private:
  struct Shape
  {
    Nodes nodes;
    unsigned int degree = 1;
  };

  std::vector<Shape> shapes;
};

/// All ranks throw if one finds a folded cell.
template <int dim>
std::shared_ptr<const ForestMapping<dim>>
shared_mapping(const BlockMesh<dim> &roots, const Forest<dim> &forest, const unsigned int degree)
{
  std::shared_ptr<const ForestMapping<dim>> mapping;
  with_shared_failure<ComputationError>(
      communicator_of(forest),
      [&] { mapping = std::make_shared<ForestMapping<dim>>(roots, forest, degree); });
  return mapping;
}

template <int dim>
MappedMesh<dim> with_mapping(const std::shared_ptr<Forest<dim>> &forest,
                             const std::shared_ptr<const ForestMapping<dim>> &mapping)
{
  return {
      forest, mapping, [mapping](const auto &cell) { return mapping->needed_degree(cell); }, {}};
}
} // namespace

template <int dim>
MappedMesh<dim> curve_forest(const BlockMesh<dim> &roots,
                             const std::shared_ptr<Forest<dim>> &forest)
{
  if (std::none_of(roots.blocks.begin(), roots.blocks.end(),
                   [](const Block<dim> &block) { return bool(block.map); }))
  {
    MappedMesh<dim> straight;
    straight.triangulation = forest;
    straight.mapping = std::make_shared<dealii::MappingQ<dim>>(1);
    return straight;
  }

  const auto [degree, enriched_degree] = forest_geometry_degrees<dim>;
  const auto mapping = shared_mapping(roots, *forest, degree);
  for (const auto &cell : forest->active_cell_iterators())
    if (cell->is_locally_owned())
    {
      const auto &nodes = mapping->nodes_of(cell);
      for (const unsigned int v : cell->vertex_indices())
        cell->vertex(v) = nodes[v];
    }

  MappedMesh<dim> result = with_mapping(forest, mapping);
  result.enriched = std::make_shared<MappedMesh<dim>>(
      with_mapping(forest, shared_mapping(roots, *forest, enriched_degree)));
  return result;
}

template MappedMesh<2> curve_forest(const BlockMesh<2> &, const std::shared_ptr<Forest<2>> &);
template MappedMesh<3> curve_forest(const BlockMesh<3> &, const std::shared_ptr<Forest<3>> &);
} // namespace fulmar::internal
