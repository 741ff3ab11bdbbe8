#include "naca_section.h"

#include <fulmar/base/errors.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <map>

namespace fulmar::internal
{
namespace
{
/// The half thickness as a polynomial in u = sqrt(x), with its two roots factored out.
class NacaThickness
{
public:
  NacaThickness(const double thickness, const bool closes_at_one)
  {
    // The half thickness over u, from the highest power down.
    const std::array<double, 8> powers = {
        {closes_at_one ? -0.1036 : -0.1015, 0, 0.2843, 0, -0.3516, 0, -0.1260, 0.2969}};
    if (!closes_at_one)
      for (unsigned int iteration = 0; iteration < 8; ++iteration)
      {
        const auto [value, slope, bend] = horner(powers, root);
        root -= value / slope;
      }
    double carry = 0;
    for (unsigned int i = 0; i < quotient.size(); ++i)
    {
      carry = carry * root + powers[i];
      quotient[i] = 5 * thickness * carry;
    }
  }

  /// The value and its first two derivatives by u.
  std::array<double, 3> operator()(const double u) const
  {
    const auto [value, slope, bend] = horner(quotient, u);
    const double factor = u * (u - root);
    const double factor_slope = 2 * u - root;
    return {{factor * value, factor_slope * value + factor * slope,
             2 * (value + factor_slope * slope) + factor * bend}};
  }

  /// The u of the trailing edge.
  double root = 1;

private:
  template <std::size_t size>
  static std::array<double, 3> horner(const std::array<double, size> &powers, const double u)
  {
    std::array<double, 3> sum{};
    for (const double power : powers)
      sum = {{sum[0] * u + power, sum[1] * u + sum[0], sum[2] * u + 2 * sum[1]}};
    return sum;
  }

  std::array<double, 7> quotient{};
};

/// The parabola factor d (last_root - x) plus linear d + cubic d^3, where d = x - first_root.
struct CamberArc
{
  double factor = 0;
  double first_root = 0;
  double last_root = 0;
  double linear = 0;
  double cubic = 0;

  double height(const double x) const
  {
    const double d = x - first_root;
    return factor * d * (last_root - x) + d * (linear + cubic * d * d);
  }

  double slope(const double x) const
  {
    const double d = x - first_root;
    return factor * (first_root + last_root - 2 * x) + (linear + 3 * cubic * d * d);
  }

  double bend(const double x) const { return 6 * cubic * (x - first_root) - 2 * factor; }
};

/// Two arcs, and the x at which they meet. It is zero without camber.
struct CamberLine
{
  CamberArc fore;
  CamberArc aft;
  double joint = 0;
};

/// One side of a section, over one arc of the camber line. The lower side runs forwards.
class NacaSurface final : public Curve
{
public:
  NacaSurface(const NacaThickness &thickness, const CamberArc &camber, const double first_u,
              const double last_u)
      : thickness(thickness), camber(camber), first_u(first_u), last_u(last_u),
        side(last_u > first_u ? 1 : -1), first(evaluate<0>(0)), last(evaluate<0>(1))
  {
  }

  /// Takes over the neighbour's point, from which its own differs by round-off.
  void end_at(const Point2 &point) { last = point; }

  Point2 position(const double t) const override
  {
    return t == 0 ? first : t == 1 ? last : Point2(evaluate<0>(t));
  }

  Vector2 tangent(const double t) const override { return (last_u - first_u) * evaluate<1>(t); }

  double curvature(const double t) const override
  {
    const Vector2 velocity = evaluate<1>(t);
    return std::abs(cross(velocity, evaluate<2>(t))) / std::pow(velocity.norm(), 3);
  }

private:
  /// The derivative of the position by u.
  template <unsigned int order>
  Vector2 evaluate(const double t) const
  {
    const double u = (1 - t) * first_u + t * last_u;
    const double x = u * u;
    const auto [height, height_slope, height_bend] = thickness(u);
    const double slope = camber.slope(x);
    const double cosine = 1 / std::sqrt(1 + slope * slope);
    const Vector2 along = cosine * Point2(1, slope);
    const Vector2 normal = side * Point2(-along[1], along[0]);
    if constexpr (order == 0)
      return Point2(x, camber.height(x)) + height * normal;

    // The derivative of the camber line's angle.
    const double bend = camber.bend(x);
    const double turn = 2 * bend * u * cosine * cosine;
    if constexpr (order == 1)
      return (2 * u / cosine - side * height * turn) * along + height_slope * normal;

    const double turn_slope =
        (2 * bend + 24 * camber.cubic * x) * cosine * cosine - 2 * slope * turn * turn;
    return Point2(2, 2 * slope + 4 * bend * x) + (height_bend - height * turn * turn) * normal -
           side * (2 * height_slope * turn + height * turn_slope) * along;
  }

