#pragma once

#include <fulmar/io/result.h>

#include "estimation/error_bar.h"

namespace fulmar::internal
{
/// Earlier values count as far back as they have bars. A spoilt one says nothing of the trend.
ErrorHistory history_of(const std::string &output, double value,
                        const std::vector<LevelResult> &earlier, unsigned int n_meshes);
} // namespace fulmar::internal
