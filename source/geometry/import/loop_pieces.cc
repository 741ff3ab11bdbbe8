#include "loop_pieces.h"

#include <algorithm>
#include <cmath>

#include "geometry/curves/simple_curves.h"
#include "run_fit.h"

namespace fulmar::internal
{
namespace
{
/// Indices run on past the end of the loop, and round it again.
class LoopFitter
{
public:
  LoopFitter(const BoundaryLoop &loop, const bool smooths)
      : loop(loop), turns(loop_turns(loop)), smooths(smooths)
  {
  }

  FittedLoop fit()
  {
    const std::size_t n = loop.size();
    const std::vector<Joint> joints = loop_joints(loop);
    std::vector<std::size_t> ends;
    for (std::size_t i = 0; i < n; ++i)
    {
      if (joints[i] != Joint::smooth)
        ends.push_back(i);
      if (joints[i] == Joint::corner)
        result.corners.push_back({loop[i].position, turns[i]});
    }

    const bool is_periodic = ends.empty();
    if (is_periodic)
      ends = {smooth_start()};
    ends.push_back(ends[0] + n);
    for (std::size_t k = 1; k < ends.size(); ++k)
      add_run(ends[k - 1], ends[k], is_periodic, 0);
    return std::move(result);
  }

private:
  const LoopNode &node(const std::size_t i) const { return loop[i % loop.size()]; }

  /// The vertex between two nodes that scores highest, or `first` if there is none.
  template <typename Score>
  std::size_t best_vertex(const std::size_t first, const std::size_t last, const Score &score) const
  {
    std::size_t best = first;
    for (std::size_t i = first + 1; i < last; ++i)
      if (node(i).vertex != no_vertex && (best == first || score(i) > score(best)))
        best = i;
    return best;
  }

  /// Where the tag changes, or else the rearmost vertex.
  std::size_t smooth_start() const
  {
    for (std::size_t i = 1; i <= loop.size(); ++i)
      if (node(i).tag != node(i - 1).tag)
        return i;
    return best_vertex(0, loop.size() + 1,
                       [&](const std::size_t i) { return node(i).position[0]; });
  }

  void add_run(const std::size_t first, const std::size_t last, const bool is_periodic,
               const unsigned int depth)
  {
    // Single precision, and rounding before it, leave errors of some 1e-7 that cannot be seen.
    NodeRun run{{}, is_periodic, 0, smooths ? 1e-6 : 1e-13};
    for (std::size_t i = first; i <= last; ++i)
    {
      run.points.push_back(node(i).position);
      run.resolution = std::max(run.resolution, smooths ? node(i).resolution : 0);
    }
    for (const auto fit_kind : {fit_line, fit_arc, fit_spline})
      if (const auto fit = fit_kind(run))
        return add_pieces(first, last, *fit);

    // The sharpest turn was a corner after all. Halving bounds the work on a ragged boundary.
    const auto sharpness = [&](const std::size_t i)
    { return depth < 12 ? std::abs(turns[i % loop.size()]) : -std::abs(i - (first + last) / 2.); };
    const std::size_t split = best_vertex(first, last + is_periodic, sharpness);
    result.forced_corners.push_back(node(split).position);
    if (split == first)
    {
      result.pieces.push_back({std::make_shared<LineSegment>(run.points.front(), run.points.back()),
                               node(first).tag,
                               {node(first).vertex, node(last).vertex},
                               {0, 1}});
      return;
    }
    result.corners.push_back({node(split).position, turns[split % loop.size()]});
    if (is_periodic)
      return add_run(split, split + loop.size(), false, depth + 1);
    add_run(first, split, false, depth + 1);
    add_run(split, last, false, depth + 1);
  }

  void add_pieces(const std::size_t first, const std::size_t last, const RunFit &fit)
  {
    std::vector<std::size_t> ends = {first};
    for (std::size_t i = first + 1; i < last; ++i)
      if (node(i).tag != node(i - 1).tag)
        ends.push_back(i);

    // On a piece that ends where it starts, a point would have two parameters.
    if (ends.size() == 1 && last - first == loop.size())
      ends.push_back(best_vertex(first, last,
                                 [&](const std::size_t i)
                                 { return node(i).position.distance(node(first).position); }));
    ends.push_back(last);

    const auto parameter = [&](const std::size_t i) { return fit.parameters[i - first]; };
    for (std::size_t k = 1; k < ends.size(); ++k)
    {
      const std::size_t start = ends[k - 1];
      LoopPiece piece{fit.piece(start - first, ends[k] - first), node(start).tag, {}, {}};
      for (std::size_t i = start; i <= ends[k]; ++i)
        if (node(i).vertex != no_vertex)
        {
          piece.vertices.push_back(node(i).vertex);
          piece.parameters.push_back((parameter(i) - parameter(start)) /
                                     (parameter(ends[k]) - parameter(start)));
        }
      result.pieces.push_back(std::move(piece));
    }
  }

  const BoundaryLoop &loop;
  std::vector<double> turns;
  bool smooths;
  FittedLoop result;
};
} // namespace

FittedLoop fit_loop(const BoundaryLoop &loop, const bool smooths)
{
  return LoopFitter(loop, smooths).fit();
}
} // namespace fulmar::internal