  NacaThickness thickness;
  CamberArc camber;
  double first_u;
  double last_u;
  double side;
  Point2 first;
  Point2 last;
};

CamberLine four_digit_camber(const std::string &name, const std::string &digits)
{
  const double camber = (digits[0] - '0') / 100.;
  const double position = (digits[1] - '0') / 10.;
  if (camber == 0)
    return {};
  if (position == 0)
    throw InputError(
        "The airfoil '" + name +
        "' has its greatest camber at the leading edge. The second digit is that "
        "position in tenths of the chord: use 1 to 9, or start with 00 for no camber.");
  return {{camber / (position * position), 0, 2 * position},
          {camber / ((1 - position) * (1 - position)), 2 * position - 1, 1},
          position};
}

/// The height is k1 / 6 times w (x - r)^3 - k (1 - r)^3 x + r^3 (1 - x). Behind r, w is k, not 1.
CamberLine five_digit_camber(const std::string &name, const std::string &digits)
{
  // NACA's r, k1 and k = k2 / k1 for a design lift of 0.3, by the second and third digit.
  const std::map<std::string, std::array<double, 3>> constants = {
      {"10", {{0.0580, 361.4, 0}}},        {"20", {{0.1260, 51.64, 0}}},
      {"30", {{0.2025, 15.957, 0}}},       {"40", {{0.2900, 6.643, 0}}},
      {"50", {{0.3910, 3.230, 0}}},        {"21", {{0.1300, 51.99, 0.000764}}},
      {"31", {{0.2170, 15.793, 0.00677}}}, {"41", {{0.3180, 6.520, 0.0303}}},
      {"51", {{0.4410, 3.191, 0.1355}}}};
  const auto found = constants.find(digits.substr(1, 2));
  if (found == constants.end())
    throw InputError("The airfoil '" + name +
                     "' is not in NACA's five-digit series. Its second and third digits must be "
                     "10, 20, 30, 40 or 50, or 21, 31, 41 or 51 for a reflexed camber line. Give "
                     "other sections as coordinate files.");
  const auto [r, k1, k] = found->second;
  const double scale = k1 / 6 * (digits[0] - '0') / 2;
  if (scale == 0)
    return {};

  // Each arc is expanded about its end of the chord, where it then vanishes exactly.
  const double fall = k * std::pow(1 - r, 3) + std::pow(r, 3);
  return {{3 * scale * r, 0, 0, scale * (3 * r * r - fall), scale},
          {-3 * scale * k * (1 - r), 1, 1, scale * (3 * k * (1 - r) * (1 - r) - fall), scale * k},
          r};
}

Section assemble_naca(const std::string &title, const NacaThickness &thickness,
                      const CamberLine &camber)
{
  std::vector<NacaSurface> surfaces;
  if (camber.joint == 0)
    surfaces = {{thickness, {}, thickness.root, 0}, {thickness, {}, 0, thickness.root}};
  else
  {
    const double joint = std::sqrt(camber.joint);
    surfaces = {{thickness, camber.aft, 1, joint},
                {thickness, camber.fore, joint, 0},
                {thickness, camber.fore, 0, joint},
                {thickness, camber.aft, joint, 1}};
  }

  Section section{title, {}, Point2(), surfaces[0].position(0)};
  for (std::size_t i = 0; i < surfaces.size(); ++i)
  {
    surfaces[i].end_at(surfaces[(i + 1) % surfaces.size()].position(0));
    section.pieces.push_back(std::make_shared<NacaSurface>(surfaces[i]));
  }
  return section;
}
} // namespace

Section naca_section(const std::string &name)
{
  std::string key;
  for (const unsigned char letter : name)
    if (letter != ' ')
      key += static_cast<char>(std::tolower(letter));
  if (key == "naca0012-vj")
    return assemble_naca("NACA 0012 (Vassberg and Jameson)", NacaThickness(0.12, false), {});

  if (key.size() < 8 || key.size() > 9 || key.compare(0, 4, "naca") != 0 ||
      key.find_first_not_of("0123456789", 4) != std::string::npos)
    throw InputError("The airfoil '" + name +
                     "' is neither a file nor a known name. Use naca with four digits or five, as "
                     "in naca2412 or naca23012, or naca0012-vj, or the path of a coordinate file.");
  const std::string digits = key.substr(4);
  const int thickness = std::stoi(digits.substr(digits.size() - 2));
  if (thickness == 0)
    throw InputError("The airfoil '" + name +
                     "' has no thickness. Its last two digits are the thickness in per cent of the "
                     "chord: use 01 or more.");
  return assemble_naca("NACA " + digits, NacaThickness(thickness / 100., true),
                       digits.size() == 4 ? four_digit_camber(name, digits)
                                          : five_digit_camber(name, digits));
}
} // namespace fulmar::internal
