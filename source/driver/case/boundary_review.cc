#include <boost/format.hpp>

#include "boundary_names.h"
#include "case_review.h"
#include "geometry_samples.h"

namespace fulmar::internal
{
namespace
{
constexpr double degrees_per_radian = 180 / dealii::numbers::PI;

constexpr const char *units_advice =
    "Far upstream the density and the speed of sound are 1, so pressures are in units of gamma "
    "times the free stream's, and not in pascals.";

/// The angle from the x axis, within a right angle, along which most of some walls run straight.
template <int dim>
std::optional<double> prevailing_angle(const std::vector<FacePoint<dim>> &samples,
                                       const unsigned int up)
{
  std::vector<std::pair<double, double>> angles;
  double total = 0;
  for (const FacePoint<dim> &sample : samples)
    if (std::hypot(sample.normal[0], sample.normal[up]) > 0.5)
    {
      angles.emplace_back(std::atan(-sample.normal[0] / sample.normal[up]), sample.weight);
      total += sample.weight;
    }
  std::sort(angles.begin(), angles.end());

  // An angle that more than half of the weight shares is the weighted median.
  constexpr double slack = 1e-4;
  auto median = angles.begin();
  for (double below = 0; median != angles.end() && (below += median->second) < total / 2;)
    ++median;
  double shared = 0;
  for (const auto &[angle, weight] : angles)
    shared += std::abs(angle - median->first) < slack ? weight : 0;
  return shared > total / 2 ? std::optional(median->first) : std::nullopt;
}

template <int dim>
class BoundaryReview
{
public:
  BoundaryReview(const Settings &settings, FlowCase<dim> &flow_case)
      : settings(settings), flow_case(flow_case), boundaries(flow_case.geometry.boundaries),
        gas(flow_case.free_stream.gas),
        inflows(samples_of(with_conditions(boundaries, {"inlet", "far field"})))
  {
  }

  void run()
  {
    check_force_boundaries();
    // Nothing is known of what a plugin's condition lets in or out.
    if (has_plugin_conditions(boundaries))
      return;
    check_passage();
    check_inlets();
    check_pressures();
    check_angle();
  }

private:
  std::vector<FacePoint<dim>> samples_of(const BoundaryIds &ids) const
  {
    return boundary_samples(flow_case.geometry, ids);
  }

  [[noreturn]] void refuse_conditions(const std::string &cause, const char *fix) const
  {
    throw InputError(cause + " The boundaries are: " + describe_boundaries(boundaries) + ". " +
                     fix);
  }

  void check_force_boundaries()
  {
    if (flow_case.force_boundaries.empty() && targets_forces(settings, flow_case))
      refuse_conditions("A force is asked for, but no wall bears one.",
                        "Set Boundaries/Conditions or Boundaries/Body, or choose another target.");
    for (const CaseBoundary &boundary : boundaries)
    {
      if (flow_case.force_boundaries.count(boundary.id) == 0 || flow_case.is_solid(boundary.id))
        continue;
      if (boundary.condition == "periodic")
        refuse_conditions("Boundaries/Body names " + boundary.label + ", which bears no force.",
                          "Name walls.");
      flow_case.warnings.push_back("Boundaries/Body names " + boundary.label +
                                   ", which is no wall. The forces include the momentum that "
                                   "flows through it.");
    }
  }

  void check_passage() const
  {
    const bool has_exit = !with_conditions(boundaries, {"outlet", "far field"}).empty();
    // A given state may be that of a flow in a closed vessel.
    const bool has_own_flow = inflows.empty() && (!settings.flow.initial_state.empty() ||
                                                  !settings.flow.exact_solution.empty());
    if ((inflows.empty() || !has_exit) && !has_own_flow)
      refuse_conditions(std::string("The stream has no way ") + (inflows.empty() ? "in." : "out."),
                        "Set Boundaries/Conditions, with a far field, or an inlet and an outlet.");
  }

  void check_inlets() const
  {
    for (const CaseBoundary &boundary : boundaries)
      if (boundary.condition == "inlet")
      {
        const auto enters = [&](const FacePoint<dim> &sample)
        {
          const Direction<dim> velocity = gas.velocity(flow_case.boundary_state(sample.position));
          return velocity * sample.normal <= -1e-6 * velocity.norm();
        };
        const std::vector<FacePoint<dim>> samples = samples_of({boundary.id});
        if (std::none_of(samples.begin(), samples.end(), enters))
          refuse_conditions("The stream does not enter through the inlet " + boundary.label + '.',
                            "Give its direction in Flow/Alpha or Boundaries/State, or set "
                            "Boundaries/Conditions.");
      }
  }

