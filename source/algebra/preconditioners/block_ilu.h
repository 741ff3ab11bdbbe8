#pragma once

#include <atomic>

#include "pivot_inverse.h"
#include "sweep_plan.h"

namespace fulmar::internal
{
/**
 * Block ILU(0) of a matrix on all its ranks, \f$(D + L) D^{-1} (D + U)\f$. Where no three cells
 * are mutual neighbours, L and U are the matrix's own; elsewhere their small change is dropped.
 * Only the inverses of D are stored, as PivotInverse does. Threads do not change the result.
 */
template <std::size_t m>
class BlockIlu
{
public:
  /**
   * Eliminates this rank's blocks stage by stage, each in `order`. The matrix must outlive this.
   * Each pivot's inverse may be off by `allowed_error`.
   */
  BlockIlu(const BlockMatrix<m> &matrix, const SweepStages &stages,
           const std::vector<unsigned int> &order, float allowed_error = 0);

  /// Applies the inverse, or its transpose, in place.
  template <typename Number>
  void solve(VectorOf<Number> &x, bool transposed) const;

  /**
   * The same, and then once more for what is left on the interface, which is the blocks beside
   * other ranks. The stages break the order there. `work` is a vector like x, and is overwritten.
   */
  template <typename Number>
  void solve_and_mend(VectorOf<Number> &x, VectorOf<Number> &work, bool transposed) const;

  std::size_t memory_consumption() const;

private:
  using Step = typename SweepPlan<m>::Step;
  using Source = typename SweepPlan<m>::Source;

  void factorize(float allowed_error);

  /// Subtracts \f$A_{ji} D_i^{-1} A_{ij}\f$ from the pivot of j, where i is the source.
  void eliminate(const Source &source, const float *source_inverse, float *pivot) const;

  template <typename Number>
  void substitute(const SweepPlan<m> &plan, VectorOf<Number> &x, bool transposed) const;

  /// One block's part of a sweep.
  template <typename Number>
  void substitute_block(const Step &step, dealii::ArrayView<const Source> sources, bool backward,
                        bool transposed, Number *x) const;

  /// Calls worker(step, the next step) once the results of the step's sources are there.
  template <typename Number, typename Worker>
  void sweep(const SweepPlan<m> &plan, bool backward, const SweepStages::Storage<Number> &results,
             const Worker &worker) const;

  const BlockMatrix<m> *matrix;
  SweepStages stages;
  SweepPlan<m> whole;
  std::vector<unsigned int> interface_blocks;
  SweepPlan<m> interface;

  /// By block. Their storage is in the order of the whole sweep.
  std::vector<PivotInverse> inverses;
  LargeArray<std::int32_t> storage;

  /// The number of the last sweep that has finished each step.
  mutable std::vector<std::atomic<unsigned int>> finished;
  mutable unsigned int n_sweeps = 0;
};
} // namespace fulmar::internal
