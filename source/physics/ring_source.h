#pragma once

#include <fulmar/physics/source_term.h>

#include <memory>

namespace fulmar::internal
{
/**
 * A source, which may be null, with \f$(0, 0, p / r, 0)\f$ added. With the weight r in all
 * integrals, that makes the plane equations those of an axisymmetric flow without swirl.
 */
std::shared_ptr<const SourceTerm<2>> ring_source(const Gas<2> &gas,
                                                 std::shared_ptr<const SourceTerm<2>> source);
} // namespace fulmar::internal
