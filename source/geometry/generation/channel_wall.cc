#include "channel_wall.h"

#include <fulmar/base/errors.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>

#include "geometry/curves/message_text.h"
#include "geometry/curves/simple_curves.h"

namespace fulmar::internal
{
namespace
{
constexpr unsigned int panel_degree = 16;
constexpr std::size_t most_panels = 4000;
constexpr double steepest_wall = 1e4;

/// A wall is sampled on at least this many panels, lest a narrow bump be missed.
constexpr double least_panels = 32;

using PanelValues = std::array<double, panel_degree + 1>;

double panel_node(const double first, const double last, const unsigned int i)
{
  const double fraction = (1 - std::cos(dealii::numbers::PI * i / panel_degree)) / 2;
  return i == panel_degree ? last : first + fraction * (last - first);
}

/// The interpolant of values at the nodes, without the last terms that are below `noise`.
ChebyshevPanel interpolate_panel(const double first, const double last, const PanelValues &values,
                                 const double noise)
{
  const auto weight = [](const unsigned int i) { return i % panel_degree == 0 ? 0.5 : 1; };
  std::vector<double> series(panel_degree + 1);
  for (unsigned int k = 0; k <= panel_degree; ++k)
    for (unsigned int i = 0; i <= panel_degree; ++i)
      series[k] += 2 * weight(k) * weight(i) / panel_degree * (values[i] - values[0]) *
                   std::cos(dealii::numbers::PI * (k * (panel_degree - i) % (2 * panel_degree)) /
                            panel_degree);
  series[0] += values[0];
  while (series.size() > 2 && std::abs(series.back()) <= noise)
    series.pop_back();

  ChebyshevPanel panel{first, last, {{series, {}, {}}}};
  for (unsigned int order = 1; order < 3; ++order)
  {
    const std::vector<double> &from = panel.series[order - 1];
    std::vector<double> &to = panel.series[order];
    to.resize(from.size() + 1);
    for (std::size_t k = from.size() - 1; k > 0; --k)
      to[k - 1] = to[k + 1] + 4 * k * from[k] / panel.width();
    to[0] /= 2;
    to.resize(from.size());
  }
  return panel;
}

/// The graph of a function, with a parameter that is linear in x.
class PanelCurve final : public Curve
{
public:
  PanelCurve(std::vector<ChebyshevPanel> panels, const Point2 &first, const Point2 &last)
      : panels(std::move(panels)), first(first), last(last)
  {
  }

  Point2 position(const double t) const override
  {
    return t == 0 ? first : t == 1 ? last : Point2(abscissa(t), derivative(0, t));
  }

  Vector2 tangent(const double t) const override
  {
    return (last[0] - first[0]) * Point2(1, derivative(1, t));
  }

  double curvature(const double t) const override
  {
    return std::abs(derivative(2, t)) / std::pow(std::hypot(1., derivative(1, t)), 3);
  }

private:
  double abscissa(const double t) const { return first[0] + t * (last[0] - first[0]); }

  double derivative(const unsigned int order, const double t) const
  {
    const double x = abscissa(t);
    return std::partition_point(panels.begin(), panels.end() - 1,
                                [&](const ChebyshevPanel &panel) { return panel.last < x; })
        ->derivative(order, x);
  }

