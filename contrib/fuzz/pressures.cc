// Any bytes must give an InputError, or two sides of finite pressures at rising stations.

#include <fulmar/base/errors.h>

#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "geometry/readers/pressure_table.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, const std::size_t size)
{
  try
  {
    for (const auto &[stations, pressures] : fulmar::internal::parse_pressures(
             {reinterpret_cast<const char *>(data), size}, "fuzz.csv"))
    {
      if (stations.size() < 4 || pressures.size() != stations.size())
        std::abort();
      for (std::size_t i = 0; i < stations.size(); ++i)
        if (!std::isfinite(stations[i] + pressures[i]) || (i > 0 && stations[i] <= stations[i - 1]))
          std::abort();
    }
  }
  catch (const fulmar::InputError &)
  {
    // A refusal is a right answer.
  }
  return 0;
}
