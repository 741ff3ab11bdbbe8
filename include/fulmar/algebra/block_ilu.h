#pragma once

#include <fulmar/algebra/block_matrix.h>
#include <fulmar/algebra/sweep_stages.h>

#include <atomic>

namespace fulmar::internal
{
/**
 * Block ILU(0) of a matrix on all its ranks, \f$(D + L) D^{-1} (D + U)\f$. Where no three cells
 * are mutual neighbours, L and U are the matrix's own; elsewhere their small change is dropped.
 * Only the inverses of D are stored, in single precision. Threads do not change the result.
 */
template <std::size_t m>
class BlockIlu
{
public:
  /// Eliminates this rank's blocks stage by stage, each in `order`. The matrix must outlive this.
  BlockIlu(const BlockMatrix<m> &matrix, SweepStages stages, std::vector<unsigned int> order);

  /// Applies the inverse, or its transpose, in place.
  void solve(Vector &x, bool transposed) const;

  std::size_t memory_consumption() const
  {
    return n_entries * sizeof(float) + steps.size() * sizeof(Step) +
           sources.size() * sizeof(Source);
  }

private:
  /// A link to a block that a sweep has already passed.
  struct Source
  {
    /// Of the neighbour: among the steps, and in a vector. A ghost's place is its block.
    unsigned int place;
    unsigned int offset;
    unsigned int n_points;
    unsigned int size;
    /// Of the own side, and of the neighbour's.
    std::array<const ShapeTable *, 2> traces;
    /// For the matrix, and for its transpose.
    std::array<const PointMatrix<m> *, 2> matrices;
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
    std::size_t first_entry;
  };

  /// Gives the place of each block and ghost.
  std::vector<unsigned int> plan_steps(std::vector<unsigned int> order);

  /// Subtracts \f$A_{ji} D_i^{-1} A_{ij}\f$ from the pivot of j, where i is the source.
  void eliminate(const Source &source, const float *source_inverse, float *pivot) const;

  /// Calls worker(step, the next step) once the step's sources are done, and ghosts' results
  /// stored.
  template <typename Number, typename Worker>
  void sweep(bool backward, const SweepStages::Storage<Number> &results,
             const Worker &worker) const;

  dealii::ArrayView<const Source> sources_of(const Step &step, const bool backward) const
  {
    const unsigned int first = step.source_starts[backward];
    return {sources.data() + first, step.source_starts[backward + 1] - first};
  }
  float *inverse(const Step &step) const { return &inverses[step.first_entry]; }

  const BlockMatrix<m> *matrix;
  SweepStages stages;
  /// In an order with the same factors, in which blocks that follow each other are independent.
  std::vector<Step> steps;
  /// The first step of each stage, and then the number of steps.
  std::vector<unsigned int> stage_starts;
  std::vector<Source> sources;
  std::size_t n_entries = 0;
  LargeArray<float> inverses;

  /// The number of the last sweep that has finished each step.
  mutable std::vector<std::atomic<unsigned int>> finished;
  mutable unsigned int n_sweeps = 0;
};
} // namespace fulmar::internal
