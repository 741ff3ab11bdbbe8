#include "flow_audit.h"

#include <boost/format.hpp>

#include "assemblers/boundary_flux.h"
#include "assemblers/functional.h"
#include "driver/case/boundary_names.h"

namespace fulmar::internal
{
namespace
{
/// A relative change of pressure above this is a wave, and not the error of a coarse mesh.
constexpr double least_wave = 0.02;

/// Of the mass that passes the domain, the most that may go the wrong way through an opening.
constexpr double most_backflow = 1e-3;

/// Attached flow runs forward on sin^2(alpha) / 2 of a thin section's wall, so this is 40 degrees.
constexpr double most_reversed_wall = 0.2;

/// The speeds on the two sides of a sharp nose differ by this share of their sum once the
/// stagnation point is about a tenth of their faces from it.
constexpr double most_nose_asymmetry = 0.3;

/// On a coarse mesh an adjoint spreads to the far field, by about as much as the bar.
constexpr double bars_of_spread = 3;

template <int dim>
class FlowAuditor
{
public:
  FlowAuditor(const FlowCase<dim> &flow_case, const Discretization<dim> &discretization,
              const Vector &w)
      : flow_case(flow_case), discretization(discretization), gas(flow_case.free_stream.gas), w(w),
        lift(boundary_lift(discretization, w))
  {
  }

  /// Where the flow has become subsonic on a supersonic boundary or the reverse, a shock is on it.
  std::string shock_on_inflow(const CaseBoundary &boundary) const
  {
    const auto [area] =
        sum<1>({boundary.id},
               [&](const SpaceFace<dim> &face, const States &states) -> PointVector<1>
               {
                 for (unsigned int q = 0; q < states.size(); ++q)
                 {
                   const State<dim> given = flow_case.boundary_state(face.points[q].position);
                   if ((gas.mach_number(given) > 1) == (gas.mach_number(states[q]) > 1) ||
                       std::abs(gas.pressure(states[q]) / gas.pressure(given) - 1) < least_wave)
                     return {};
                 }
                 return {{face.points[0].weight}};
               });
    if (area == 0)
      return "";
    if (boundary.condition == "inlet")
      return "A shock, or a change between subsonic and supersonic flow, lies on the inlet " +
             boundary.label +
             ", so the state that is given there does not hold. The duct may be choked. Change "
             "Flow/Mach or Boundaries/Outlet pressure, or move the inlet upstream.";
    return (flow_case.free_stream.mach > 1
                ? "The bow shock does not fit in the domain: the flow behind it is subsonic on the "
                  "far field "
                : "The supersonic region and its shock do not fit in the domain: they reach the "
                  "far field ") +
           boundary.label + ". " + wider_domain();
  }

  /**
   * A far field reflects a part of an oblique wave, as a sound wave of about that pressure. Its
   * flux (u - c) (1, v - c n, H - c u) dp / c^2, weighted with an adjoint, is what it does to an
   * output.
   */
  std::string reflected_wave(const CaseBoundary &boundary, const Vector &adjoint,
                             const double negligible_effect) const
  {
    States weights;
    const auto [effect] =
        sum<1>({boundary.id},
               [&](const SpaceFace<dim> &face, const States &states) -> PointVector<1>
               {
                 evaluate_trace(discretization.space, face, 0, adjoint, weights);
                 double part = 0;
                 for (unsigned int q = 0; q < states.size(); ++q)
                 {
                   const State<dim> &state = states[q];
                   const Direction<dim> &normal = face.points[q].normal;
                   const double excess = gas.pressure(state) - flow_case.free_stream.pressure();
                   const double c = gas.sound_speed(state);
                   const double u = gas.velocity(state) * normal;
                   if (std::abs(excess) < least_wave * flow_case.free_stream.pressure() || u >= c)
                     continue;
                   State<dim> wave = scaled(1 / state[0], state);
                   for (unsigned int d = 0; d < dim; ++d)
                     wave[1 + d] -= c * normal[d];
                   wave[dim + 1] += gas.pressure(state) / state[0] - c * u;
                   part +=
                       face.points[q].weight * (u - c) * excess / (c * c) * dot(wave, weights[q]);
                 }
                 return {{part}};
               });
    return std::abs(effect) <= negligible_effect
               ? ""
               : "A shock or an expansion meets the far field " + boundary.label +
                     ", which reflects it back into the flow that the targets depend on. " +
                     wider_domain();
  }

