#include "packed_table.h"

#include <mutex>

namespace fulmar::internal
{
template <typename Number>
PackedTable<Number>::PackedTable(const ShapeTable &table, const unsigned int first,
                                 const unsigned int step)
    : n_points(table.n_points / step), n_functions(table.n_functions),
      by_points(n_points * padded(n_functions)), by_functions(n_functions * padded(n_points))
{
  for (unsigned int q = 0; q < n_points; ++q)
    for (unsigned int i = 0; i < n_functions; ++i)
      by_points[q * padded(n_functions) + i] = by_functions[i * padded(n_points) + q] =
          table(first + q * step, i);
}

void pack(const ShapeTable &table, const unsigned int n_directions)
{
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  if (table.packed)
    return;
  const auto tables = std::make_shared<PackedTables>();
  for (unsigned int d = 0; d < n_directions; ++d)
  {
    std::get<0>(tables->parts).emplace_back(table, d, n_directions);
    std::get<1>(tables->parts).emplace_back(table, d, n_directions);
  }
  table.packed = tables;
}

template struct PackedTable<float>;
template struct PackedTable<double>;
} // namespace fulmar::internal