  std::vector<ChebyshevPanel> panels;
  Point2 first;
  Point2 last;
};
} // namespace

double ChebyshevPanel::derivative(const unsigned int order, const double x) const
{
  // Clenshaw's recurrence.
  const double s = 2 * (x - first) / width() - 1;
  std::array<double, 2> sums{};
  for (std::size_t k = series[order].size() - 1; k > 0; --k)
    sums = {{series[order][k] + 2 * s * sums[0] - sums[1], sums[0]}};
  return series[order][0] + s * sums[0] - sums[1];
}

ChannelWall::ChannelWall(WallHeight height, std::string name, const double x_first,
                         const double x_last, std::vector<double> probes)
    : height(std::move(height)), name(std::move(name)), x_first(x_first), x_last(x_last),
      probes(std::move(probes))
{
  double size = std::max(std::abs(x_first), std::abs(x_last));
  for (unsigned int i = 0; i <= panel_degree; ++i)
    size = std::max(size, std::abs((*this)(panel_node(x_first, x_last, i))));
  // A formula that cancels digits is followed as closely as its noise allows.
  for (const double accuracy : {1e-14, 1e-13, 1e-12, 1e-11, 1e-10})
  {
    tolerance = accuracy * size;
    panels = fit(x_first, x_last, tolerance);
    if (!panels.empty())
      return;
  }
  throw InputError("The channel's " + this->name +
                   " is too rough to be followed. Use a formula that is smooth but for a few dozen "
                   "corners, or a mesh file.");
}

double ChannelWall::operator()(const double x) const
{
  const double y = height(x);
  if (!(std::abs(y) < 1e30))
    throw InputError("The channel's " + name + " is " + (std::isnan(y) ? "NaN" : rounded(y)) +
                     " at x = " + rounded(x) + ". Give it a finite height from x = " +
                     rounded(x_first) + " to " + rounded(x_last) + ".");
  return y;
}

std::vector<ChebyshevPanel> ChannelWall::fit(const double first, const double last,
                                             const double allowed_error) const
{
  const double x_rounding =
      std::numeric_limits<double>::epsilon() * std::max(std::abs(x_first), std::abs(x_last));
  std::vector<ChebyshevPanel> result;
  for (std::deque<std::array<double, 2>> open = {{{first, last}}}; !open.empty(); open.pop_front())
  {
    if (open.size() + result.size() > most_panels)
      return {};
    const auto [a, b] = open.front();
    PanelValues values;
    for (unsigned int i = 0; i <= panel_degree; ++i)
      values[i] = (*this)(panel_node(a, b, i));
    const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
    const double rise = *highest - *lowest;
    const bool is_narrow = b - a <= (x_last - x_first) / least_panels;
    if (is_narrow && rise > steepest_wall * (b - a) && rise > 100 * allowed_error)
      throw InputError("The channel's " + name + " jumps or is vertical at x = " +
                       rounded((a + b) / 2) + ", where it changes by " + rounded(rise, 2) +
                       ". Make it continuous, with a finite slope, or use a mesh file.");

    ChebyshevPanel panel =
        interpolate_panel(a, b, values, allowed_error / 10 + x_rounding * rise / (b - a));
    const bool is_resolved =
        panel.series[0].size() + 2 < panel_degree &&
        std::all_of(std::upper_bound(probes.begin(), probes.end(), a),
                    std::upper_bound(probes.begin(), probes.end(), b),
                    [&](const double x) {
                      return std::abs(panel.derivative(0, x) - (*this)(x)) < 1e4 * allowed_error;
                    });
    if (is_narrow && (is_resolved || b - a < 256 * x_rounding))
      result.push_back(std::move(panel));
    else
    {
      // Off the middle, since a corner at a round x must fall inside a panel to be noticed.
      const double cut = a + 0.4871393217 * (b - a);
      open.push_back({{a, cut}});
      open.push_back({{cut, b}});
    }
  }
  std::sort(result.begin(), result.end(),
            [](const ChebyshevPanel &a, const ChebyshevPanel &b) { return a.first < b.first; });
  return result;
}

double ChannelWall::corner_in(const ChebyshevPanel &panel) const
{
  const double middle = (panel.first + panel.last) / 2;
  // A wider one holds a jump in the curvature, which the lines would misplace.
  if (panel.width() > 1e-8 * (x_last - x_first))
    return middle;
  const double step = 4 * panel.width();
  // The height at the middle, and the slope, of the line on one side.
  const auto line = [&](const double side)
  {
    const double near = middle + side * step;
    const double far = middle + 4 * side * step;
    const double slope = ((*this)(far) - (*this)(near)) / (far - near);
    return std::pair((*this)(near) + slope * (middle - near), slope);
  };
  const auto [left, left_slope] = line(-1);
  const auto [right, right_slope] = line(1);
  const double shift = (right - left) / (left_slope - right_slope);
  return std::abs(shift) < step ? middle + shift : middle;
}

std::vector<double> ChannelWall::joints(const ChannelWall &floor, const ChannelWall &ceiling)
{
  const double length = floor.x_last - floor.x_first;
  std::vector<std::pair<const ChebyshevPanel *, const ChannelWall *>> tiny;
  for (const ChannelWall *wall : {&floor, &ceiling})
    for (const ChebyshevPanel &panel : wall->panels)
      if (panel.width() < 1e-4 * length)
        tiny.emplace_back(&panel, wall);
  std::stable_sort(tiny.begin(), tiny.end(),
                   [](const auto &a, const auto &b)
                   { return a.first->width() < b.first->width(); });

  // The smallest panel of a cluster holds the joint, and accounts for the others.
  std::vector<double> result = {floor.x_first, floor.x_last};
  for (const auto &[panel, wall] : tiny)
  {
    const double x = panel->first;
    const double reach = std::max(20 * panel->width(), 1e-9 * length);
    if (std::none_of(result.begin(), result.end(),
                     [&](const double joint) { return std::abs(joint - x) < reach; }))
      result.push_back(wall->corner_in(*panel));
  }
  std::sort(result.begin(), result.end());
  return result;
}

std::vector<double> ChannelWall::stations() const
{
  std::vector<double> result;
  for (const ChebyshevPanel &panel : panels)
    for (unsigned int i = 0; i < panel_degree; ++i)
      result.push_back(panel.first + panel.width() * i / panel_degree);
  result.push_back(x_last);
  return result;
}

std::shared_ptr<const Curve> ChannelWall::curve(const double from, const double to) const
{
  const Point2 first(from, (*this)(from));
  const Point2 last(to, (*this)(to));
  std::vector<ChebyshevPanel> parts = fit(std::min(from, to), std::max(from, to), 10 * tolerance);
  if (parts.empty())
    throw InputError("The channel's " + name + " is too rough between x = " + rounded(from) +
                     " and " + rounded(to) + ". Use a smoother formula.");

  // Slivers come of round-off at a corner, and have meaningless slopes.
  parts.erase(std::remove_if(parts.begin(), parts.end(),
                             [&](const ChebyshevPanel &panel)
                             { return panel.width() < 1e-9 * (x_last - x_first); }),
              parts.end());
  const auto is_on_chord = [&](const ChebyshevPanel &panel)
  {
    const Point2 end(panel.last, panel.derivative(0, panel.last));
    return panel.series[0].size() == 2 &&
           std::abs(cross(end - first, last - first)) <= 10 * tolerance * first.distance(last);
  };
  if (std::all_of(parts.begin(), parts.end(), is_on_chord))
    return std::make_shared<LineSegment>(first, last);
  return std::make_shared<PanelCurve>(std::move(parts), first, last);
}
} // namespace fulmar::internal
