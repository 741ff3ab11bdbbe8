#pragma once

#include <fulmar/geometry/section.h>

#include "outline.h"

namespace fulmar::internal
{
/// The smooth section through a closed outline, in pieces that end at its nose and its corners.
Section spline_section(Outline &outline);
} // namespace fulmar::internal
