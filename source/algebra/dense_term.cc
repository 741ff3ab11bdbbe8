#include "dense_term.h"

#include "algebra/kernels/square_products.h"

namespace fulmar::internal
{
void DenseTerm::assign(const std::vector<double> &entries, const unsigned int new_size,
                       const unsigned int n_components)
{
  size = new_size;
  has_means = false;
  if (entries.empty())
  {
    storage = std::vector<float>();
    return;
  }
  // The zeros after the last column fill its strip.
  storage.resize(2 * (entries.size() + strip_width * size + most_lanes));
  SplitNumbers target = numbers();
#pragma omp simd
  for (std::size_t k = 0; k < entries.size(); ++k)
    target.set(k, entries[k]);
  for (std::size_t k = 0; k < entries.size(); k += size / n_components)
    has_means = has_means || entries[k] != 0;
}

template <typename Number>
void DenseTerm::add_product(const bool transposed, const Number *x, Number *y) const
{
  const auto read =
      [entries = numbers(), n = std::size_t{size}](const std::size_t i, const std::size_t j)
  {
    Strip<Number> strip;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < strip_width; ++k)
      strip[k] = entries.lanes<Number>((j + k) * n + i);
    return strip;
  };
  add_square_product(size, read, transposed, x, y);
}

template void DenseTerm::add_product(bool, const float *, float *) const;
template void DenseTerm::add_product(bool, const double *, double *) const;
} // namespace fulmar::internal
