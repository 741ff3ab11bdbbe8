#pragma once

#include <fulmar/internal/interval.h>

#include <array>
#include <functional>

namespace fulmar::internal
{
/// The ranges of the coordinates, and of the unit normal, over a part of a face or a cell.
template <int dim>
struct Region
{
  std::array<Interval, dim> position;
  std::array<Interval, dim> normal;
};

/// Says where a user's formula has features that a Gauss rule could miss. Empty stands for nowhere.
template <int dim>
using RoughnessTest = std::function<Roughness(const Region<dim> &)>;
} // namespace fulmar::internal
