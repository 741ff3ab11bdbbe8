#pragma once

#include <cstdlib>
#include <memory>

namespace fulmar::internal
{
/// Memory on huge pages where the system has them: they spare most page faults and table walks.
void *allocate_large(std::size_t n_bytes);

/// An array of plain numbers that are undefined until written.
template <typename Item>
class LargeArray
{
public:
  explicit LargeArray(const std::size_t size = 0)
      : items(static_cast<Item *>(allocate_large(size * sizeof(Item))), std::free)
  {
  }

  Item &operator[](const std::size_t index) const { return items.get()[index]; }

private:
  std::unique_ptr<Item, void (*)(void *)> items;
};

/// Starts to fetch items that will soon be read. Hardware would notice such short runs too late.
template <typename Item>
void prefetch(const Item *first, const std::size_t n_items)
{
  constexpr std::size_t cache_line = 64;
  for (std::size_t offset = 0; offset < n_items * sizeof(Item); offset += cache_line)
    __builtin_prefetch(reinterpret_cast<const char *>(first) + offset, 0, 2);
  // GCC would drop the calls of a function that only prefetches, as having no effect.
  asm volatile("");
}
} // namespace fulmar::internal
