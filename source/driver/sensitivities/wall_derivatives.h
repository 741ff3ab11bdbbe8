#pragma once

#include "driver/case/flow_case.h"
#include "driver/level/enriched_flow.h"

namespace fulmar::internal
{
/// A point of a wall, and each force's derivative by its displacement.
struct WallDerivative
{
  Point2 position;
  std::vector<Vector2> of_forces;
};

/**
 * The derivatives at close points of a body's wall, from its trailing edge over the upper side and
 * back. A smooth displacement d that leaves that edge in place changes a force by the sum of their
 * products with d. All ranks call it, and only the first gets them.
 *
 * A wall that moves out by \f$\delta\f$ acts as one that blows \f$\partial_s(\delta \rho u_t)\f$,
 * which changes a force by \f[ \int \partial_s(\delta \rho u_t)\, (z - \partial j/\partial H) \cdot
 * (1, u, h)
 * \,ds, \f] with the total enthalpy h, and the force's integrand j as a function of the wall flux
 * H. The discrete form has the numerical flux's own derivative in place of that last vector, and is
 * summed by parts.
 */
std::vector<WallDerivative> wall_derivatives(const Body &body,
                                             const std::vector<std::string> &forces,
                                             const FlowCase<2> &flow_case,
                                             const EnrichedFlow<2> &flow);

/// Whether that formula holds: for walls with sharp trailing edges, a consistent force and no
/// source.
bool has_wall_derivatives(const Settings &settings, const FlowCase<2> &flow_case);
} // namespace fulmar::internal
