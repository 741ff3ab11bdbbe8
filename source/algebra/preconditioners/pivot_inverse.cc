#include "pivot_inverse.h"

#include <cmath>

#include "algebra/kernels/dense.h"
#include "algebra/kernels/square_products.h"

// The storage has the columns' scales, and then a column of words for each pair of columns. A word
// times the first scale is the first column's entry, and its lower half alone gives the second's.

namespace fulmar::internal
{
namespace
{
constexpr float half_word = 65536;

std::size_t n_stored_columns(const std::size_t size)
{
  return (size + strip_width - 1) / strip_width * strip_width;
}

float scale_of(const std::int32_t *words, const std::size_t column)
{
  float scale;
  std::memcpy(&scale, words + column, sizeof scale);
  return scale;
}

/// The entries of a pair of columns, over their scales.
template <typename Number>
[[gnu::always_inline]] inline std::array<Lanes<Number>, 2> read_pair(const std::int32_t *first)
{
  using Signed = Register<std::int32_t, n_lanes<Number>>;
  Register<std::uint32_t, n_lanes<Number>> words;
  std::memcpy(&words, first, sizeof words);
  return {{__builtin_convertvector(Signed(words), Lanes<Number>),
           __builtin_convertvector(Signed(words << 16), Lanes<Number>)}};
}

using Floats = Lanes<float>;
using Integers = Register<std::int32_t, n_lanes<float>>;
using Words = Register<std::uint32_t, n_lanes<float>>;

/// Of a column's entries. It reads a register beyond them.
float largest_size(const float *column, const std::size_t size)
{
  Integers rows{};
  for (std::size_t lane = 0; lane < n_lanes<float>; ++lane)
    rows[lane] = lane;
  Floats largest{};
  for (std::size_t i = 0; i < size; i += n_lanes<float>)
  {
    const Integers bits = Integers(load_lanes<float>(column + i)) & 0x7fffffff;
    const auto sizes = Floats(bits & (rows < std::int32_t(size - i)));
    largest = sizes < largest ? largest : sizes;
  }
  float result = 0;
#pragma GCC unroll 8
  for (std::size_t lane = 0; lane < n_lanes<float>; ++lane)
    result = largest[lane] < result ? result : largest[lane];
  return result;
}

/// Rounds a matrix into words. Gives the largest step between two values of a column.
float round_into(const float *matrix, const std::size_t size, std::int32_t *storage)
{
  constexpr float most_steps = 32000;
  const std::size_t n_columns = n_stored_columns(size);
  float largest_step = 0;
  for (std::size_t j = 0; j < n_columns; ++j)
  {
    const float step = j < size ? largest_size(matrix + j * size, size) * (1 / most_steps) : 0;
    const float scale = step / half_word;
    std::memcpy(storage + j, &scale, sizeof scale);
    largest_step = std::max(largest_step, step);
  }

  // Adding this leaves a float's nearest integer in the lower bits.
  constexpr float shift = 3 << 22;
  const auto steps_in = [&](const std::size_t j)
  {
    const float scale = scale_of(storage, j);
    return [column = matrix + std::min(j, size - 1) * size,
            factor = std::isnormal(scale) ? 1 / (half_word * scale) : 0](const std::size_t i)
    { return factor * load_lanes<float>(column + i); };
  };
  for (std::size_t j = 0; j < n_columns; j += 2)
  {
    const auto first = steps_in(j);
    const auto second = steps_in(j + 1);
    for (std::size_t i = 0; i < size; i += n_lanes<float>)
    {
      const Words lower = Words(second(i) + shift) & 0xffff;
      const Floats fraction = __builtin_convertvector(Integers(lower), Floats) / half_word;
      const Words words = Words(first(i) - fraction + shift) << 16 | lower;
      std::memcpy(storage + n_columns + j / 2 * size + i, &words, sizeof words);
    }
  }
  return largest_step;
}

/// Writes what the words hold, and up to a register beyond it.
void read_into(const std::int32_t *storage, const std::size_t size, float *matrix)
{
  const auto read_column = [&](const std::size_t j, const auto half)
  {
    const std::int32_t *words = storage + n_stored_columns(size) + j / 2 * size;
    const float scale = scale_of(storage, j);
    for (std::size_t i = 0; i < size; i += n_lanes<float>)
      store_lanes(scale * read_pair<float>(words + i)[half], matrix + j * size + i);
  };
  for (std::size_t j = 0; j < size; j += 2)
  {
    read_column(j, std::integral_constant<std::size_t, 0>());
    if (j + 1 < size)
      read_column(j + 1, std::integral_constant<std::size_t, 1>());
  }
}

/// matrix += `sign` times what the words hold.
void add_to(const std::int32_t *storage, const std::size_t size, const float sign, float *matrix)
{
  std::vector<float> held(size * size + most_lanes);
  read_into(storage, size, held.data());
  for (std::size_t k = 0; k < size * size; ++k)
    matrix[k] += sign * held[k];
}

/// Reverses the order of the rows and of the columns, and gives the sum of the entries' squares.
float reverse(float *matrix, const std::size_t size)
{
  float *const last = matrix + size * size - 1;
  float squares = size % 2 == 0 ? 0 : matrix[size * size / 2] * matrix[size * size / 2];
#pragma omp simd reduction(+ : squares) simdlen(16)
  for (std::size_t k = 0; k < size * size / 2; ++k)
  {
    const float early = matrix[k];
    const float late = *(last - k);
    squares += early * early + late * late;
    matrix[k] = late;
    *(last - k) = early;
  }
  return squares;
}

template <typename Number>
void add_rounded_product(const std::int32_t *storage, const std::size_t size, const bool transposed,
                         const Number *x, Number *y, Number *work)
{
  const std::size_t n_columns = n_stored_columns(size);
  const auto read = [=](const std::size_t i, const std::size_t j) -> Strip<Number>
  {
    // A sweep stores its pivots in its own order, so this fetches the next ones too.
    constexpr std::size_t words_ahead = 512;
    const std::int32_t *first = storage + n_columns + j / 2 * size + i;
    __builtin_prefetch(first + i + words_ahead);
    const auto left = read_pair<Number>(first);
    const auto right = read_pair<Number>(first + size);
    return {{left[0], left[1], right[0], right[1]}};
  };
  if (transposed)
    std::fill_n(work, n_columns, 0);
  else
#pragma omp simd
    for (std::size_t j = 0; j < n_columns; ++j)
      work[j] = scale_of(storage, j) * x[j];
  add_square_product<Number>(size, read, transposed, transposed ? x : work, transposed ? work : y);
  if (transposed)
#pragma omp simd
    for (std::size_t j = 0; j < n_columns; ++j)
      y[j] += scale_of(storage, j) * work[j];
}
} // namespace

std::size_t PivotInverse::n_words(const unsigned int size)
{
  return n_stored_columns(size) + n_stored_columns(size) / 2 * size + most_lanes;
}

PivotInverse::PivotInverse(float *block, const unsigned int size, const float allowed_error,
                           std::int32_t *storage)
    : size(size), words(storage)
{
  // The mass flux has no derivative by the density. With that last, rows seldom need to be swapped.
  const float squares = reverse(block, size);
  dense::invert<float>({block, size, size});
  reverse(block, size);

  // The errors of rounding are independent, with a variance of step^2 / 12.
  if (round_into(block, size, storage) * std::sqrt(squares / 12) <= allowed_error)
    return;
  add_to(words, size, -1, block);
  remainder.resize(n_words(size));
  round_into(block, size, remainder.data());
}

template <typename Number>
void PivotInverse::add_product(const bool transposed, const Number *x, Number *y,
                               Number *work) const
{
  add_rounded_product(words, size, transposed, x, y, work);
  if (!remainder.empty())
    add_rounded_product(remainder.data(), size, transposed, x, y, work);
}

void PivotInverse::write(float *entries) const
{
  read_into(words, size, entries);
  if (!remainder.empty())
    add_to(remainder.data(), size, 1, entries);
}

template void PivotInverse::add_product(bool, const float *, float *, float *) const;
template void PivotInverse::add_product(bool, const double *, double *, double *) const;
} // namespace fulmar::internal
