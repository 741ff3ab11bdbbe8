#pragma once

#include <fulmar/base/errors.h>

#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <functional>
#include <iomanip>
#include <sstream>

#include "geometry/curves/curve_manifold.h"
#include "geometry/sections/load_section.h"

namespace fulmar::internal
{
/// An outline by an angle that runs from 0 at the trailing edge, over the top, to 2 pi.
using Shape = std::function<Point2(double)>;

inline double naca_half_thickness(const double x, const double thickness, const double a = 0.1036)
{
  return 5 * thickness *
         (0.2969 * std::sqrt(x) - x * (0.1260 + x * (0.3516 - x * (0.2843 - a * x))));
}

inline Shape symmetric_naca(const double thickness, const double a = 0.1036)
{
  return [=](const double angle)
  {
    const double x = std::pow(std::cos(angle / 2), 2);
    return Point2(x, (angle < dealii::numbers::PI ? 1 : -1) * naca_half_thickness(x, thickness, a));
  };
}

/// A cusped section of about unit chord.
inline Shape joukowski(const double thickness, const double camber)
{
  return [=](const double angle)
  {
    const std::complex<double> centre(-thickness, camber);
    const auto circle = centre + (1. - centre) * std::polar(1., angle);
    const auto z = (circle + 1. / circle + 2.) / 4.;
    return Point2(z.real(), z.imag());
  };
}

inline std::vector<Point2> sample_shape(const Shape &shape, const unsigned int n_sides)
{
  std::vector<Point2> points;
  for (unsigned int i = 0; i <= n_sides; ++i)
    points.push_back(shape(2 * dealii::numbers::PI * i / n_sides));
  return points;
}

inline std::string point_rows(const std::vector<Point2> &points, const int n_places = 17)
{
  std::ostringstream text;
  text << std::fixed << std::setprecision(n_places);
  for (const Point2 &point : points)
    text << point[0] << ' ' << point[1] << '\n';
  return text.str();
}

inline Section section_through(const std::vector<Point2> &points, const int n_places = 17)
{
  return parse_section(point_rows(points, n_places), "foil.dat").section;
}

inline double distance_to_section(const Section &section, const Point2 &point)
{
  double least = 1e300;
  for (const auto &piece : section.pieces)
    least =
        std::min(least, point.distance(piece->position(CurveManifold(piece).pull_back(point)[0])));
  return least;
}

inline double distance_to_section(const Section &section, const Shape &shape)
{
  double largest = 0;
  for (const Point2 &point : sample_shape(shape, 701))
    largest = std::max(largest, distance_to_section(section, point));
  return largest;
}

/// By Green's theorem and Simpson's rule. Positive for a clockwise outline.
inline double section_area(const Section &section)
{
  constexpr unsigned int n = 2000;
  double area = 0;
  for (const auto &piece : section.pieces)
    for (unsigned int i = 0; i <= n; ++i)
      area += (i % n == 0 ? 1 : 2 + 2 * (i % 2)) / (6. * n) *
              cross(piece->tangent(1. * i / n), piece->position(1. * i / n) - section.leading_edge);
  return area;
}

/// The pieces join bit for bit, and their derivatives agree with finite differences.
inline void expect_consistent(const Section &section)
{
  EXPECT_EQ(section.pieces[0]->position(0), section.trailing_edge);
  EXPECT_GT(section_area(section), 0);
  for (std::size_t i = 0; i < section.pieces.size(); ++i)
  {
    const Curve &curve = *section.pieces[i];
    EXPECT_EQ(curve.position(1), section.pieces[(i + 1) % section.pieces.size()]->position(0));
    constexpr double step = 1e-6;
    for (const double t : {step, 0.01, 0.3, 0.77, 1 - step})
    {
      const Vector2 tangent = curve.tangent(t);
      const Vector2 difference = (curve.position(t + step) - curve.position(t - step)) / (2 * step);
      EXPECT_LT((difference - tangent).norm(), 1e-6 * tangent.norm());
      const Vector2 bend = (curve.tangent(t + step) - curve.tangent(t - step)) / (2 * step);
      EXPECT_NEAR(curve.curvature(t), std::abs(cross(tangent, bend)) / std::pow(tangent.norm(), 3),
                  1e-5 * (curve.curvature(t) + 1 / section.chord()));
    }
  }
}

inline void expect_input_error(const std::function<void()> &action,
                               const std::vector<std::string> &phrases)
{
  try
  {
    action();
    ADD_FAILURE() << "No error with '" << phrases[0] << "'";
  }
  catch (const InputError &error)
  {
    for (const std::string &phrase : phrases)
      EXPECT_PRED_FORMAT2(testing::IsSubstring, phrase, error.what());
  }
}
} // namespace fulmar::internal
