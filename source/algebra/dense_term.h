#pragma once

#include "algebra/kernels/split_numbers.h"

namespace fulmar::internal
{
/// A part of a diagonal block that has no form at the quadrature points. It may be empty.
class DenseTerm
{
public:
  /// The entries are stored by columns, and there are none or size^2.
  void assign(const std::vector<double> &entries, unsigned int size, unsigned int n_components);

  bool empty() const { return storage.empty(); }

  /// Whether the row of a component's first mode has an entry. Those of a diffusion have none.
  bool has_mean_rows() const { return has_means; }

  /// By columns.
  template <typename Number>
  Number entry(const std::size_t index) const
  {
    return numbers().get<Number>(index);
  }

  /// y += A x or A^T x. Both vectors are padded, x with zeros.
  template <typename Number>
  void add_product(bool transposed, const Number *x, Number *y) const;

  std::size_t memory_consumption() const { return storage.size() * sizeof(float); }

private:
  SplitNumbers numbers() const { return {storage.data(), storage.data() + storage.size() / 2}; }

  /// The leading parts, and then the trailing ones.
  mutable std::vector<float> storage;

  unsigned int size = 0;
  bool has_means = false;
};
} // namespace fulmar::internal
