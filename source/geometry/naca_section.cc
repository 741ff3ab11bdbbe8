#include <fulmar/base/errors.h>
#include <fulmar/geometry/naca_section.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>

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

/// The parabola factor (x - first_root) (last_root - x).
struct CamberArc
{
  double factor = 0;
  double first_root = 0;
  double last_root = 0;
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
    const double slope = camber.factor * (camber.first_root + camber.last_root - 2 * x);
    const double cosine = 1 / std::sqrt(1 + slope * slope);
    const Vector2 along = cosine * Point2(1, slope);
    const Vector2 normal = side * Point2(-along[1], along[0]);
    if constexpr (order == 0)
      return Point2(x, camber.factor * (x - camber.first_root) * (camber.last_root - x)) +
             height * normal;

    // The derivative of the camber line's angle.
    const double turn = -4 * camber.factor * u * cosine * cosine;
    if constexpr (order == 1)
      return (2 * u / cosine - side * height * turn) * along + height_slope * normal;

    const double turn_slope = -4 * camber.factor * cosine * cosine - 2 * slope * turn * turn;
    return Point2(2, 2 * slope - 8 * camber.factor * x) +
           (height_bend - height * turn * turn) * normal -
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

Section assemble_naca(const std::string &title, const NacaThickness &thickness, const double camber,
                      const double position)
{
  std::vector<NacaSurface> surfaces;
  if (camber == 0)
    surfaces = {{thickness, {}, thickness.root, 0}, {thickness, {}, 0, thickness.root}};
  else
  {
    const CamberArc fore{camber / (position * position), 0, 2 * position};
    const CamberArc aft{camber / ((1 - position) * (1 - position)), 2 * position - 1, 1};
    const double joint = std::sqrt(position);
    surfaces = {{thickness, aft, 1, joint},
                {thickness, fore, joint, 0},
                {thickness, fore, 0, joint},
                {thickness, aft, joint, 1}};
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
    return assemble_naca("NACA 0012 (Vassberg and Jameson)", NacaThickness(0.12, false), 0, 0);

  if (key.size() != 8 || key.compare(0, 4, "naca") != 0 ||
      key.find_first_not_of("0123456789", 4) != std::string::npos)
    throw InputError("The airfoil '" + name +
                     "' is neither a file nor a known name. Use naca with exactly four digits, as "
                     "in naca0012 or naca2412, or naca0012-vj, or the path of a coordinate file.");
  const std::string digits = key.substr(4);
  const int camber = digits[0] - '0';
  const int position = digits[1] - '0';
  const int thickness = std::stoi(digits.substr(2));
  if (thickness == 0)
    throw InputError("The airfoil '" + name +
                     "' has no thickness. Its last two digits are the thickness in per cent of the "
                     "chord: use 01 or more.");
  if (camber > 0 && position == 0)
    throw InputError(
        "The airfoil '" + name +
        "' has its greatest camber at the leading edge. The second digit is that "
        "position in tenths of the chord: use 1 to 9, or start with 00 for no camber.");
  return assemble_naca("NACA " + digits, NacaThickness(thickness / 100., true), camber / 100.,
                       position / 10.);
}
} // namespace fulmar::internal
