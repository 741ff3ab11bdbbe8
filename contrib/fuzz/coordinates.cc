// Any bytes must give an InputError, or closed sections with finite points.

#include <fulmar/base/errors.h>

#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "geometry/sections/load_section.h"

namespace
{
void require_closed(const fulmar::Section &section)
{
  const auto &pieces = section.pieces;
  if (pieces.empty() || !(section.chord() > 0))
    std::abort();
  for (std::size_t i = 0; i < pieces.size(); ++i)
    if (pieces[i]->position(1) != pieces[(i + 1) % pieces.size()]->position(0) ||
        !std::isfinite(pieces[i]->position(0.5).norm() + pieces[i]->tangent(0.5).norm()))
      std::abort();
}
} // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, const std::size_t size)
{
  try
  {
    const auto elements =
        fulmar::internal::parse_sections({reinterpret_cast<const char *>(data), size}, "fuzz.dat");
    if (elements.empty())
      std::abort();
    for (const auto &element : elements)
      require_closed(element.section);
  }
  catch (const fulmar::InputError &)
  {
    // A refusal is a right answer.
  }
  return 0;
}
