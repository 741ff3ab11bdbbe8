#pragma once

#include <cstdint>

#include "algebra/kernels/lanes.h"
#include "algebra/kernels/large_array.h"

namespace fulmar::internal
{
/**
 * The inverse of a pivot block as 16-bit integers, with a scale for each column. A sweep is bound
 * by reading it, so this is nearly twice as fast as single precision. Where the block is too ill
 * conditioned for 16 bits, 16 more hold what they leave.
 */
class PivotInverse
{
public:
  /// Of the storage that the constructor takes.
  static std::size_t n_words(unsigned int size);

  PivotInverse() = default;

  /**
   * Inverts a block, which is stored by columns with most_lanes to spare, and is overwritten. The
   * result B has about \f$\|A B - I\| \le\f$ `allowed_error`, or single precision.
   */
  PivotInverse(float *block, unsigned int size, float allowed_error, std::int32_t *storage);

  /// y += B x or B^T x. Both vectors are padded, x with zeros. `work` is as long as they are.
  template <typename Number>
  void add_product(bool transposed, const Number *x, Number *y, Number *work) const;

  /// Writes B by columns. It may write a register beyond it.
  void write(float *entries) const;

  void prefetch() const { internal::prefetch(words, n_words(size)); }

  std::size_t memory_consumption() const
  {
    return (remainder.empty() ? 1 : 2) * n_words(size) * sizeof(std::int32_t);
  }

private:
  unsigned int size = 0;
  const std::int32_t *words = nullptr;
  std::vector<std::int32_t> remainder;
};
} // namespace fulmar::internal
