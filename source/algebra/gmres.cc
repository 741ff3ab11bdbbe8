#include "gmres.h"

#include "algebra/kernels/lanes.h"
#include "algebra/kernels/parallel_loop.h"

namespace fulmar::internal
{
namespace
{
/// So many entries of a few vectors stay in the nearest cache, and sum well in single precision.
constexpr std::size_t piece_size = 2048;

std::size_t n_pieces(const std::size_t size)
{
  return (size + piece_size - 1) / piece_size;
}

/// Calls worker(piece, its first entry, its size).
template <typename Worker>
void for_pieces(const std::size_t size, const Worker &worker)
{
  parallel_loop(n_pieces(size),
                [&](const std::size_t piece)
                {
                  const std::size_t first = piece * piece_size;
                  worker(piece, first, std::min(piece_size, size - first));
                });
}

/// The products of v with a, and with b.
template <typename Number>
std::array<double, 2> two_products(const Number *v, const Number *a, const Number *b,
                                   const std::size_t n)
{
  constexpr std::size_t lanes = n_lanes<Number>;
  constexpr std::size_t n_sums = 4;
  Lanes<Number> sums[2][n_sums] = {};
  std::size_t i = 0;
  for (; i + n_sums * lanes <= n; i += n_sums * lanes)
#pragma GCC unroll 4
    for (std::size_t k = 0; k < n_sums; ++k)
    {
      const Lanes<Number> own = load_lanes<Number>(v + i + k * lanes);
      sums[0][k] += own * load_lanes<Number>(a + i + k * lanes);
      sums[1][k] += own * load_lanes<Number>(b + i + k * lanes);
    }
  std::array<double, 2> products{};
  for (std::size_t k = 0; k < 2; ++k)
    for (std::size_t lane = 0; lane < lanes; ++lane)
      products[k] += (sums[k][0] + sums[k][1] + sums[k][2] + sums[k][3])[lane];
  for (; i < n; ++i)
  {
    products[0] += v[i] * a[i];
    products[1] += v[i] * b[i];
  }
  return products;
}

/// y += factor x
template <typename Sum, typename Number>
void add_multiple(Sum *y, const Sum factor, const Number *x, const std::size_t n)
{
#pragma omp simd
  for (std::size_t i = 0; i < n; ++i)
    y[i] += factor * x[i];
}

/// The sums of rows of `n` numbers, over the rows and the ranks. Threads do not change them.
std::vector<double> column_sums(const std::vector<double> &rows, const std::size_t n,
                                const MPI_Comm communicator)
{
  std::vector<double> sums(n);
  for (std::size_t first = 0; first < rows.size(); first += n)
    add_multiple(sums.data(), 1., &rows[first], n);
  dealii::Utilities::MPI::sum(sums, communicator, sums);
  return sums;
}

template <typename Number, typename Source>
LargeArray<Number> scaled_copy(const Source *source, const std::size_t size, const Source factor)
{
  LargeArray<Number> copy(size);
  Number *const target = &copy[0];
#pragma omp simd
  for (std::size_t i = 0; i < size; ++i)
    target[i] = factor * source[i];
  return copy;
}
} // namespace

template <typename Number>
GmresCycle<Number>::GmresCycle(const Vector &residual, const double norm)
    : size(residual.locally_owned_size()),
      product(residual.get_partitioner()), rotated_residual{norm}
{
  basis.push_back(scaled_copy<Number>(residual.begin(), size, 1 / norm));
}

template <typename Number>
std::vector<double> GmresCycle<Number>::orthogonalize()
{
  const std::size_t n = basis.size();
  const MPI_Comm communicator = product.get_mpi_communicator();
  Number *const w = product.begin();
  std::vector<double> parts(2 * n * n_pieces(size));
  for_pieces(size,
             [&](const std::size_t piece, const std::size_t first, const std::size_t length)
             {
               for (std::size_t j = 0; j < n; ++j)
               {
                 const auto [with_product, with_last] =
                     two_products(&basis[j][first], w + first, &basis.back()[first], length);
                 parts[2 * n * piece + j] = with_product;
                 parts[2 * n * piece + n + j] = with_last;
               }
             });
  std::vector<double> column = column_sums(parts, 2 * n, communicator);
  overlaps.emplace_back(column.begin() + n, column.end() - 1);
  column.resize(n);
  for (std::size_t j = 0; j < n; ++j)
    column[j] -= std::inner_product(overlaps[j].begin(), overlaps[j].end(), column.begin(), 0.);

  parts.resize(n_pieces(size));
  for_pieces(size,
             [&](const std::size_t piece, const std::size_t first, const std::size_t length)
             {
               for (std::size_t j = 0; j < n; ++j)
                 add_multiple<Number>(w + first, -column[j], &basis[j][first], length);
               parts[piece] = two_products(w + first, w + first, w + first, length)[0];
             });
  column.push_back(std::sqrt(column_sums(parts, 1, communicator)[0]));
  return column;
}

template <typename Number>
double GmresCycle<Number>::iterate(const Step &step)
{
  step(&basis.back()[0], preconditioned.emplace_back(product.get_partitioner()), product);
  std::vector<double> column = orthogonalize();
  const double norm = column.back();
  basis.push_back(scaled_copy<Number, Number>(product.begin(), size, norm > 0 ? 1 / norm : 0));

  const auto rotate = [&](const std::size_t j, std::vector<double> &entries)
  {
    const auto [cosine, sine] = rotations[j];
    entries[j + 1] = cosine * entries[j + 1] -
                     sine * std::exchange(entries[j], cosine * entries[j] + sine * entries[j + 1]);
  };
  const std::size_t last = rotations.size();
  for (std::size_t j = 0; j < last; ++j)
    rotate(j, column);
  const double length = std::hypot(column[last], norm);
  rotations.push_back({{column[last] / length, norm / length}});
  rotate(last, column);
  triangle.push_back(std::move(column));
  rotated_residual.push_back(0);
  rotate(last, rotated_residual);
  return std::abs(rotated_residual.back());
}

template <typename Number>
void GmresCycle<Number>::improve(Vector &x) const
{
  std::vector<double> factors = rotated_residual;
  for (std::size_t j = triangle.size(); j-- > 0;)
  {
    factors[j] /= triangle[j][j];
    add_multiple(factors.data(), -factors[j], triangle[j].data(), j);
  }
  for_pieces(size,
             [&](std::size_t /*piece*/, const std::size_t first, const std::size_t length)
             {
               for (std::size_t j = 0; j < triangle.size(); ++j)
                 add_multiple(x.begin() + first, factors[j], preconditioned[j].begin() + first,
                              length);
             });
}

template class GmresCycle<float>;
template class GmresCycle<double>;
} // namespace fulmar::internal
