#pragma once

#include "io/checkpoint.h"
#include "level.h"

namespace fulmar::internal
{
/**
 * A solved level, without the parameters and the record. Each rank gets its own cells. With the
 * state's derivatives by the flight condition, it has all that a neighbour may start from.
 */
template <int dim>
Checkpoint store_level(const Run<dim> &run, const Level<dim> &level,
                       const NamedVectors *state_slopes);

/**
 * The stored level on this run's ranks, with its state moved along any slopes to this run's flight
 * condition. A far field that lies further out now is reached by rings of new cells. Throws
 * InputError, with a clause, if the mesh is not one of this geometry.
 */
template <int dim>
LevelStart<dim> restore_level(const Run<dim> &run, const Checkpoint &checkpoint);

/// Moves the triangles of a nearby shape's checkpoint onto the run's own. Throws InputError too.
void move_onto_geometry(const Run<2> &run, Checkpoint &checkpoint);
} // namespace fulmar::internal
