#include "smoothing_spline.h"

#include <unsupported/Eigen/Splines>

#include <cmath>

namespace fulmar::internal
{
namespace
{
constexpr unsigned int spline_band = QuinticSpline::degree + 1;

/// One equation for the control points from `first` on.
struct BandRow
{
  std::size_t first = 0;
  std::array<double, spline_band> entries{};
  Vector2 right;
};

/**
 * Least squares by Givens rotations, which bear weights that differ by many orders of magnitude
 * where normal equations do not. Rows must come in the order of their first column.
 */
class BandLeastSquares
{
public:
  explicit BandLeastSquares(const std::size_t n_unknowns) : triangle(n_unknowns) {}

  void add(BandRow row, const double weight)
  {
    for (double &entry : row.entries)
      entry *= weight;
    row.right *= weight;
    for (unsigned int k = 0; k < spline_band; ++k)
    {
      if (row.entries[k] == 0)
        continue;
      BandRow &pivot = triangle[row.first + k];
      const double length =
          std::sqrt(pivot.entries[0] * pivot.entries[0] + row.entries[k] * row.entries[k]);
      const double cosine = pivot.entries[0] / length;
      const double sine = row.entries[k] / length;
      const auto rotate = [&](auto &upper, auto &lower)
      {
        const auto sum = cosine * upper + sine * lower;
        lower = cosine * lower - sine * upper;
        upper = sum;
      };
      for (unsigned int j = k; j < spline_band; ++j)
        rotate(pivot.entries[j - k], row.entries[j]);
      rotate(pivot.right, row.right);
    }
  }

  std::vector<Vector2> solve() const
  {
    std::vector<Vector2> solution(triangle.size());
    for (std::size_t i = triangle.size(); i-- > 0;)
    {
      Vector2 sum = triangle[i].right;
      for (unsigned int j = 1; j < spline_band && i + j < triangle.size(); ++j)
        sum -= triangle[i].entries[j] * solution[i + j];
      solution[i] = sum / triangle[i].entries[0];
    }
    return solution;
  }

private:
  std::vector<BandRow> triangle;
};

/// The fit of B-splines to points, for any weight of smoothness.
class SplineFit
{
public:
  SplineFit(const std::vector<double> &knots, const std::vector<Point2> &points,
            const SplineSettings &settings)
      : knots(knots), points(points), settings(settings)
  {
    using Basis = Eigen::Spline<double, 1, degree>;
    for (std::size_t i = 0; i + 1 < knots.size(); ++i)
    {
      // The interval's own knots are enough, and spare a search through all.
      Basis::KnotVectorType local(2 * spline_band);
      for (std::size_t j = 0; j < 2 * spline_band; ++j)
        local[j] =
            knots[std::clamp<std::size_t>(i + j, degree, knots.size() - 1 + degree) - degree];
      const auto derivatives = Basis::BasisFunctionDerivatives(knots[i], degree, degree, local);
      auto &interval = basis.emplace_back();
      for (unsigned int k = 0; k < spline_band; ++k)
        for (unsigned int j = 0; j < spline_band; ++j)
          interval[k][j] = derivatives(k, j);
    }
  }

  /// Evens out wiggles that are shorter, in the parameter, than about `length`.
  QuinticSpline smoothed_over(const double length) const
  {
    constexpr double pin = 1e8;
    const std::size_t last = basis.size() - 1;
    const unsigned int order = settings.penalised_order;
    const std::array<std::array<double, 2>, 4> gauss = {
        {{{0.0694318442029737, 0.1739274225687269}},
         {{0.3300094782075719, 0.3260725774312731}},
         {{0.6699905217924281, 0.3260725774312731}},
         {{0.9305681557970263, 0.1739274225687269}}}};
    BandLeastSquares system(basis.size() + degree);
    for (std::size_t i = 0; i <= last; ++i)
    {
      const double width = knots[i + 1] - knots[i];
      const Vector2 slope = (points[i + 1] - points[i]) / width;
      system.add(row(i, 0, 0, points[i] - points[0]), i == 0 ? pin : 1);
      if (i == last)
        system.add({i, {{0, 0, 0, 0, 0, 1}}, points[i + 1] - points[0]}, pin);
      if (i == 0 && settings.follows_end_chord[0])
        system.add(row(i, 1, 0, slope), pin * width);
      if (i == last && settings.follows_end_chord[1])
        system.add(row(i, 1, width, slope), pin * width);
      for (const auto &[fraction, weight] : gauss)
        system.add(row(i, order, fraction * width, {}),
                   std::sqrt(weight * width * std::pow(length, 2 * order - 1)));
    }
    const std::vector<Vector2> controls = system.solve();

    QuinticSpline spline{knots, {}};
    for (std::size_t i = 0; i <= last; ++i)
    {
      // Differences of control points keep the derivatives' digits.
      auto &powers = spline.powers.emplace_back();
      double factorial = 1;
      for (unsigned int k = 0; k < spline_band; factorial *= ++k)
        for (unsigned int j = 1; j < spline_band; ++j)
          powers[k] += basis[i][k][j] / factorial * (controls[i + j] - controls[i]);
      powers[0] += controls[i] + points[0];
    }
    return spline;
  }

  /// Rounding errors are uniform, with a variance of a twelfth of the unit squared.
  bool is_within_rounding(const QuinticSpline &spline) const
  {
    const double unit_squared = settings.resolution * settings.resolution;
    double sum = 0;
    for (std::size_t i = 0; i < spline.powers.size(); ++i)
    {
      const double miss = (spline.powers[i][0] - points[i]).norm_square();
      if (!(miss <= unit_squared))
        return false;
      sum += miss;
    }
    return sum <= spline.powers.size() * unit_squared / 12;
  }

private:
  static constexpr unsigned int degree = QuinticSpline::degree;

  /// Asks a derivative, some way into an interval, to have a value.
  BandRow row(const std::size_t interval, const unsigned int order, const double distance,
              const Vector2 &value) const
  {
    BandRow result{interval, {}, value};
    double factor = 1;
    for (unsigned int k = order; k < spline_band; ++k)
    {
      for (unsigned int j = 0; j < spline_band; ++j)
        result.entries[j] += factor * basis[interval][k][j];
      factor *= distance / (k - order + 1);
    }
    return result;
  }

  const std::vector<double> &knots;
  const std::vector<Point2> &points;
  SplineSettings settings;

  /// Derivative [k] of B-spline [j] at the start of each interval.
  std::vector<std::array<std::array<double, spline_band>, spline_band>> basis;
};
} // namespace

QuinticSpline smoothing_spline(const std::vector<double> &knots, const std::vector<Point2> &points,
                               const SplineSettings &settings)
{
  SplineSettings possible = settings;
  if (points.size() == 2)
    possible.penalised_order = 2;
  const SplineFit fit(knots, points, possible);

  // This length as good as interpolates. A shorter one would leave the start to round-off.
  double length = 0.01 * (knots[1] - knots[0]);
  double too_long = knots.back() - knots.front();
  for (unsigned int step = 0; step < 12 && settings.resolution > 0; ++step)
  {
    const double trial = std::sqrt(length * too_long);
    (fit.is_within_rounding(fit.smoothed_over(trial)) ? length : too_long) = trial;
  }
  return fit.smoothed_over(length);
}
} // namespace fulmar::internal
