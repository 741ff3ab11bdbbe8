#include "truncated_domain.h"

#include <algorithm>
#include <cmath>

namespace fulmar::internal
{
double TruncatedDomain::error(const double lift, const double drag) const
{
  // No signal comes upstream once the boundary is clear of the subsonic flow behind a bow shock.
  if (mach > 1.05)
    return 0;
  const double beta_square = std::max(1 - mach * mach, 0.01);
  if (is_compact)
    return (std::abs(drag) + std::abs(lift) + 1 / radius) / (beta_square * radius * radius);
  if (height)
  {
    const double doublet = (0.1 + std::abs(lift)) * (1 + std::abs(lift)) * (1 + 2 * *height);
    return (2 * std::abs(drag) + doublet / radius) / (beta_square * radius);
  }
  const double first_order = std::abs(drag) + (has_vortex ? 0 : std::abs(lift));
  const double second_order = 0.1 * (0.1 + std::abs(lift)) * (1 + std::abs(lift));
  return (first_order + second_order / radius) / (beta_square * radius);
}

double TruncatedDomain::radius_for(const double tolerance, const double mach, const bool has_vortex)
{
  constexpr double largest_radius = 1e9;
  constexpr double share = 0.05;
  const double likely_lift = 1;
  const double likely_drag = 0.1 * std::pow(mach, 5);
  TruncatedDomain domain{mach, has_vortex, 100};
  while (domain.radius < largest_radius &&
         domain.error(likely_lift, likely_drag) > share * tolerance)
    domain.radius *= 10;
  return domain.radius;
}
} // namespace fulmar::internal
