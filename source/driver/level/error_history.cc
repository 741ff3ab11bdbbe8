#include "error_history.h"

#include <cmath>
#include <utility>

namespace fulmar::internal
{
namespace
{
/// Whether a level had a wider bar than the one before, and the next value bears that out.
bool is_spoilt(const Coefficient &level, const Coefficient &before, const double next_value)
{
  return before.error && *before.error < level.error &&
         std::abs(next_value - before.value) < std::abs(next_value - level.value);
}
} // namespace

ErrorHistory history_of(const std::string &output, const double value,
                        const std::vector<LevelResult> &earlier, const unsigned int n_meshes)
{
  ErrorHistory history{n_meshes, {}, {}};
  double later = value;
  for (auto level = earlier.rbegin(); level != earlier.rend(); ++level)
  {
    const Coefficient &coefficient = level->coefficients.at(output);
    if (!coefficient.error)
      break;
    if (std::next(level) != earlier.rend() &&
        is_spoilt(coefficient, std::next(level)->coefficients.at(output), later))
      continue;
    history.changes.push_back(
        std::abs(std::exchange(later, coefficient.value) - coefficient.value));
    history.last_bar = history.last_bar.value_or(*coefficient.error);
  }
  return history;
}
} // namespace fulmar::internal
