#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fulmar::internal
{
/**
 * The lines of a text in UTF-8, UTF-16, UTF-32 or Latin-1, with any line ends, as trimmed UTF-8.
 * Typographic spaces and minus signs become plain ones. Throws InputError for binary data.
 */
std::vector<std::string> text_lines(std::string_view bytes, const std::string &file_name);

/// The bytes of a file or pipe of up to 16 MB. Throws InputError, which `subject` begins.
std::string read_table_file(const std::string &name, const std::string &subject);
} // namespace fulmar::internal
