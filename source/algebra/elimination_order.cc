#include <fulmar/algebra/dense.h>
#include <fulmar/algebra/elimination_order.h>

#include <numeric>
#include <set>

namespace fulmar::internal
{
namespace
{
/// The squares of C_ij, for each coupling and the side of i.
template <std::size_t m>
std::vector<std::array<double, 2>> coupling_strengths(const BlockMatrix<m> &matrix)
{
  const BlockLayout &layout = matrix.layout();
  std::vector<std::array<double, 2>> strengths(layout.couplings.size());
  for (unsigned int i = 0; i < layout.n_owned_blocks; ++i)
  {
    std::vector<double> inverse = matrix.leading_diagonal_block(i, 1);
    dense::invert({inverse.data(), m, m});
    for (const BlockLayout::Link &link : layout.blocks[i].links)
    {
      const std::vector<double> block = matrix.leading_link_block(link, 1, 1);
      std::array<double, m * m> ratio;
      dense::multiply({inverse.data(), m, m}, {block.data(), m, m}, {ratio.data(), m, m});
      // A NaN would break the ordered set.
      const double square = dot(ratio, ratio);
      strengths[link.coupling][link.side] = std::isfinite(square) ? square : 0;
    }
  }
  return strengths;
}
} // namespace

template <std::size_t m>
std::vector<unsigned int> elimination_order(const BlockMatrix<m> &matrix)
{
  const BlockLayout &layout = matrix.layout();
  const auto strengths = coupling_strengths(matrix);
  std::vector<bool> remains(layout.blocks.size(), false);
  std::fill_n(remains.begin(), layout.n_owned_blocks, true);

  const auto discarded_fill = [&](const unsigned int k)
  {
    double sum = 0;
    for (const BlockLayout::Link &i : layout.blocks[k].links)
      for (const BlockLayout::Link &j : layout.blocks[k].links)
        if (i.neighbor != j.neighbor && remains[i.neighbor] && remains[j.neighbor])
          sum += strengths[i.coupling][1 - i.side] * strengths[j.coupling][j.side];
    return sum;
  };

  std::vector<double> fill(layout.n_owned_blocks);
  std::set<std::pair<double, unsigned int>> queue;
  for (unsigned int k = 0; k < layout.n_owned_blocks; ++k)
    queue.emplace(fill[k] = discarded_fill(k), k);

  std::vector<unsigned int> order;
  while (!queue.empty())
  {
    const unsigned int k = queue.begin()->second;
    queue.erase(queue.begin());
    order.push_back(k);
    remains[k] = false;
    for (const BlockLayout::Link &link : layout.blocks[k].links)
      if (const unsigned int j = link.neighbor; remains[j])
      {
        queue.erase({fill[j], j});
        queue.emplace(fill[j] = discarded_fill(j), j);
      }
  }
  return order;
}

template std::vector<unsigned int> elimination_order(const BlockMatrix<4> &);
} // namespace fulmar::internal