  /// The mass that enters and that leaves through some boundaries.
  PointVector<2> mass_flows(const BoundaryIds &ids) const
  {
    return sum<2>(ids,
                  [&](const SpaceFace<dim> &face, const States &states)
                  {
                    const BoundaryFlux<dim> flux(discretization, face, lift);
                    double out = 0;
                    for (unsigned int q = 0; q < states.size(); ++q)
                      out += face.points[q].weight * flux.value(q, states[q])[0];
                    return PointVector<2>{{std::max(-out, 0.), std::max(out, 0.)}};
                  });
  }

  std::string backflow(const CaseBoundary &boundary, const double throughput) const
  {
    const bool is_inlet = boundary.condition == "inlet";
    const double share = mass_flows({boundary.id})[is_inlet ? 1 : 0] / throughput;
    if (!(share > most_backflow))
      return "";
    return (boost::format("Flow %s %s (%.2g %% of all), where that condition does not determine "
                          "it. Make it a far field in Boundaries/Conditions, or %s.") %
            (is_inlet ? "leaves through the inlet" : "enters through the outlet") % boundary.label %
            (100 * share) %
            (is_inlet ? "give a stream that enters everywhere"
                      : "lower Boundaries/Outlet pressure, or move the outlet downstream"))
        .str();
  }

  std::string idle_back_pressure(const CaseBoundary &boundary) const
  {
    const auto [area, idle, pressure] = sum_over_points<3>(
        {boundary.id},
        [&](const FacePoint<dim> &point, const State<dim> &state) -> PointVector<3>
        {
          const double ratio = gas.pressure(state) / flow_case.outlet_pressure(point.position);
          // A choked outlet is sonic only in the limit of fine cells.
          const bool is_idle = gas.velocity(state) * point.normal > 0.9 * gas.sound_speed(state) &&
                               std::abs(ratio - 1) > least_wave;
          return {{1, is_idle ? 1. : 0., gas.pressure(state)}};
        });
    if (idle < 0.1 * area)
      return "";
    return (boost::format(
                "Boundaries/Outlet pressure has no effect on %.0f %% of %s, where the "
                "outflow is supersonic or choked. The mean pressure there is %.4g p_inf.") %
            (100 * idle / area) % boundary.label %
            (pressure / area / flow_case.free_stream.pressure()))
        .str();
  }

  std::string flow_round_sharp_nose(const Body &body) const
  {
    // Each side has its weight, its normal, and its speed away from the nose.
    const auto sides = sum<8>(
        body.boundaries,
        [&](const SpaceFace<dim> &face, const States &states)
        {
          PointVector<8> parts{};
          const auto corners = discretization.space.cell(face.cells[0]).iterator->face(face.number);
          bool is_at_nose = false;
          for (const unsigned int v : corners->vertex_indices())
            is_at_nose = is_at_nose || in_plane(corners->vertex(v)).distance(body.leading_edge) <
                                           1e-9 * body.chord();
          if (!is_at_nose)
            return parts;
          const auto distance = [&](const FacePoint<dim> &point)
          { return in_plane(point.position).distance(body.leading_edge); };
          const auto nearest = std::min_element(face.points.begin(), face.points.end(),
                                                [&](const auto &a, const auto &b)
                                                { return distance(a) < distance(b); });
          const Vector2 normal = in_plane(nearest->normal);
          const Vector2 away =
              (in_plane(nearest->position) - body.leading_edge) / distance(*nearest);
          double *side = &parts[cross(away, normal) > 0 ? 0 : 4];
          for (unsigned int q = 0; q < states.size(); ++q)
          {
            const double weight = face.points[q].weight;
            side[0] += weight;
            side[1] += weight * normal[0];
            side[2] += weight * normal[1];
            side[3] += weight * (in_plane(gas.velocity(states[q])) * away);
          }
          return parts;
        });
    const double first = sides[3] / sides[0];
    const double second = sides[7] / sides[4];
    const bool is_sharp = sides[1] * sides[5] + sides[2] * sides[6] < 0;
    if (!is_sharp ||
        std::abs(first - second) <= most_nose_asymmetry * (std::abs(first) + std::abs(second)))
      return "";
    return "Subsonic flow turns round the sharp nose, and separates there. The Euler equations do "
           "not determine such a flow. Round the nose, or choose a Flow/Alpha at which the stream "
           "meets it head on.";
  }

