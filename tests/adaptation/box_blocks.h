#pragma once

#include <gtest/gtest.h>

#include "adaptation/forests/forest_refinement.h"
#include "support/forest_spaces.h"

namespace fulmar::internal
{
/**
 * The unit square or cube in n^dim blocks that are turned at random, under a map if there is one.
 * Its sides have the ids of deal.II's faces, and it is singular where x = y = 0.
 */
template <int dim>
std::shared_ptr<BlockMesh<dim>> box_blocks(const unsigned int n,
                                           const tests::PointMap<dim> &map = {})
{
  using Info = dealii::GeometryInfo<dim>;
  tests::RandomNumbers random("blocks");
  auto flat = std::make_shared<BlockMesh<dim>>();
  for (unsigned int k = 0; k < dealii::Utilities::fixed_power<dim>(n + 1); ++k)
  {
    dealii::Point<dim> &vertex = flat->vertices.emplace_back();
    for (unsigned int d = 0, rest = k; d < dim; ++d, rest /= n + 1)
      vertex[d] = double(rest % (n + 1)) / n;
    flat->is_corner.push_back(vertex[0] + vertex[1] == 0);
    if (*std::max_element(&vertex[0], &vertex[0] + dim) == 1)
      continue;

    dealii::CellData<dim> cell;
    for (const unsigned int v : Info::vertex_indices())
      cell.vertices[v] = k + v % 2 + (n + 1) * (v / 2 % 2 + (n + 1) * (v / 4));
    if constexpr (dim == 3)
      tests::turn_at_random(cell, random);
    else
      for (unsigned int turns = random.below(4); turns > 0; --turns)
        cell.vertices = {cell.vertices[1], cell.vertices[3], cell.vertices[0], cell.vertices[2]};
    std::copy_n(cell.vertices.begin(), 1 << dim, flat->blocks.emplace_back().vertices.begin());
  }

  // Far from the order of p4est's trees.
  std::rotate(flat->blocks.begin(), flat->blocks.begin() + flat->blocks.size() / 3,
              flat->blocks.end());
  std::swap(flat->blocks.front(), flat->blocks[flat->blocks.size() / 2]);

  for (Block<dim> &block : flat->blocks)
    for (const unsigned int f : Info::face_indices())
    {
      const auto &first = flat->vertices[block.vertices[Info::face_to_cell_vertices(f, 0)]];
      const auto &last = flat->vertices[block.vertices[Info::face_to_cell_vertices(
          f, Info::vertices_per_face - 1)]];
      block.boundary_ids[f] = dealii::numbers::internal_face_boundary_id;
      for (unsigned int side = 0; side < 2 * dim; ++side)
        if (first[side / 2] == side % 2 && last[side / 2] == side % 2)
          block.boundary_ids[f] = side;
    }
  if (!map)
    return flat;

  auto mapped = std::make_shared<BlockMesh<dim>>(*flat);
  for (dealii::Point<dim> &vertex : mapped->vertices)
    vertex = map(vertex);
  for (unsigned int k = 0; k < flat->blocks.size(); ++k)
    mapped->blocks[k].map = [flat, map, k](const dealii::Point<dim> &point)
    { return map(map_point(*flat, flat->blocks[k], point)); };
  return mapped;
}

template <int dim>
CellTarget<dim> forest_target(const int n_splits, const unsigned int degree,
                              const int at_corners = 0)
{
  return {std::exp2(-n_splits) * dealii::unit_symmetric_tensor<dim>(), double(degree),
          std::exp2(-at_corners)};
}

template <int dim>
Fields<dim> adapt_all(ForestRefinement<dim> &adaptor, const Fields<dim> &fields,
                      const CellTarget<dim> &target)
{
  RefinementPlan<dim> plan;
  plan.cells.assign(fields.space->cells().size(), target);
  return adaptor.adapt(fields, plan);
}

/// Splits a few cells and merges many, to degrees from 2 to 4, alike on any number of ranks.
template <int dim>
Fields<dim> adapt_at_random(ForestRefinement<dim> &adaptor, const Fields<dim> &fields,
                            const std::string &seed)
{
  RefinementPlan<dim> plan;
  for (const SpaceCell<dim> &cell : fields.space->cells())
  {
    tests::RandomNumbers random(seed + cell.iterator->id().to_string());
    const int n_splits = random.below(2 * dim) == 0 && cell.iterator->level() < 2 ? 1 : -1;
    plan.cells.push_back(forest_target<dim>(n_splits, 2 + random.below(3)));
  }
  return adaptor.adapt(fields, plan);
}

template <int dim, typename Predicate>
unsigned int count_cells(const HpSpace<dim> &space, const Predicate &predicate)
{
  const unsigned int count = std::count_if(space.cells().begin(), space.cells().end(), predicate);
  return dealii::Utilities::MPI::sum(count, space.communicator());
}

template <int dim>
unsigned int count_cells(const HpSpace<dim> &space)
{
  return space.mesh().triangulation->n_global_active_cells();
}
} // namespace fulmar::internal
