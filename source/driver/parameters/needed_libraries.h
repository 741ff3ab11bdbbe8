#pragma once

#include <string>
#include <vector>

namespace fulmar::internal
{
/// The libraries that a shared library names as needed, without loading any. Other files have none.
std::vector<std::string> needed_libraries(const std::string &file);
} // namespace fulmar::internal
