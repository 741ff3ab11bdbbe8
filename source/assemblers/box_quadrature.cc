#include "box_quadrature.h"

#include <fulmar/base/small_arrays.h>

#include <deal.II/base/quadrature_lib.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace fulmar::internal
{
namespace
{
using BoxRule = std::vector<WeightedPoint>;

/// Jumps are placed to 1e-11 of a line's length, and spots are found down to that size.
constexpr unsigned int deepest_bisection = 36;

/// What a rule may cost. The costs of its axes multiply.
struct Effort
{
  /// This many rough stretches of one line are told apart.
  std::size_t n_rough_pieces;

  /// How often a box may be bisected, once its lines have met a break.
  unsigned int n_tries;

  /// A spot has few rough boxes at any depth, and a curve doubles them at each.
  std::size_t n_rough_boxes;
};

/// By the number of axes.
constexpr std::array<Effort, 3> efforts = {{{500, 0, 0}, {16, 12, 40}, {8, 1, 16}}};
constexpr Effort cross_section_effort = {4, 0, 8};

BoxRule rule_by_boxes(const UnitBox &box, const BoxTest &test, const dealii::Quadrature<1> &gauss,
                      const Effort &effort);

unsigned int n_axes_of(const UnitBox &box)
{
  return std::count_if(box.size.begin(), box.size.end(), [](double size) { return size > 0; });
}

void add_tensor_rule(const UnitBox &box, const dealii::Quadrature<1> &gauss, const double factor,
                     BoxRule &rule)
{
  for_tensor_points(box, gauss,
                    [&](const UnitPoint &point, const double weight) {
                      rule.push_back({point, factor * weight});
                    });
}

/// Calls `use` with each half, quarter or eighth of a box.
template <typename Use>
void for_children(const UnitBox &box, const Use &use)
{
  static const dealii::Quadrature<1> halves({dealii::Point<1>(0.), dealii::Point<1>(0.5)},
                                            {.5, .5});
  for_tensor_points(box, halves,
                    [&](const UnitPoint &corner, double /*weight*/) {
                      use(UnitBox{corner, scaled(0.5, box.size)});
                    });
}

/// A line in pieces that a Gauss rule can integrate.
struct CutLine
{
  /// The coordinates of the pieces' ends, rising.
  std::vector<double> ends;

  /// Those of its jumps and kinks.
  std::vector<double> breaks;
};

/// The rough stretches of a line that bisection leaves, rising.
std::vector<UnitBox> rough_pieces(const UnitBox &line, const BoxTest &test, const bool only_breaks,
                                  const Effort &effort, std::vector<UnitBox> &smooth)
{
  std::vector<UnitBox> rough;
  const auto sort = [&](const UnitBox &piece)
  {
    const Roughness found = test(piece);
    (found.is_broken || (found.is_steep && !only_breaks) ? rough : smooth).push_back(piece);
  };
  sort(line);
  for (unsigned int depth = 0; depth < deepest_bisection && rough.size() <= effort.n_rough_pieces;
       ++depth)
    for (const UnitBox &piece : std::exchange(rough, {}))
      for_children(piece, sort);
  return rough;
}

CutLine cut_line(const UnitBox &line, const unsigned int axis, const BoxTest &test,
                 const Effort &effort)
{
  const auto start = [&](const UnitBox &piece) { return piece.corner[axis]; };
  const auto end = [&](const UnitBox &piece) { return piece.corner[axis] + piece.size[axis]; };
  const double sliver = std::ldexp(line.size[axis], 4 - int(deepest_bisection));

  std::vector<UnitBox> smooth;
  CutLine result{{start(line), end(line)}, {}};
  for (const UnitBox &piece : rough_pieces(line, test, true, effort, smooth))
    if (result.breaks.empty() || start(piece) > result.breaks.back() + sliver)
      result.breaks.push_back(end(piece));
  result.ends.insert(result.ends.end(), result.breaks.begin(), result.breaks.end());

  // Between the breaks, only steep stretches are cut.
  for (const UnitBox &unbroken : smooth)
    if (test(unbroken).is_steep)
    {
      std::vector<UnitBox> pieces;
      const std::vector<UnitBox> rest = rough_pieces(unbroken, test, false, effort, pieces);
      pieces.insert(pieces.end(), rest.begin(), rest.end());
      for (const UnitBox &piece : pieces)
        result.ends.insert(result.ends.end(), {start(piece), end(piece)});
    }
  std::sort(result.ends.begin(), result.ends.end());
  result.ends.erase(std::unique(result.ends.begin(), result.ends.end()), result.ends.end());
  return result;
}

UnitBox line_in(const UnitBox &box, const unsigned int axis, const UnitPoint &start)
{
  UnitBox line{start, {}};
  line.size[axis] = box.size[axis];
  return line;
}

UnitBox cross_section(UnitBox box, const unsigned int axis)
{
  box.size[axis] = 0;
  return box;
}

/// The axis along which most lines meet the feature.
unsigned int crossing_axis(const UnitBox &box, const BoxTest &test)
{
  static const dealii::QSimpson<1> ends_and_middle;
  std::array<unsigned int, 3> counts{};
  for (unsigned int axis = 0; axis < 3; ++axis)
    if (box.size[axis] > 0)
      for_tensor_points(cross_section(box, axis), ends_and_middle,
                        [&](const UnitPoint &start, double /*weight*/)
                        { counts[axis] += 1 + test(line_in(box, axis, start)).needs_division(); });
  return std::max_element(counts.begin(), counts.end()) - counts.begin();
}

/**
 * Whether the polynomials through the breaks of a Gauss rule's lines meet those of another line, at
 * the rule's coordinate t. The rule's error is about the square of what they miss.
 */
bool lie_on_graphs(const std::vector<CutLine> &lines, const dealii::Quadrature<1> &gauss,
                   const CutLine &other, const double t)
{
  const double largest_miss = 1e-4 * (other.ends.back() - other.ends.front());
  std::vector<double> misses = other.breaks;
  for (unsigned int q = 0; q < lines.size(); ++q)
  {
    if (lines[q].breaks.size() != misses.size())
      return false;
    double lagrange = 1;
    for (unsigned int j = 0; j < lines.size(); ++j)
      if (j != q)
        lagrange *= (t - gauss.point(j)[0]) / (gauss.point(q)[0] - gauss.point(j)[0]);
    for (unsigned int k = 0; k < misses.size(); ++k)
      misses[k] -= lagrange * lines[q].breaks[k];
  }
  return std::all_of(misses.begin(), misses.end(),
                     [&](const double miss) { return std::abs(miss) <= largest_miss; });
}

struct RuleByLines
{
  BoxRule rule;
  bool meets_break = false;
  bool has_graphs = true;
};

RuleByLines rule_by_lines(const UnitBox &box, const BoxTest &test,
                          const dealii::Quadrature<1> &gauss, const Effort &effort)
{
  const unsigned int axis = crossing_axis(box, test);
  // A steep ridge leaves for a box with the same lines, which completes them.
  const BoxTest at_either_end = [&](UnitBox part)
  {
    const bool is_broken = test(part).is_broken;
    part.corner[axis] += box.size[axis];
    return Roughness{is_broken || test(part).is_broken};
  };
  const BoxRule starts =
      n_axes_of(box) == 1
          ? BoxRule{{box.corner, 1}}
          : rule_by_boxes(cross_section(box, axis), at_either_end, gauss, cross_section_effort);

  RuleByLines result;
  std::vector<CutLine> lines;
  for (unsigned int index = 0; index < starts.size(); ++index)
  {
    const auto &[start, weight] = starts[index];
    UnitBox piece = line_in(box, axis, start);
    const CutLine &line = lines.emplace_back(cut_line(piece, axis, test, effort));
    for (unsigned int k = 0; k + 1 < line.ends.size(); ++k)
    {
      piece.corner[axis] = line.ends[k];
      piece.size[axis] = line.ends[k + 1] - line.ends[k];
      add_tensor_rule(piece, gauss, weight, result.rule);
    }
    result.meets_break = result.meets_break || !line.breaks.empty();
    if (lines.size() < gauss.size())
      continue;

    // A corner or a tangent may hide beyond the outermost lines.
    const unsigned int last = gauss.size() - 1;
    for (const double t : {1e-6, 1 - 1e-6})
    {
      const double share = (gauss.point(last)[0] - t) / (gauss.point(last)[0] - gauss.point(0)[0]);
      UnitPoint end = start;
      for (unsigned int d = 0; d < 3; ++d)
        end[d] += share * (starts[index - last].point[d] - start[d]);
      result.has_graphs =
          result.has_graphs &&
          lie_on_graphs(lines, gauss, cut_line(line_in(box, axis, end), axis, test, effort), t);
    }
    lines.clear();
  }
  return result;
}

BoxRule rule_by_boxes(const UnitBox &box, const BoxTest &test, const dealii::Quadrature<1> &gauss,
                      const Effort &effort)
{
  if (n_axes_of(box) == 1)
    return rule_by_lines(box, test, gauss, effort).rule;

  struct RoughBox
  {
    UnitBox box;
    Roughness roughness;
    unsigned int n_tries;
  };
  BoxRule rule;
  std::vector<RoughBox> rough;
  const auto sort = [&](const UnitBox &part, const unsigned int n_tries)
  {
    if (const Roughness roughness = test(part); roughness.needs_division())
      rough.push_back({part, roughness, n_tries});
    else
      add_tensor_rule(part, gauss, 1, rule);
  };

  sort(box, effort.n_tries);
  for (unsigned int depth = 0; !rough.empty(); ++depth)
  {
    const bool is_last = depth == deepest_bisection || rough.size() > effort.n_rough_boxes;
    for (const RoughBox &part : std::exchange(rough, {}))
    {
      RuleByLines found;
      if (part.roughness.is_broken || is_last)
        found = rule_by_lines(part.box, test, gauss, effort);
      const bool is_resolved = found.has_graphs && !part.roughness.is_steep;
      if (is_last || (found.meets_break && (is_resolved || part.n_tries == 0)))
        rule.insert(rule.end(), found.rule.begin(), found.rule.end());
      else
        for_children(part.box, [&](const UnitBox &child)
                     { sort(child, part.n_tries - (found.meets_break ? 1 : 0)); });
    }
  }
  return rule;
}
} // namespace

BoxRule box_quadrature(const UnitBox &box, const BoxTest &test, const dealii::Quadrature<1> &gauss)
{
  return rule_by_boxes(box, test, gauss, efforts.at(n_axes_of(box) - 1));
}
} // namespace fulmar::internal
