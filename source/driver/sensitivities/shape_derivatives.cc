#include "shape_derivatives.h"

#include "io/result_files.h"
#include "wall_derivatives.h"

namespace fulmar::internal
{
namespace
{
using Wall = std::vector<WallDerivative>;

/// The derivative of each force by the height, in chords, of the bump with this peak on one side.
std::vector<double> bump_derivatives(const Body &body, const Wall &side, const bool is_upper,
                                     const double peak)
{
  const Vector2 along = body.trailing_edge - body.leading_edge;
  const Vector2 outward = (is_upper ? -1 : 1) * dealii::cross_product_2d(along);
  const double exponent = std::log(0.5) / std::log(peak);
  std::vector<double> sums(side[0].of_forces.size());
  for (const WallDerivative &point : side)
  {
    const double x =
        std::clamp((point.position - body.leading_edge) * along / along.norm_square(), 0., 1.);
    const double sine = std::sin(dealii::numbers::PI * std::pow(x, exponent));
    for (std::size_t k = 0; k < sums.size(); ++k)
      sums[k] += sine * sine * sine * (outward * point.of_forces[k]);
  }
  return sums;
}

void write_bumps(std::ostream &stream, const unsigned int number, const Body &body,
                 const Wall &wall, const unsigned int n_modes, const std::vector<bool> &is_known)
{
  const Vector2 along = body.trailing_edge - body.leading_edge;
  const auto nose = std::min_element(wall.begin(), wall.end(),
                                     [&](const WallDerivative &a, const WallDerivative &b)
                                     {
                                       return a.position.distance_square(body.leading_edge) <
                                              b.position.distance_square(body.leading_edge);
                                     });
  for (const bool is_upper : {true, false})
  {
    const Wall side = is_upper ? Wall(wall.begin(), nose + 1) : Wall(nose, wall.end());
    for (unsigned int mode = 1; mode <= n_modes; ++mode)
    {
      const double peak = mode / (n_modes + 1.);
      stream << number << ',' << (is_upper ? "upper" : "lower") << ',' << mode << ','
             << exact_text(peak);
      const std::vector<double> values = bump_derivatives(body, side, is_upper, peak);
      for (unsigned int k = 0; k < values.size(); ++k)
        stream << ',' << (is_known[k] ? exact_text(values[k]) : "");
      for (const double value : {body.leading_edge[0], body.leading_edge[1], along[0], along[1]})
        stream << ',' << exact_text(value);
      stream << '\n';
    }
  }
}

/**
 * The adjoint is singular at the trailing edge, so its own derivative comes from the others': a
 * lone body that shifts as a whole keeps its force, and changes that force's arm. Elsewhere it is
 * unknown.
 */
void close_at_trailing_edge(const FlowCase<2> &flow_case, const LevelResult &result,
                            const Body &body, Wall &wall)
{
  wall.pop_back();
  WallDerivative &edge = wall[0];
  edge.position = body.trailing_edge;
  if (flow_case.geometry.bodies.size() > 1 || !flow_case.truncation)
  {
    edge.of_forces.assign(edge.of_forces.size(), Point2(NAN, NAN));
    return;
  }
  const FreeStream<2> &stream = flow_case.free_stream;
  const Vector2 force = result.coefficients.at("lift").value * stream.lift_direction() +
                        result.coefficients.at("drag").value * stream.drag_direction();
  edge.of_forces = {{}, {}, -dealii::cross_product_2d(force) / stream.reference_length};
  for (auto point = wall.begin() + 1; point != wall.end(); ++point)
    for (std::size_t k = 0; k < edge.of_forces.size(); ++k)
      edge.of_forces[k] -= point->of_forces[k];
}

void write_wall(std::ostream &stream, const unsigned int number, const Wall &wall,
                const std::vector<bool> &is_known)
{
  for (const WallDerivative &point : wall)
  {
    std::string row = exact_text(point.position[0]) + ',' + exact_text(point.position[1]) + ',' +
                      std::to_string(number);
    for (std::size_t k = 0; k < is_known.size(); ++k)
      for (const double value : {point.of_forces[k][0], point.of_forces[k][1]})
        row += ',' + csv_number(is_known[k] ? value : NAN);
    stream << row << '\n';
  }
}
} // namespace

bool has_shape_derivatives(const Settings &settings, const FlowCase<2> &flow_case)
{
  return settings.output.shape_modes > 0 && has_wall_derivatives(settings, flow_case);
}

void write_shape_derivatives(const OutputFolder &folder, const Settings &settings,
                             const FlowCase<2> &flow_case, const EnrichedFlow<2> &flow,
                             const LevelResult &result, const std::set<std::string> &left_out)
{
  if (!has_shape_derivatives(settings, flow_case))
    return;
  const std::vector<Body> &bodies = flow_case.geometry.bodies;
  const std::vector<std::string> forces = {"lift", "drag", "moment"};
  std::vector<bool> is_known;
  is_known.reserve(forces.size());
  for (const std::string &force : forces)
    is_known.push_back(left_out.count(force) == 0);
  std::vector<Wall> walls;
  walls.reserve(bodies.size());
  for (const Body &body : bodies)
    walls.push_back(wall_derivatives(body, forces, flow_case, flow));
  folder.write(
      "shape_derivatives.csv",
      [&](std::ostream &stream)
      {
        stream << "element,side,mode,peak,d_lift,d_drag,d_moment,nose_x,nose_y,chord_x,chord_y\n";
        for (unsigned int k = 0; k < bodies.size(); ++k)
          write_bumps(stream, k + 1, bodies[k], walls[k], settings.output.shape_modes, is_known);
      });
  folder.write(
      "wall_derivatives.csv",
      [&](std::ostream &stream)
      {
        stream << "x,y,element,d_lift_x,d_lift_y,d_drag_x,d_drag_y,d_moment_x,d_moment_y\n";
        for (unsigned int k = 0; k < bodies.size(); ++k)
        {
          close_at_trailing_edge(flow_case, result, bodies[k], walls[k]);
          write_wall(stream, k + 1, walls[k], is_known);
        }
      });
}
} // namespace fulmar::internal
