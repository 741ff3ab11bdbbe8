#pragma once

#include "design_record.h"

namespace fulmar::internal
{
/**
 * Solves a shape's file into a folder, at all flight conditions. It starts from the first mesh, and
 * so finds what a user's own run of that file would. Throws LimitReached if it is stopped.
 */
SweepResult solve_anew(const DesignCase &design, const AcceptedShape &shape,
                       const std::filesystem::path &file, const std::filesystem::path &folder,
                       Session &session);

/// Why those results do not bear out what the search found, as a sentence, or nothing if they do.
std::optional<std::string> fault_of_last_flow(const DesignCase &design, const AcceptedShape &shape,
                                              const std::vector<Result> &points);
} // namespace fulmar::internal
