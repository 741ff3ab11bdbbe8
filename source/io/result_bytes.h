#pragma once

#include <fulmar/io/result.h>

#include "byte_stream.h"

namespace fulmar::internal
{
/// A level's record as a checkpoint holds it, without the derivatives.
template <typename Stream>
void transfer(Stream &stream, LevelResult &level);

/// All of a result as bytes, for another rank of the same run.
std::string encode_result(const Result &result);
Result decode_result(std::string_view bytes);
} // namespace fulmar::internal
