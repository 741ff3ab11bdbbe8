// Any bytes must give an InputError, or entries that have a place and keep within the limits.

#include <boost/algorithm/string/predicate.hpp>

#include <cstdint>
#include <cstdlib>

#include "driver/parameters/parameter_entries.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, const std::size_t size)
{
  using namespace fulmar::internal;
  const std::string bytes(reinterpret_cast<const char *>(data), size);
  // With a slash, an include statement could name any file of the machine. Wide text has zeros.
  if (boost::contains(bytes, "/") &&
      (boost::icontains(bytes, "include") || bytes.find('\0') != std::string::npos))
    return 0;
  try
  {
    for (const ParameterEntry &entry : parse_parameter_entries(bytes, "fuzz.prm").entries)
      if (entry.place.line == 0 || entry.sections.size() > max_parameter_depth ||
          (entry.name.empty() && entry.sections.empty()))
        std::abort();
  }
  catch (const fulmar::InputError &)
  {
    // A refusal is a right answer.
  }
  return 0;
}
