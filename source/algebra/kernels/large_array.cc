#include "large_array.h"

#include <sys/mman.h>

#include <new>

namespace fulmar::internal
{
void *allocate_large(const std::size_t n_bytes)
{
  constexpr std::size_t huge_page = 2 << 20;
  const std::size_t alignment = n_bytes < huge_page ? 64 : huge_page;
  const std::size_t size = (n_bytes / alignment + 1) * alignment;
  void *memory = std::aligned_alloc(alignment, size);
  if (memory == nullptr)
    throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (alignment == huge_page)
    madvise(memory, size, MADV_HUGEPAGE);
#endif
  return memory;
}
} // namespace fulmar::internal
