#pragma once

#include <fulmar/physics/gas.h>

#include <optional>
#include <vector>

namespace fulmar::internal
{
/// The gas at rest whose sonic state has unit density and sound speed.
State<2> reservoir_state(const Gas<2> &gas);

/// The flow of that gas through a duct, in which each section is taken to be uniform.
struct QuasiOneDimensionalFlow
{
  /// The areas run from the inlet to the outlet. The back pressure is below the reservoir's.
  QuasiOneDimensionalFlow(const Gas<2> &gas, const std::vector<double> &areas,
                          double back_pressure);

  bool is_choked = true;

  /// The first section behind a normal shock.
  std::optional<std::size_t> shock;

  /// At each section, along x.
  std::vector<State<2>> states;
};
} // namespace fulmar::internal