  std::string separation(const Body &body) const
  {
    const Vector2 chord = body.trailing_edge - body.leading_edge;
    const auto [area, reversed] = sum_over_points<2>(
        body.boundaries,
        [&](const FacePoint<dim> & /*point*/, const State<dim> &state) -> PointVector<2> {
          return {{1, in_plane(gas.velocity(state)) * chord < 0 ? 1. : 0.}};
        });
    if (reversed <= most_reversed_wall * area)
      return "";
    return (boost::format("The flow runs toward the nose on %.0f %% of the section's wall, so it "
                          "has separated. The Euler equations do not determine such a flow. Choose "
                          "a smaller Flow/Alpha.") %
            (100 * reversed / area))
        .str();
  }

  /**
   * Behind a blunt base the stream closes over an eddy, whose pressure may be anything from zero to
   * about the stream's. The adjoint's momentum along the wall's normal is what that does to an
   * output.
   */
  std::string eddy_at_base(const BoundaryIds &body, const Vector &adjoint,
                           const double negligible_effect) const
  {
    // Beside a stagnation point, attached flow runs against the stream too, but slowly.
    constexpr double least_speed = 0.01;
    const Direction<dim> stream = gas.velocity(flow_case.free_stream.state());
    States weights;
    const auto [worth] =
        sum<1>(body,
               [&](const SpaceFace<dim> &face, const States &states) -> PointVector<1>
               {
                 evaluate_trace(discretization.space, face, 0, adjoint, weights);
                 double part = 0;
                 for (unsigned int q = 0; q < states.size(); ++q)
                   if (const FacePoint<dim> &point = face.points[q];
                       point.normal * stream < 0 &&
                       gas.velocity(states[q]) * stream < -least_speed * stream.norm_square())
                     part += point.weight * std::abs(momentum<dim>(weights[q]) * point.normal);
                 return {{part}};
               });
    return worth * flow_case.free_stream.pressure() <= negligible_effect
               ? ""
               : "The flow separates behind the body. The Euler equations do not determine the "
                 "pressure on its base, which the targets depend on. The flow ahead of it holds: "
                 "take the forces on the forebody alone, or give the body a pointed tail.";
  }

  /// The outlets let out the free stream's mass, and reflect any waves of a supersonic flow.
  std::string blocked_passage() const
  {
    const std::vector<CaseBoundary> &boundaries = flow_case.geometry.boundaries;
    const auto [in, out] = mass_flows(with_conditions(boundaries, {"inlet", "outlet"}));
    const auto [area, mach] = sum_over_points<2>(
        with_conditions(boundaries, {"outlet"}),
        [&](const FacePoint<dim> & /*point*/, const State<dim> &state) -> PointVector<2> {
          return {{1, gas.mach_number(state)}};
        });
    constexpr double highest_exit_mach = 0.95;
    const bool loses_mass = !discretization.problem.source && in < 0.99 * out;
    if (!loses_mass && mach < highest_exit_mach * area)
      return "";
    return "The passage is choked or its outflow is sonic, so Flow/Mach does not determine the "
           "flow. Lower it, or give Boundaries/Outlet pressure.";
  }

