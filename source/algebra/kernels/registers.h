#pragma once

#include <cstddef>

namespace fulmar::internal
{
/// The size and number of the processor's vector registers.
#if defined(__AVX512F__)
constexpr std::size_t register_bytes = 64;
constexpr std::size_t n_registers = 32;
#elif defined(__AVX__)
constexpr std::size_t register_bytes = 32;
constexpr std::size_t n_registers = 16;
#else
constexpr std::size_t register_bytes = 16;
constexpr std::size_t n_registers = 16;
#endif

/// GCC would drop the attribute of an alias template from a function's parameters.
template <typename Number, std::size_t lanes>
struct RegisterOf
{
  using Type [[gnu::vector_size(lanes * sizeof(Number))]] = Number;
};

template <typename Number, std::size_t lanes>
using Register = typename RegisterOf<Number, lanes>::Type;
} // namespace fulmar::internal
