#include "mean_smoother.h"

#include <Eigen/LU>

#include "elimination_order.h"

namespace fulmar::internal
{
namespace
{
template <std::size_t m>
using Mean = Eigen::Matrix<double, m, 1>;

template <std::size_t m>
Eigen::Matrix<double, m, m> in_double(const typename CoarseMatrix<m>::Block &block)
{
  return Eigen::Matrix<float, m, m>::Map(block.data()).template cast<double>();
}

/// The first four rows fill a vector register, and the last goes beside it.
template <std::size_t m>
[[gnu::always_inline]] inline Mean<m> times_mean(const typename CoarseMatrix<m>::Block &block,
                                                 const bool transposed, const double *x)
{
  static_assert(m == 5);
  Eigen::Vector4d top = Eigen::Vector4d::Zero();
  Mean<m> result = Mean<m>::Zero();
#pragma GCC unroll 5
  for (unsigned int j = 0; j < m; ++j)
  {
    const float *column = &block[m * j];
    const Eigen::Vector4d head(column[0], column[1], column[2], column[3]);
    if (transposed)
      result[j] = head.dot(Eigen::Vector4d::Map(x)) + column[4] * x[4];
    else
    {
      top += x[j] * head;
      result[4] += x[j] * column[4];
    }
  }
  if (!transposed)
    result.template head<4>() = top;
  return result;
}
} // namespace

template <std::size_t m>
MeanSmoother<m>::MeanSmoother(const CoarseMatrix<m> &matrix) : matrix(matrix)
{
  const BlockLayout &layout = matrix.layout;
  std::vector<unsigned int> places(layout.blocks.size(), layout.n_owned_blocks);
  for (const unsigned int i : elimination_order(matrix))
  {
    const auto part_of = [&](const unsigned int j) -> unsigned int {
      return j >= layout.n_owned_blocks ? 2 : places[j] < layout.n_owned_blocks ? 0 : 1;
    };
    Eigen::Matrix<double, m, m> pivot = in_double<m>(matrix.diagonals[i]);
    Row row{i, {{columns.size()}}};
    for (unsigned int part = 0; part < 3; ++part)
    {
      for (const BlockLayout::Link &link : layout.blocks[i].links)
        if (part_of(link.neighbor) == part)
        {
          columns.push_back(link.neighbor);
          for (unsigned int way = 0; way < 2; ++way)
            entries[way].push_back(matrix.couplings[link.coupling][way ^ link.side]);
          if (part == 0)
            pivot -= in_double<m>(entries[0].back()) *
                     in_double<m>(inverses[places[link.neighbor]]) *
                     in_double<m>(entries[1].back());
        }
      row.starts[part + 1] = columns.size();
    }
    places[i] = rows.size();
    rows.push_back(row);
    Eigen::Matrix<float, m, m>::Map(inverses.emplace_back().data()) =
        pivot.inverse().template cast<float>();
  }
}

template <std::size_t m>
Eigen::Matrix<double, m, 1> MeanSmoother<m>::row_product(const Row &row, const unsigned int first,
                                                         const unsigned int end, const Vector &x,
                                                         const bool transposed) const
{
  Mean<m> sum = Mean<m>::Zero();
  for (std::size_t k = row.starts[first]; k < row.starts[end]; ++k)
    sum += times_mean<m>(entries[transposed ? 1 : 0][k], transposed, x.begin() + m * columns[k]);
  return sum;
}

template <std::size_t m>
void MeanSmoother<m>::solve(Vector &x, const bool transposed) const
{
  for (std::size_t place = 0; place < rows.size(); ++place)
  {
    auto own = Mean<m>::Map(x.begin() + m * rows[place].block);
    const Mean<m> rest = own - row_product(rows[place], 0, 1, x, transposed);
    own = times_mean<m>(inverses[place], transposed, rest.data());
  }
  for (std::size_t place = rows.size(); place-- > 0;)
  {
    const Mean<m> later = row_product(rows[place], 1, 2, x, transposed);
    Mean<m>::Map(x.begin() + m * rows[place].block) -=
        times_mean<m>(inverses[place], transposed, later.data());
  }
}

template <std::size_t m>
void MeanSmoother<m>::subtract_product(Vector &defect, const Vector &x, const bool transposed) const
{
  const GhostValues ghosts(x);
  for (const Row &row : rows)
    Mean<m>::Map(defect.begin() + m * row.block) -= row_product(row, 0, 3, x, transposed);
  for (std::size_t i = 0; i < rows.size(); ++i)
    Mean<m>::Map(defect.begin() + m * i) -=
        times_mean<m>(matrix.diagonals[i], transposed, x.begin() + m * i);
}

template class MeanSmoother<5>;
} // namespace fulmar::internal