  void check_pressures()
  {
    if (inflows.empty())
      return;
    double highest = 0;
    for (const FacePoint<dim> &sample : inflows)
      highest = std::max(highest, gas.total_pressure(flow_case.boundary_state(sample.position)));
    double lowest = INFINITY;
    for (const FacePoint<dim> &sample : samples_of(with_conditions(boundaries, {"outlet"})))
      lowest = std::min(lowest, flow_case.outlet_pressure(sample.position));
    if (std::isfinite(lowest) && lowest >= highest)
      throw InputError(
          (boost::format(
               "The outlet pressure of %g is not below the inlet's total pressure of %g, "
               "so nothing can flow. %s Write Boundaries/Outlet pressure as a multiple of "
               "p_inf, such as 0.9 * p_inf.") %
           lowest % highest % units_advice)
              .str());

    const double pressure = gas.pressure(flow_case.boundary_state(inflows[0].position));
    if (const double ratio = pressure / flow_case.free_stream.pressure();
        ratio > 1e3 && settings.flow.exact_solution.empty())
      flow_case.warnings.push_back(
          (boost::format("Boundaries/State has %.3g times the free stream's pressure. %s") % ratio %
           units_advice)
              .str());
  }

  /// Straight walls about a body set the direction of the stream, whatever the inlet says.
  void check_angle()
  {
    if (!flow_case.has_uniform_stream || !flow_case.has_free_angle ||
        !with_conditions(boundaries, {"periodic"}).empty())
      return;
    BoundaryIds guides = with_conditions(boundaries, {"wall", "symmetry"});
    for (const Body &body : flow_case.geometry.bodies)
      for (const auto id : body.boundaries)
        guides.erase(id);
    if constexpr (dim == 3)
      if (flow_case.geometry.solid_size > 0)
        guides.erase(wake_id);
    BoundaryIds mirrors = with_conditions(boundaries, {"symmetry"});
    const bool is_half_model = flow_case.geometry.bodies.empty() &&
                               !flow_case.force_boundaries.empty() &&
                               prevailing_angle(samples_of(mirrors), flow_case.free_stream.up);
    const std::optional<double> angle =
        prevailing_angle(samples_of(is_half_model ? mirrors : guides), flow_case.free_stream.up);
    if (!angle)
      return;

    const bool has_body = is_half_model || !flow_case.geometry.bodies.empty();
    flow_case.has_free_angle = !has_body;
    const double stream = flow_case.free_stream.angle;
    if (std::abs(std::sin(stream - *angle)) < 2e-4)
      return;
    const std::string fact =
        (boost::format("The stream is at %g degrees, but the %s at %g degrees, which undoes the "
                       "angle. ") %
         (stream * degrees_per_radian) % (is_half_model ? "symmetry plane is" : "walls are") %
         (std::round(*angle * degrees_per_radian * 1e3) / 1e3 + 0.))
            .str();
    if (has_body)
      flow_case.doubt =
          fact + (is_half_model ? "Mesh the whole body, or leave Flow/Alpha along the plane."
                                : "Turn the body in the mesh instead, and leave Flow/Alpha along "
                                  "the walls.");
    else if (flow_case.free_stream.mach < 1 && settings.flow.alpha != 0)
      flow_case.warnings.push_back(fact + "Flow/Alpha turns the flow only near the inlet, and the "
                                          "axes of lift and drag.");
  }

  const Settings &settings;
  FlowCase<dim> &flow_case;
  const std::vector<CaseBoundary> &boundaries;
  Gas<dim> gas;
  std::vector<FacePoint<dim>> inflows;
};
} // namespace

template <int dim>
void review_boundaries(const Settings &settings, FlowCase<dim> &flow_case)
{
  BoundaryReview<dim>(settings, flow_case).run();
}

template void review_boundaries(const Settings &, FlowCase<2> &);
template void review_boundaries(const Settings &, FlowCase<3> &);
} // namespace fulmar::internal
