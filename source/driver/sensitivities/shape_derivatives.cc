#include "shape_derivatives.h"

#include "io/result_files.h"
#include "wall_samples.h"

namespace fulmar::internal
{
namespace
{
/// One side of an element, on which bumps grow at right angles to the chord.
class ElementSide
{
public:
  /// The samples run with the fluid on their right.
  ElementSide(const Body &body, std::vector<WallSample> wall, const bool is_upper)
      : samples(std::move(wall))
  {
    const Vector2 along = (body.trailing_edge - body.leading_edge) / body.chord();
    const Vector2 outward =
        (is_upper ? -body.chord() : body.chord()) * dealii::cross_product_2d(along);
    for (const WallSample &sample : samples)
    {
      const double x = (sample.position - body.leading_edge) * along / body.chord();
      log_stations.push_back(std::log(std::clamp(x, 1e-300, 1.)));
      // The wall's normal shift times its tangential momentum, without either direction.
      displaced_flows.push_back(cross(outward, sample.momentum));
    }
  }

  /// The derivative of each force by the height, in chords, of the bump with this peak.
  std::vector<double> derivatives(const double peak, const std::size_t n_forces) const
  {
    const double exponent = std::log(0.5) / std::log(peak);
    std::vector<double> sums(n_forces);
    double before = 0;
    for (std::size_t i = 0; i < samples.size(); ++i)
    {
      const double sine = std::sin(dealii::numbers::PI * std::exp(exponent * log_stations[i]));
      const double flow = sine * sine * sine * displaced_flows[i];
      const double blown = flow - std::exchange(before, flow);
      for (std::size_t k = 0; k < n_forces; ++k)
        sums[k] +=
            blown *
            (samples[i].blowing_effects[k] + samples[i == 0 ? 0 : i - 1].blowing_effects[k]) / 2;
    }
    for (std::size_t k = 0; k < n_forces; ++k)
      sums[k] -= before * samples.back().blowing_effects[k];
    return sums;
  }

private:
  std::vector<WallSample> samples;
  std::vector<double> log_stations;
  std::vector<double> displaced_flows;
};

void write_element(std::ostream &stream, const unsigned int number, const Body &body,
                   const std::vector<WallSample> &wall, const unsigned int n_modes,
                   const std::vector<bool> &is_known)
{
  const Vector2 along = body.trailing_edge - body.leading_edge;
  const auto nose = std::min_element(wall.begin(), wall.end(),
                                     [&](const WallSample &a, const WallSample &b)
                                     {
                                       return a.position.distance_square(body.leading_edge) <
                                              b.position.distance_square(body.leading_edge);
                                     });
  for (const bool is_upper : {true, false})
  {
    const ElementSide side(
        body, is_upper ? std::vector(wall.begin(), nose + 1) : std::vector(nose, wall.end()),
        is_upper);
    for (unsigned int mode = 1; mode <= n_modes; ++mode)
    {
      const double peak = mode / (n_modes + 1.);
      stream << number << ',' << (is_upper ? "upper" : "lower") << ',' << mode << ','
             << exact_text(peak);
      const auto values = side.derivatives(peak, is_known.size());
      for (unsigned int k = 0; k < values.size(); ++k)
        stream << ',' << (is_known[k] ? exact_text(values[k]) : "");
      for (const double value : {body.leading_edge[0], body.leading_edge[1], along[0], along[1]})
        stream << ',' << exact_text(value);
      stream << '\n';
    }
  }
}
} // namespace

bool has_shape_derivatives(const Settings &settings, const FlowCase<2> &flow_case)
{
  const std::vector<Body> &bodies = flow_case.geometry.bodies;
  const auto is_wall = [&](const auto id)
  { return flow_case.problem.boundaries.at(id)->is_solid(); };
  const auto is_airfoil = [&](const Body &body)
  {
    return body.has_sharp_trailing_edge &&
           std::all_of(body.boundaries.begin(), body.boundaries.end(), is_wall);
  };
  return settings.output.shape_modes > 0 && settings.discretization.consistent_functional &&
         !flow_case.problem.source && !bodies.empty() &&
         std::all_of(bodies.begin(), bodies.end(), is_airfoil);
}

void write_shape_derivatives(const OutputFolder &folder, const Settings &settings,
                             const FlowCase<2> &flow_case, const EnrichedFlow<2> &flow,
                             const std::set<std::string> &left_out)
{
  if (!has_shape_derivatives(settings, flow_case))
    return;
  const std::vector<Body> &bodies = flow_case.geometry.bodies;
  const std::vector<std::string> forces = {"lift", "drag", "moment"};
  std::vector<bool> is_known;
  is_known.reserve(forces.size());
  for (const std::string &force : forces)
    is_known.push_back(left_out.count(force) == 0);
  std::vector<std::vector<WallSample>> walls;
  walls.reserve(bodies.size());
  for (const Body &body : bodies)
    walls.push_back(sample_wall(body, forces, flow_case, flow));
  folder.write(
      "shape_derivatives.csv",
      [&](std::ostream &stream)
      {
        stream << "element,side,mode,peak,d_lift,d_drag,d_moment,nose_x,nose_y,chord_x,chord_y\n";
        for (unsigned int k = 0; k < bodies.size(); ++k)
          write_element(stream, k + 1, bodies[k], walls[k], settings.output.shape_modes, is_known);
      });
}
} // namespace fulmar::internal
