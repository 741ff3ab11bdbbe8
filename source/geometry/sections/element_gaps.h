#pragma once

#include <fulmar/geometry/section.h>

#include <string>
#include <vector>

#include "geometry/curves/polygon.h"

namespace fulmar::internal
{
/// For messages: "section 'A'", or "element 2 ('B')" where there are several.
std::string element_name(const std::vector<Section> &elements, std::size_t element);

/// Whether two chords differ so much that their files are likely to have different units.
bool units_seem_to_differ(const Section &a, const Section &b);

/// The distances between the elements of an airfoil.
class ElementGaps
{
public:
  /// Throws InputError unless the elements are apart.
  explicit ElementGaps(const std::vector<Section> &elements);

  /// The distance from a point to the nearest element but one.
  double clearance(std::size_t element, const Point2 &point) const;

private:
  /// Within 3e-5 chords of the curves.
  std::vector<Polygon> outlines;
};
} // namespace fulmar::internal
