#pragma once

#include <functional>
#include <vector>

namespace fulmar::internal
{
/**
 * Calls `work` in a copy of this process, so that it changes no memory here, and returns its
 * numbers. Throws ComputationError if `work` throws, with its message, or if the copy dies.
 */
std::vector<double> in_child_process(const std::function<std::vector<double>()> &work);
} // namespace fulmar::internal
