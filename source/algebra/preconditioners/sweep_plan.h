#pragma once

#include "algebra/block_matrix.h"
#include "sweep_stages.h"

namespace fulmar::internal
{
/// The way of a triangular solve through some of this rank's blocks, laid out flat.
template <std::size_t m>
struct SweepPlan
{
  /// A link to a block that a sweep has already passed.
  struct Source
  {
    /// Of the neighbour: among the steps, and in a vector. A ghost's place is its block.
    unsigned int place;
    unsigned int offset;
    unsigned int size;
    /// Of the own side, and of the neighbour's.
    std::array<const ShapeTable *, 2> traces;
    /// For the matrix, and for its transpose.
    std::array<PointMatrices<m>, 2> matrices;
  };

  /// All that a sweep needs of a block. Looking it up in the layout would miss the caches.
  struct Step
  {
    unsigned int block;
    unsigned int offset;
    unsigned int size;
    /// Its sources in the forward sweep begin at the first index, and in the backward at the
    /// second.
    std::array<unsigned int, 3> source_starts;
  };

  /// Takes the blocks of `order`, stage by stage. Links to this rank's other blocks are left out.
  SweepPlan(const BlockMatrix<m> &matrix, const SweepStages &stages,
            std::vector<unsigned int> order);

  dealii::ArrayView<const Source> sources_of(const Step &step, const bool backward) const
  {
    const unsigned int first = step.source_starts[backward];
    return {sources.data() + first, step.source_starts[backward + 1] - first};
  }

  std::size_t memory_consumption() const
  {
    return steps.size() * sizeof(Step) + sources.size() * sizeof(Source);
  }

  /// In an order with the same factors, in which blocks that follow each other are independent.
  std::vector<Step> steps;
  std::vector<Source> sources;

  /// The first step of each stage, and then the number of steps.
  std::vector<unsigned int> stage_starts;

  /// Of each block and ghost, as in Source.
  std::vector<unsigned int> places;
};
} // namespace fulmar::internal
