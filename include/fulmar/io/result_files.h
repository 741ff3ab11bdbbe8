#pragma once

#include <fulmar/io/result.h>

#include <ostream>

namespace fulmar::internal
{
/// The shortest text that reads back as the same number.
std::string exact_text(double value);

/// The contents of result.json.
void write_result_json(std::ostream &stream, const Result &result);

/// The contents of history.csv: a row a level.
void write_history_csv(std::ostream &stream, const Result &result);
} // namespace fulmar::internal
