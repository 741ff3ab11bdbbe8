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

template <typename Number, std::size_t lanes>
using Register [[gnu::vector_size(lanes * sizeof(Number))]] = Number;
} // namespace fulmar::internal
