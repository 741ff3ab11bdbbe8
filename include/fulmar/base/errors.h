#pragma once

#include <stdexcept>

namespace fulmar
{
/// Bad input. The message names the file, line or option, the value and the fix.
class InputError : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};

/// A computation on valid input that could not be finished. The message says where.
class ComputationError : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};
} // namespace fulmar
