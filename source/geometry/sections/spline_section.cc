#include "spline_section.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "bluff_section.h"
#include "crossed_surfaces.h"
#include "geometry/generation/wall_division.h"
#include "surface_fit.h"

namespace fulmar::internal
{
namespace
{
/// The parameter near a knot at which the spline is farthest from the trailing edge.
double leading_parameter(const QuinticSpline &spline, const std::size_t knot, const Point2 &edge)
{
  std::size_t low = knot - 1;
  std::size_t high = knot + 1;
  const auto recedes = [&](const double parameter)
  { return (spline.position(parameter) - edge) * spline.derivative<1>(parameter) > 0; };
  while (low > 0 && !recedes(spline.knots[low]))
    --low;
  while (high + 1 < spline.knots.size() && recedes(spline.knots[high]))
    ++high;
  std::array<double, 2> bracket = {{spline.knots[low], spline.knots[high]}};
  for (unsigned int step = 0; step < 60; ++step)
  {
    const double middle = (bracket[0] + bracket[1]) / 2;
    bracket[recedes(middle) ? 0 : 1] = middle;
  }
  return bracket[0];
}

FittedSection fit_section(const Outline &outline, const std::vector<std::size_t> &corners,
                          const unsigned int penalised_order, const bool follows_tail_chords)
{
  const std::size_t nose = outline.nose();
  const bool is_nose_sharp = std::count(corners.begin(), corners.end(), nose) > 0;
  std::vector<Point2> foci;
  if (const auto focus = is_nose_sharp ? std::nullopt : nose_focus(outline))
    foci.push_back(*focus);
  FittedSection result{{outline.title,
                        {},
                        outline.points[nose].position,
                        outline.points[0].position,
                        outline.has_sharp_trailing_edge}};
  Section &section = result.section;
  for (std::size_t corner = 1; corner < corners.size(); ++corner)
  {
    const std::size_t first = corners[corner - 1];
    Polygon points;
    for (std::size_t i = first; i <= corners[corner]; ++i)
      points.push_back(outline.points[i].position);
    const SplineSettings settings{outline.resolution,
                                  penalised_order,
                                  {{follows_tail_chords && corner == 1,
                                    follows_tail_chords && corner + 1 == corners.size()}}};
    const auto spline = std::make_shared<const QuinticSpline>(fit_surface(points, foci, settings));
    result.note_misses(*spline, points);

    const auto add = [&](const std::array<double, 2> &range, const std::array<Point2, 2> &ends)
    { section.pieces.push_back(std::make_shared<SplinePiece>(spline, range, ends)); };
    if (first < nose && nose < corners[corner])
    {
      const double split = leading_parameter(*spline, nose - first, section.trailing_edge);
      section.leading_edge = spline->position(split);
      add({{0, split}}, {{points.front(), section.leading_edge}});
      add({{split, spline->knots.back()}}, {{section.leading_edge, points.back()}});
    }
    else
      add({{0, spline->knots.back()}}, {{points.front(), points.back()}});
  }
  return result;
}

void note_corners(Outline &outline, const std::vector<std::size_t> &corners)
{
  const std::size_t first = outline.has_bluff_tail ? 0 : 1;
  if (corners.size() > first + 5)
    outline.notes.push_back(std::to_string(corners.size() - first - 1) + " corners");
  else
    for (std::size_t i = first; i + 1 < corners.size(); ++i)
      outline.notes.push_back("a corner at " + rounded(outline.points[corners[i]].position));
}

/// A spline that runs wild between its points would take very long to divide.
std::optional<Point2> find_excursion(const Section &section, const Outline &outline)
{
  const double chord = outline.chord_line().norm();
  for (const auto &piece : section.pieces)
    for (unsigned int i = 0; i <= 256; ++i)
      if (!(piece->position(i / 256.).distance(outline.tail()) < 2 * chord))
        return piece->position(0);
  return std::nullopt;
}

std::optional<Point2> find_crossing(const Section &section, const bool has_edge)
{
  constexpr double least_wedge = 1e-4;
  if (has_edge && !(turning_angle(-section.pieces.back()->tangent(1),
                                  section.pieces.front()->tangent(0)) > least_wedge))
    return section.trailing_edge;
  std::vector<WallEdge> edges = divide_wall(section, 20);
  return untangle_wall(section, edges);
}

/// Why no curve through an outline will do.
struct FitFailure
{
  Point2 crossing;
  std::optional<Thickening> remedy;
};

std::optional<Section> fit_without_crossing(Outline &outline, FitFailure &failure)
{
  const bool is_bluff = outline.has_bluff_tail;
  const std::vector<std::size_t> corners =
      is_bluff ? loop_corners(outline) : outline_corners(outline);
  constexpr std::size_t most_corners = 1000;
  if (corners.size() > most_corners)
    throw outline.error("the outline has more than " + std::to_string(most_corners) +
                        " corners. Smooth it.");

  // Where the smoothest curve crosses itself in a thin tail, one closer to the polygon may not.
  failure = {};
  for (const auto &[order, follows_tail_chords] : {std::pair(3U, false), {3U, true}, {2U, true}})
  {
    const auto [section, largest_miss] =
        is_bluff ? fit_bluff_section(outline, corners, order)
                 : fit_section(outline, corners, order, follows_tail_chords);
    const auto excursion = find_excursion(section, outline);
    if (const auto place = excursion ? excursion : find_crossing(section, !is_bluff))
    {
      failure.crossing = *place;
      const auto remedy = excursion || is_bluff ? std::nullopt : least_thickening(section, outline);
      if (remedy && (!failure.remedy || remedy->height < failure.remedy->height))
        failure.remedy = remedy;
      continue;
    }
    note_corners(outline, corners);
    if (largest_miss > 1e-10 * section.chord())
      outline.notes.push_back("rounding smoothed by up to " +
                              rounded(largest_miss / section.chord(), 2) + " chords");
    return section;
  }
  return std::nullopt;
}

unsigned int nearest_line(const Outline &outline, const Point2 &place)
{
  return std::min_element(outline.points.begin(), outline.points.end(),
                          [&](const OutlinePoint &a, const OutlinePoint &b)
                          { return a.position.distance(place) < b.position.distance(place); })
      ->line;
}
} // namespace

Section spline_section(Outline &outline)
{
  FitFailure failure;
  std::optional<Section> section = fit_without_crossing(outline, failure);
  if (!section && !outline.has_bluff_tail && drop_crossed_end_points(outline))
    section = fit_without_crossing(outline, failure);
  if (section)
    return *section;

  // In chords. Surfaces that cross by more are wrong, and not just inexact.
  constexpr double largest_shift = 2e-3;
  const unsigned int line = nearest_line(outline, failure.crossing);
  const std::string fault =
      "the smooth outline through the points crosses itself near " + rounded(failure.crossing);
  double shift = 0;
  for (unsigned int round = 0; round < 8 && failure.remedy && !section; ++round)
  {
    shift += failure.remedy->height;
    if (shift > largest_shift)
      break;
    failure.remedy->apply(outline);
    section = fit_without_crossing(outline, failure);
  }
  if (!section)
    throw outline.error(line, fault + ". Correct the points there, or add more.");
  outline.warn(line, fault + ". Each surface is moved away from the camber line, by up to " +
                         rounded(shift, 2) + " chords.");
  return *section;
}
} // namespace fulmar::internal
