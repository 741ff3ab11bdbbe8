#pragma once

#include "level.h"

namespace fulmar::internal
{
/// The adaptor on the first mesh. Its spaces can have the degree `present_degree` too.
template <int dim>
std::shared_ptr<SpaceAdaptor<dim>> make_adaptor(const Run<dim> &run,
                                                unsigned int present_degree = 0);

/// Whether the run has one mesh only, on which it solves to round-off.
bool has_fixed_mesh(const Settings &settings);

/// The first mesh, with the initial state on it.
template <int dim>
LevelStart<dim> first_level(const Run<dim> &run);

/// The state of a start, projected to one degree in all cells.
template <int dim>
LevelStart<dim> with_degree(const LevelStart<dim> &start, unsigned int degree);

/**
 * A safer guess on the same mesh: the flow is solved at degree 0 from the means of the old guess,
 * and then at each higher degree from the one below, for `n_degrees` degrees in all.
 */
template <int dim>
LevelStart<dim> climb_degrees(const Run<dim> &run, LevelStart<dim> start, unsigned int n_degrees,
                              double initial_cfl);
} // namespace fulmar::internal
