// Any bytes must give an InputError, or a format with its unit. OpenCASCADE reads the rest.

#include <fulmar/base/errors.h>

#include <cstdlib>

#include "geometry/cad/cad_file.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, const std::size_t size)
{
  try
  {
    const auto file =
        fulmar::internal::describe_cad({reinterpret_cast<const char *>(data), size}, "fuzz");
    if (file.unit.empty() != (file.format == "brep"))
      std::abort();
  }
  catch (const fulmar::InputError &)
  {
    // A refusal is a right answer.
  }
  return 0;
}