  /**
   * The gas along a nozzle's wall has crossed the strongest part of a shock, and may lack the total
   * pressure to reach the outlet. An adjoint's momentum tells what that does to an output.
   */
  std::string stall_in_nozzle(const Vector &adjoint, const double negligible_effect) const
  {
    // Of the mean speed at the outlet. Viscosity keeps dead air at up to a third of that.
    constexpr double least_share = 0.45;
    const auto [area, flow] = sum_over_points<2>(
        with_conditions(flow_case.geometry.boundaries, {"outlet"}),
        [&](const FacePoint<dim> &point, const State<dim> &state) -> PointVector<2> {
          return {{1, gas.velocity(state) * point.normal}};
        });
    const double speed = flow / area;
    const double entropy = gas.entropy(flow_case.free_stream.state());
    States weights;
    const auto [wall, dead, worth] =
        sum<3>(flow_case.force_boundaries,
               [&](const SpaceFace<dim> &face, const States &states)
               {
                 evaluate_trace(discretization.space, face, 0, adjoint, weights);
                 PointVector<3> parts{};
                 for (unsigned int q = 0; q < states.size(); ++q)
                 {
                   const bool is_dead = gas.entropy(states[q]) > (1 + least_wave) * entropy &&
                                        gas.velocity(states[q])[0] < least_share * speed;
                   add(parts, face.points[q].weight,
                       PointVector<3>{
                           {1, is_dead ? 1. : 0., is_dead ? momentum<dim>(weights[q]).norm() : 0}});
                 }
                 return parts;
               });
    // A corner stops the flow on a short stretch.
    constexpr double least_dead_wall = 0.05;
    return dead < least_dead_wall * wall || worth * speed * speed <= negligible_effect
               ? ""
               : "Behind the shock the flow separates from the nozzle's wall. The Euler equations "
                 "do not determine such a flow. Change Nozzle/Back pressure, widen the nozzle more "
                 "gently, or ask for the mass flow alone.";
  }

  std::string unseen_source() const
  {
    bool is_seen = false;
    States states;
    for (const SpaceCell<dim> &cell : discretization.space.cells())
    {
      cell.tables->values.evaluate(w.begin() + cell.offset, states);
      for (unsigned int q = 0; q < states.size() && !is_seen; ++q)
        is_seen = discretization.problem.source->value(states[q], cell.points[q].position) !=
                  State<dim>{};
    }
    return dealii::Utilities::MPI::logical_or(is_seen, discretization.space.communicator())
               ? ""
               : "Flow/Source is zero at every quadrature point. If it lies between them, smooth "
                 "it "
                 "or raise Geometry/First mesh fineness. If it is meant to be zero, leave it out.";
  }

private:
  using States = std::vector<State<dim>>;

  static Point2 in_plane(const Direction<dim> &vector) { return {vector[0], vector[1]}; }

  std::string wider_domain() const
  {
    return "Move it further out: in the mesh, or by Geometry/Far field radius.";
  }

  /// The sum of term(face, its inner states) over all ranks' faces on some boundaries.
  template <std::size_t m, typename Term>
  PointVector<m> sum(const BoundaryIds &ids, const Term &term) const
  {
    PointVector<m> sums{};
    States states;
    for (const SpaceFace<dim> &face : discretization.space.faces())
      if (ids.count(face.boundary_id) != 0)
      {
        evaluate_trace(discretization.space, face, 0, w, states);
        add(sums, 1, term(face, states));
      }
    MPI_Allreduce(MPI_IN_PLACE, sums.data(), m, MPI_DOUBLE, MPI_SUM,
                  discretization.space.communicator());
    return sums;
  }

