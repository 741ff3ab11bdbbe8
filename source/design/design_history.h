#pragma once

#include <fulmar/design/optimize.h>

namespace fulmar::internal
{
/// The contents of design_history.csv, with columns for so many flight conditions.
void write_design_history(std::ostream &stream, const std::vector<DesignStep> &steps,
                          std::size_t n_flights);
} // namespace fulmar::internal
