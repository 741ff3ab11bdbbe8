#pragma once

#include <fulmar/driver/settings.h>
#include <fulmar/io/result.h>

namespace fulmar::internal
{
/**
 * Pressures vary by M^2, while an upwind flux dissipates at the speed of sound. So below this Mach
 * number the iterations and the errors grow, though the coefficients hardly change.
 */
constexpr double least_solved_mach = 0.01;

/**
 * The settings of the flow that is solved. A slower one is replaced by that of least_solved_mach,
 * if its outputs are coefficients alone. Either way it gets a warning.
 */
Settings with_solved_mach(Settings settings);

/**
 * Moves coefficients along their `d_mach` from the solved Mach number to the asked one. They are
 * even in it (Janzen and Rayleigh), so J(M) = J(M_0) + J'(M_0) (M^2 - M_0^2) / (2 M_0) + O(M_0^4).
 */
void extrapolate_in_mach(double solved_mach, double asked_mach, LevelResult &level);
} // namespace fulmar::internal
