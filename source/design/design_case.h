#pragma once

#include "driver/runtime/console.h"
#include "pressure_misfit.h"
#include "shape_bounds.h"
#include "trust_region.h"

namespace fulmar::internal
{
/// What the settings of a design describe.
struct DesignCase
{
  /// A flight condition with its share of the objective.
  struct Condition
  {
    /// Among all of the settings' conditions.
    std::size_t index = 0;

    Settings settings;
    double weight = 0;
  };

  /// Throws InputError.
  DesignCase(const Settings &settings, const SectionTable &start);
  DesignCase(const DesignCase &) = delete;
  DesignCase &operator=(const DesignCase &) = delete;

  bool has_moment_bounds() const
  {
    return settings.design.min_moment || settings.design.max_moment;
  }

  /// The search's objective and its bar as the user knows them: with their own sign, or as a root.
  Coefficient reported(const Measured &searched) const;

  /// For one shape, without the design. It has all flight conditions, and those targets that it
  /// needs.
  Settings flow_settings() const;

  /// What is to be done, for the user.
  std::string description() const;

  const Settings &settings;

  /// An output's name. The search lowers `sign` times that.
  std::string objective;
  double sign = 1;

  PressureTable pressures;
  std::optional<PressureMisfit> misfit;

  /// Those with a weight. The weights add up to 1.
  std::vector<Condition> conditions;

  ShapeSpace space;
  ShapeBounds bounds;
  SearchGoal goal;
};

/// Throws InputError unless the settings ask for one objective on a lone section, within bounds
/// that are in order.
void require_designable(const Settings &settings);
} // namespace fulmar::internal
