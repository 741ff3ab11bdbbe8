#pragma once

#include "driver/level/level.h"
#include "shape_space.h"

namespace fulmar::internal
{
/// By output: its derivatives by the variables of a ShapeSpace.
using ShapeGradients = std::map<std::string, Eigen::VectorXd>;

// All ranks call these, with a level of one section whose outputs are estimated, and all get the
// same.

/// Of forces, from their wall_derivatives().
ShapeGradients gradients_along_wall(const std::vector<std::string> &forces, const Run<2> &run,
                                    Level<2> &level, const ShapeSpace &space);

/**
 * Of any outputs, as differences of the Lagrangian \f$J(w) - z \cdot R(w)\f$ on meshes that are
 * moved onto nearby shapes. It costs a space and a residual for each variable. Throws
 * ComputationError.
 */
ShapeGradients gradients_on_moved_meshes(const std::vector<std::string> &outputs, const Run<2> &run,
                                         Level<2> &level, const ShapeSpace &space,
                                         const Eigen::VectorXd &variables);

/// Of the run's targets, each in the cheaper way that serves it.
ShapeGradients target_gradients(const Run<2> &run, Level<2> &level, const ShapeSpace &space,
                                const Eigen::VectorXd &variables);
} // namespace fulmar::internal
