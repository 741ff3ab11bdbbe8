#pragma once

#include "driver/case/flow_case.h"
#include "driver/level/enriched_flow.h"

namespace fulmar::internal
{
struct WallSample
{
  Point2 position;

  /// Density times velocity.
  Vector2 momentum;

  /// For each force: what a unit of mass adds to it, if it is blown in here with the local state.
  std::vector<double> blowing_effects;

  template <typename Archive>
  void serialize(Archive &archive, const unsigned int /*version*/)
  {
    archive &position &momentum &blowing_effects;
  }
};

/**
 * The flow along a closed wall at close points, from the trailing edge over the upper side and
 * back. Where cells meet, each has a point. All ranks call it, and only the first gets the samples.
 */
std::vector<WallSample> sample_wall(const Body &body, const std::vector<std::string> &forces,
                                    const FlowCase<2> &flow_case, const EnrichedFlow<2> &flow);
} // namespace fulmar::internal
