#include "element_gaps.h"

#include <fulmar/base/errors.h>

#include <algorithm>
#include <limits>

#include "geometry/curves/message_text.h"
#include "geometry/generation/wall_division.h"

namespace fulmar::internal
{
namespace
{
/// In chords of the larger element.
constexpr double least_element_gap = 1e-4;

/// The least and the greatest signed distance of one polygon's vertices from another polygon.
struct Approach
{
  Approach(const Polygon &from, const Polygon &to)
  {
    for (const Point2 &vertex : from)
    {
      const double distance = signed_distance(vertex, to);
      if (distance < least)
        place = vertex;
      least = std::min(least, distance);
      greatest = std::max(greatest, distance);
    }
  }

  double least = std::numeric_limits<double>::max();
  double greatest = std::numeric_limits<double>::lowest();
  Point2 place;
};

/// Thin elements can cross with no vertex of one inside the other.
std::optional<Point2> crossing_of(const Polygon &a, const Polygon &b)
{
  const auto straddles = [](const Point2 &p, const Point2 &q, const Point2 &r, const Point2 &s)
  { return cross(q - p, r - p) * cross(q - p, s - p) < 0; };
  for (std::size_t i = 0, before_i = a.size() - 1; i < a.size(); before_i = i++)
    for (std::size_t j = 0, before_j = b.size() - 1; j < b.size(); before_j = j++)
      if (a[i].distance(b[j]) <= a[i].distance(a[before_i]) + b[j].distance(b[before_j]) &&
          straddles(a[before_i], a[i], b[before_j], b[j]) &&
          straddles(b[before_j], b[j], a[before_i], a[i]))
        return a[i];
  return std::nullopt;
}

/// What is wrong with the positions of two outlines, as the end of a sentence. Empty if nothing.
std::string clash_between(const Polygon &first, const Polygon &second, const double least_gap)
{
  const Approach one(first, second);
  const Approach other(second, first);
  const Approach &nearer = one.least < other.least ? one : other;
  if (nearer.least > -least_gap && std::max(one.greatest, other.greatest) < least_gap)
    return "are the same outline";
  if (one.greatest < least_gap || other.greatest < least_gap)
    return "lie one inside the other";
  if (nearer.least < -least_gap)
    return "overlap near " + rounded(nearer.place);
  if (nearer.least < least_gap)
    return "touch near " + rounded(nearer.place) + ", where the gap must be at least " +
           rounded(least_gap, 3);
  if (const auto place = crossing_of(first, second))
    return "overlap near " + rounded(*place);
  return {};
}
} // namespace

std::string element_name(const std::vector<Section> &elements, const std::size_t element)
{
  const std::string title = "'" + elements[element].title + "'";
  return elements.size() == 1 ? "section " + title
                              : "element " + std::to_string(element + 1) + " (" + title + ")";
}

bool units_seem_to_differ(const Section &a, const Section &b)
{
  return std::max(a.chord(), b.chord()) > 20 * std::min(a.chord(), b.chord());
}

ElementGaps::ElementGaps(const std::vector<Section> &elements)
{
  for (const Section &element : elements)
    outlines.push_back(wall_polygon(element, divide_wall(element, 20)));
  for (std::size_t second = 1; second < elements.size(); ++second)
    for (std::size_t first = 0; first < second; ++first)
    {
      const Section &a = elements[first];
      const Section &b = elements[second];
      const std::string clash = clash_between(outlines[first], outlines[second],
                                              least_element_gap * std::max(a.chord(), b.chord()));
      if (!clash.empty())
        throw InputError("The airfoil's " + element_name(elements, first) + " and " +
                         element_name(elements, second) + " " + clash +
                         ". Elements are never moved or scaled: give each once, in its own place" +
                         (units_seem_to_differ(a, b)
                              ? " and in one unit. Their chords are " + rounded(a.chord()) +
                                    " and " + rounded(b.chord()) + "."
                              : "."));
    }
}

double ElementGaps::clearance(const std::size_t element, const Point2 &point) const
{
  double least = std::numeric_limits<double>::max();
  for (std::size_t other = 0; other < outlines.size(); ++other)
    if (other != element)
      least = std::min(least, std::abs(signed_distance(point, outlines[other])));
  return least;
}
} // namespace fulmar::internal
