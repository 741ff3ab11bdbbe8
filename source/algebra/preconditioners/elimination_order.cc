#include "elimination_order.h"

#include <numeric>
#include <set>

#include "algebra/kernels/dense.h"

namespace fulmar::internal
{
namespace
{
/// The fill decides only between blocks that wait for next to no inflow.
constexpr double upwind_weight = 1e6;

template <std::size_t m>
std::array<double, m * m> between_means(const typename CoarseMatrix<m>::Block &block)
{
  std::array<double, m * m> part;
  for (unsigned int b = 0; b < m; ++b)
    for (unsigned int a = 0; a < m; ++a)
      part[b * m + a] = block[(b * CoarseMatrix<m>::block_size + a) * CoarseMatrix<m>::n_modes];
  return part;
}

/// The squares of C_ij, for each coupling and the side of i.
template <std::size_t m>
std::vector<std::array<double, 2>> coupling_strengths(const CoarseMatrix<m> &matrix)
{
  const BlockLayout &layout = matrix.layout;
  std::vector<std::array<double, 2>> strengths(layout.couplings.size());
  for (unsigned int i = 0; i < layout.n_owned_blocks; ++i)
  {
    auto inverse = between_means<m>(matrix.diagonals[i]);
    dense::invert({inverse.data(), m, m});
    for (const BlockLayout::Link &link : layout.blocks[i].links)
    {
      const auto block = between_means<m>(matrix.couplings[link.coupling][link.side]);
      std::array<double, m * m> ratio;
      dense::multiply({inverse.data(), m, m}, {block.data(), m, m}, {ratio.data(), m, m});
      // A NaN would break the ordered set.
      const double square = dot(ratio, ratio);
      strengths[link.coupling][link.side] = std::isfinite(square) ? square : 0;
    }
  }
  return strengths;
}

/**
 * What each coupling carries from its first block to its second. The two blocks of an upwind flux
 * differ by the flux's Jacobian, whose trace is the sum of the waves' speeds.
 */
template <std::size_t m>
std::vector<double> coupling_flows(const CoarseMatrix<m> &matrix)
{
  std::vector<double> flows;
  for (const auto &blocks : matrix.couplings)
  {
    const auto by_second = between_means<m>(blocks[0]);
    const auto against_first = between_means<m>(blocks[1]);
    double flow = 0;
    for (unsigned int c = 0; c < m; ++c)
      flow += by_second[c * m + c] - against_first[c * m + c];
    flows.push_back(std::isfinite(flow) ? flow : 0);
  }
  return flows;
}

/// The trace of each coupling's dissipation, which goes with the area of its face.
template <std::size_t m>
std::vector<double> coupling_dissipations(const CoarseMatrix<m> &matrix)
{
  std::vector<double> traces;
  for (const auto &blocks : matrix.couplings)
  {
    double sum = 0;
    for (const auto &block : blocks)
      for (unsigned int c = 0; c < m; ++c)
        sum -= between_means<m>(block)[c * m + c];
    traces.push_back(std::isfinite(sum) ? std::abs(sum) : 0);
  }
  return traces;
}

/**
 * Near 1 for a flat tetrahedron whose two large faces both remain. Their pressures are tied far
 * more tightly than the stream ties anything, so the fill between them must not be discarded.
 */
double stack_penalty(const BlockLayout::Block &block, const std::vector<double> &dissipations,
                     const std::vector<bool> &remains)
{
  constexpr double least_flatness = 6;
  if (block.links.size() + block.borders.size() != 4)
    return 0;
  double least = HUGE_VAL;
  std::array<double, 2> largest{};
  for (const BlockLayout::Link &link : block.links)
  {
    const double own = dissipations[link.coupling];
    least = std::min(least, own);
    if (remains[link.neighbor])
      largest = {{std::max(largest[0], own), std::max(largest[1], std::min(largest[0], own))}};
  }
  return largest[1] > least_flatness * least ? 1 - least_flatness * least / largest[1] : 0;
}
} // namespace

template <std::size_t m>
std::vector<unsigned int> elimination_order(const CoarseMatrix<m> &matrix)
{
  const BlockLayout &layout = matrix.layout;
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

  const std::vector<double> flows = coupling_flows(matrix);
  const std::vector<double> dissipations =
      m == 5 ? coupling_dissipations(matrix) : std::vector<double>();
  const auto cost = [&](const unsigned int k)
  {
    double pending = 0;
    double all = std::numeric_limits<double>::min();
    for (const BlockLayout::Link &link : layout.blocks[k].links)
      if (link.neighbor < layout.n_owned_blocks)
      {
        const double inflow = link.side == 0 ? -flows[link.coupling] : flows[link.coupling];
        all += std::abs(inflow);
        pending += remains[link.neighbor] ? std::max(inflow, 0.) : 0;
      }
    const double usual = discarded_fill(k) + upwind_weight * (pending / all) * (pending / all);
    return m == 5 ? usual + upwind_weight * stack_penalty(layout.blocks[k], dissipations, remains)
                  : usual;
  };

  std::vector<double> costs(layout.n_owned_blocks);
  std::set<std::pair<double, unsigned int>> queue;
  for (unsigned int k = 0; k < layout.n_owned_blocks; ++k)
    queue.emplace(costs[k] = cost(k), k);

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
        queue.erase({costs[j], j});
        queue.emplace(costs[j] = cost(j), j);
      }
  }
  return order;
}

template std::vector<unsigned int> elimination_order(const CoarseMatrix<4> &);
template std::vector<unsigned int> elimination_order(const CoarseMatrix<5> &);
} // namespace fulmar::internal
