#include "section_table.h"

#include <fulmar/base/errors.h>

#include "geometry/curves/message_text.h"
#include "geometry/curves/polygon.h"
#include "io/result_files.h"

namespace fulmar::internal
{
namespace
{
/// A section's pieces as one curve, whose parameter counts them. The lower side comes first.
struct Contour
{
  std::pair<const Curve *, double> locate(const double t) const
  {
    const std::size_t k = std::min<std::size_t>(t, section.pieces.size() - 1);
    return {section.pieces[k].get(), t - k};
  }

  Point2 position(const double t) const
  {
    const auto [piece, own] = locate(t);
    return piece->position(own);
  }

  bool runs_aft(const double t) const
  {
    const auto [piece, own] = locate(t);
    return piece->tangent(own) * (section.trailing_edge - section.leading_edge) > 0;
  }

  const Section &section;
};

/// Where a condition that is false at `from` and true at `to` changes.
template <typename Condition>
double first_true(double from, double to, const Condition &holds)
{
  for (unsigned int step = 0; step < 60; ++step)
    (holds((from + to) / 2) ? to : from) = (from + to) / 2;
  return to;
}

InputError unfit_section(const Section &section, const std::string &fault)
{
  InputError error("The section '" + section.title + "' cannot be designed, as " + fault +
                   ". Start from a smooth one with a sharp trailing edge, such as naca0012.");
  return error;
}
} // namespace

double SectionTable::root_station(const int i)
{
  return std::sin((n_steps - i) * dealii::numbers::PI / (2 * n_steps));
}

double SectionTable::area_weight(const int i)
{
  return (std::pow(root_station(std::max(i - 1, 0)), 2) -
          std::pow(root_station(std::min(i + 1, n_steps)), 2)) /
         2;
}

Point2 SectionTable::point(const int i) const
{
  return origin + std::pow(root_station(i), 2) * chord + ordinates[i] * upward();
}

int SectionTable::thickest_point() const
{
  int thickest = 1;
  for (int i = 2; i < n_steps; ++i)
    if (thickness(i) > thickness(thickest))
      thickest = i;
  return thickest;
}

double SectionTable::area() const
{
  double sum = 0;
  for (int i = 1; i < n_steps; ++i)
    sum += area_weight(i) * thickness(i);
  return sum;
}

double SectionTable::smooth_thickness() const
{
  const int i = thickest_point();
  const double slope = (thickness(i + 1) - thickness(i - 1)) / 2;
  const double bend = 2 * thickness(i) - thickness(i + 1) - thickness(i - 1);
  return thickness(i) + (bend > 0 ? slope * slope / (2 * bend) : 0);
}

double SectionTable::smooth_area() const
{
  // The trapezoidal rule in the angle of u is of fourth order, as dx vanishes at both ends.
  const double step = dealii::numbers::PI / n_steps;
  return area() * step / std::sin(step);
}

std::string SectionTable::text(const std::string &title) const
{
  std::string lines = title + '\n';
  for (int i = 0; i < n_points; ++i)
    lines += exact_text(point(i)[0]) + ' ' + exact_text(point(i)[1]) + '\n';
  return lines;
}

SectionTable tabulate(const Section &section)
{
  if (!section.has_sharp_trailing_edge)
    throw unfit_section(section, "it has no single sharp trailing edge");
  const Contour contour{section};
  const double end = section.pieces.size();
  const double nose = first_true(0, end, [&](const double t) { return contour.runs_aft(t); });
  constexpr unsigned int n_samples = 2000;
  for (unsigned int k = 0; k < n_samples; ++k)
    if (const double t = end * (k + 0.5) / n_samples; contour.runs_aft(t) != (t > nose))
      throw unfit_section(section, "a side turns back at " + rounded(contour.position(t)));

  SectionTable table;
  // A NACA section's own kink is far smaller, in radians.
  constexpr double least_corner = 0.02;
  for (std::size_t k = 1; k < section.pieces.size(); ++k)
    if (std::abs(turning_angle(section.pieces[k - 1]->tangent(1), section.pieces[k]->tangent(0))) >
        least_corner)
    {
      if (std::abs(nose - k) > 1e-9)
        throw unfit_section(section, "it has a corner at " + rounded(contour.position(k)));
      table.has_sharp_nose = true;
    }

  const Vector2 along = (section.trailing_edge - section.leading_edge) / section.chord();
  table.origin =
      section.leading_edge + ((contour.position(nose) - section.leading_edge) * along) * along;
  table.chord = section.trailing_edge - table.origin;
  table.ordinates.setZero(SectionTable::n_points);
  for (int i = 1; i + 1 < SectionTable::n_points; ++i)
  {
    const double u = SectionTable::root_station(i);
    const auto is_behind = [&](const double t)
    { return table.station(contour.position(t)) > u * u; };
    const double t = u == 0 ? nose : first_true(nose, u > 0 ? end : 0, is_behind);
    table.ordinates[i] =
        (contour.position(t) - table.origin) * table.upward() / table.chord.norm_square();
  }
  return table;
}
} // namespace fulmar::internal
