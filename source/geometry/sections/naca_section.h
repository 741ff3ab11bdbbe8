#pragma once

#include <fulmar/geometry/section.h>

#include <string>

namespace fulmar::internal
{
/**
 * The section `naca` plus four or five digits, in any case, or `naca0012-vj`. Throws InputError.
 *
 * The half thickness \f$ 5t\,(0.2969\sqrt x - 0.1260x - 0.3516x^2 + 0.2843x^3 - ax^4) \f$ is laid
 * off normal to the camber line. With a = 0.1036 it vanishes at x = 1. Vassberg and Jameson keep
 * a = 0.1015 and go on to its root. Each piece is analytic, with a parameter linear in sqrt(x).
 */
Section naca_section(const std::string &name);
} // namespace fulmar::internal
