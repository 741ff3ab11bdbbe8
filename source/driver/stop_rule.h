#pragma once

#include <fulmar/driver/settings.h>
#include <fulmar/io/result.h>

namespace fulmar::internal
{
/// The largest bar of the targets.
double target_error(const LevelResult &level, const Settings &settings);

/// How the error of the corrected values falls from level to level.
enum class Convergence
{
  fast,

  /// No faster than the shocks' profiles thin.
  with_profiles,

  /// Where a shock starts at a kink.
  first_order
};

/**
 * Holds a level's bars against the level before. Where a value has moved by more than the earlier
 * bar allowed, the estimate has been caught too small, and the new bar grows by that factor. A bar
 * with nothing to be held against is doubled.
 *
 * An error of first order keeps its sign, so what is left of it is about twice its last change. Its
 * bar is at least that, the change before, and half as large again as the estimate's. With
 * profiles it is at least 0.7 of the last change.
 */
void cross_check(LevelResult &level, const std::vector<LevelResult> &earlier_levels,
                 Convergence convergence = Convergence::fast);

/// Says so, if the levels have gone to and fro between two values that their bars keep far apart.
std::optional<std::string> several_solutions(const std::vector<LevelResult> &levels,
                                             const Settings &settings);

/// Takes away the bar and the derivatives of what cannot be vouched for.
void withdraw_bar(Coefficient &coefficient);

struct Verdict
{
  Status status;
  std::string message;
};

Verdict at_limit(const Settings &settings, const std::string &cause_and_fix);

/// A cause and its fix.
std::string too_many_unknowns(const Settings &settings);

/// Why the run ends after the last of these levels, or nothing if it goes on.
std::optional<Verdict> judge(const std::vector<LevelResult> &levels, const Settings &settings,
                             bool is_first_mesh_adapted = false);
} // namespace fulmar::internal