  /// The integral of term(point, its inner state) over some boundaries.
  template <std::size_t m, typename Term>
  PointVector<m> sum_over_points(const BoundaryIds &ids, const Term &term) const
  {
    return sum<m>(ids,
                  [&](const SpaceFace<dim> &face, const States &states)
                  {
                    PointVector<m> sums{};
                    for (unsigned int q = 0; q < states.size(); ++q)
                      add(sums, face.points[q].weight, term(face.points[q], states[q]));
                    return sums;
                  });
  }

  const FlowCase<dim> &flow_case;
  const Discretization<dim> &discretization;
  Gas<dim> gas;
  const Vector &w;
  double lift;
};
} // namespace

template <int dim>
FlowAudit audit_flow(const FlowCase<dim> &flow_case, const Discretization<dim> &discretization,
                     const Vector &w, const std::vector<const Vector *> &adjoints,
                     const double negligible_effect)
{
  const FlowAuditor<dim> auditor(flow_case, discretization, w);
  const bool is_subsonic = flow_case.free_stream.mach < 1;
  const bool is_axisymmetric = flow_case.free_stream.is_axisymmetric;
  FlowAudit audit{flow_case.doubt, false, {}};
  const auto suspect = [&](const std::string &doubt)
  { audit.doubt = audit.doubt.empty() ? doubt : audit.doubt; };
  // Finer meshes only make these faults plainer.
  const auto prove = [&](const std::string &doubt)
  {
    audit.is_conclusive = audit.is_conclusive || !doubt.empty();
    suspect(doubt);
  };

  if (discretization.problem.source)
    suspect(auditor.unseen_source());
  for (const Body &body : flow_case.geometry.bodies)
    if (is_subsonic && body.has_sharp_trailing_edge)
    {
      prove(auditor.flow_round_sharp_nose(body));
      suspect(auditor.separation(body));
    }
    else if (!is_subsonic && flow_case.has_uniform_stream && !is_axisymmetric)
      for (const Vector *adjoint : adjoints)
        prove(auditor.eddy_at_base(body.boundaries, *adjoint, negligible_effect));
  // A body on the axis is no hole in the mesh. In slow flow only a coarse mesh may make its eddy.
  if (is_axisymmetric && flow_case.has_uniform_stream)
    for (const Vector *adjoint : adjoints)
    {
      const std::string eddy =
          auditor.eddy_at_base(flow_case.force_boundaries, *adjoint, negligible_effect);
      is_subsonic ? suspect(eddy) : prove(eddy);
    }
  if (flow_case.is_nozzle)
    for (const Vector *adjoint : adjoints)
      suspect(auditor.stall_in_nozzle(*adjoint, negligible_effect));
  if (flow_case.holds_upstream_state)
    suspect(auditor.blocked_passage());

  const std::vector<CaseBoundary> &boundaries = flow_case.geometry.boundaries;
  const double throughput =
      auditor.mass_flows(with_conditions(boundaries, {"inlet", "outlet", "far field"}))[0];
  for (const CaseBoundary &boundary : boundaries)
  {
    const std::string &condition = boundary.condition;
    if (condition == "inlet" || condition == "far field")
      suspect(auditor.shock_on_inflow(boundary));
    if (condition == "inlet" || condition == "outlet")
      suspect(auditor.backflow(boundary, throughput));
    if (condition == "far field" && !is_subsonic && flow_case.has_uniform_stream)
      for (const Vector *adjoint : adjoints)
        suspect(auditor.reflected_wave(boundary, *adjoint, bars_of_spread * negligible_effect));
    if (condition == "outlet" && flow_case.has_back_pressure && !flow_case.is_nozzle)
      if (std::string warning = auditor.idle_back_pressure(boundary); !warning.empty())
        audit.warnings.push_back(std::move(warning));
  }
  return audit;
}

template FlowAudit audit_flow(const FlowCase<2> &, const Discretization<2> &, const Vector &,
                              const std::vector<const Vector *> &, double);
template FlowAudit audit_flow(const FlowCase<3> &, const Discretization<3> &, const Vector &,
                              const std::vector<const Vector *> &, double);
} // namespace fulmar::internal
