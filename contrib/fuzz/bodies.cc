// Any bytes must give an InputError, or a finite meridian from a nose on the axis.

#include <fulmar/base/errors.h>

#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "geometry/sections/body_of_revolution.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, const std::size_t size)
{
  try
  {
    const auto body =
        fulmar::internal::parse_body({reinterpret_cast<const char *>(data), size}, "fuzz.dat");
    if (body.meridian.empty() || body.nose()[1] != 0 || !(body.size > 0))
      std::abort();
    for (const auto &piece : body.meridian)
      if (!std::isfinite(piece->position(0.5).norm() + piece->tangent(0.5).norm()))
        std::abort();
  }
  catch (const fulmar::InputError &)
  {
    // A refusal is a right answer.
  }
  return 0;
}
