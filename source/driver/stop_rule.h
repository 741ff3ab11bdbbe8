#pragma once

#include <fulmar/driver/settings.h>
#include <fulmar/io/result.h>

namespace fulmar::internal
{
/// The largest bar of the targets.
double target_error(const LevelResult &level, const Settings &settings);

/**
 * Holds a level's bars against the level before. Where a value has moved by more than the earlier
 * bar allowed, the estimate has been caught too small, and the new bar grows by that factor. A bar
 * with nothing to be held against is doubled.
 */
void cross_check(LevelResult &level, const std::vector<LevelResult> &earlier_levels);

struct Verdict
{
  Status status;
  std::string message;
};

Verdict unknowns_exhausted(const Settings &settings);

/// Why the run ends after the last of these levels, or nothing if it goes on.
std::optional<Verdict> judge(const std::vector<LevelResult> &levels, const Settings &settings);
} // namespace fulmar::internal
