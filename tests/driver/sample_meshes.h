#pragma once

#include <fulmar/geometry/curve.h>

#include <fstream>
#include <iomanip>

#include "support/scratch_folder.h"

namespace fulmar
{
/// A structured mesh of quadrilaterals, whose nodes are place(i, j).
struct SampleGrid
{
  unsigned int n_along;
  unsigned int n_across;
  std::function<Point2(unsigned int, unsigned int)> place;

  /// The name of a boundary edge, by its middle and its side: j = 0, last i, last j, i = 0.
  std::function<std::string(const Point2 &, unsigned int)> marker;

  /// Whether the last i is the first again.
  bool is_ring = false;

  std::string su2() const
  {
    const unsigned int n_columns = is_ring ? n_along : n_along + 1;
    const auto node = [&](const unsigned int i, const unsigned int j)
    { return ' ' + std::to_string(j * n_columns + i % n_columns); };
    std::ostringstream text;
    text << std::setprecision(15) << "NDIME= 2\nNELEM= " << n_along * n_across << '\n';
    for (unsigned int j = 0; j < n_across; ++j)
      for (unsigned int i = 0; i < n_along; ++i)
        text << 9 << node(i, j) << node(i + 1, j) << node(i + 1, j + 1) << node(i, j + 1) << '\n';
    text << "NPOIN= " << n_columns * (n_across + 1) << '\n';
    for (unsigned int j = 0; j <= n_across; ++j)
      for (unsigned int i = 0; i < n_columns; ++i)
        text << place(i, j) << '\n';

    // Markers are numbered in the order in which they first appear.
    std::vector<std::pair<std::string, std::vector<std::string>>> edges;
    const auto add_edge = [&](const unsigned int i, const unsigned int j, const unsigned int side)
    {
      const unsigned int next_i = i + 1 - side % 2;
      const unsigned int next_j = j + side % 2;
      const std::string name = marker((place(i, j) + place(next_i, next_j)) / 2, side);
      auto found = std::find_if(edges.begin(), edges.end(),
                                [&](const auto &entry) { return entry.first == name; });
      if (found == edges.end())
        found = edges.insert(found, {name, {}});
      found->second.push_back('3' + node(i, j) + node(next_i, next_j));
    };
    for (unsigned int side = 0; side < 4; side += is_ring ? 2 : 1)
      for (unsigned int k = 0; k < (side % 2 == 0 ? n_along : n_across); ++k)
        if (side % 2 == 0)
          add_edge(k, side == 0 ? 0 : n_across, side);
        else
          add_edge(side == 1 ? n_along : 0, k, side);
    text << "NMARK= " << edges.size() << '\n';
    for (const auto &[name, rows] : edges)
    {
      text << "MARKER_TAG= " << name << "\nMARKER_ELEMS= " << rows.size() << '\n';
      for (const std::string &row : rows)
        text << row << '\n';
    }
    return text.str();
  }
};

inline auto named_sides(const std::array<std::string, 4> &names)
{
  return [names](const Point2 & /*middle*/, const unsigned int side) { return names[side]; };
}

/// The unit square in two by two cells, with names for its bottom, right, top and left.
inline SampleGrid unit_square(const std::array<std::string, 4> &names)
{
  return {2, 2, [](const unsigned int i, const unsigned int j) { return Point2(i / 2., j / 2.); },
          named_sides(names)};
}

/// The point of the NACA0012 at x = (1 + cos(angle)) / 2.
inline Point2 naca0012_point(const double angle)
{
  const double x = (1 + std::cos(angle)) / 2;
  const double y =
      0.6 * (0.2969 * std::sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1036))));
  return {x, std::copysign(y, std::sin(angle))};
}

/// An O-grid in elliptic coordinates, whose layers double from `first_layer` to 100 chords.
inline SampleGrid naca0012_grid(const std::string &wall_name, const double first_layer = 0.1)
{
  std::vector<double> layers = {0};
  for (double step = first_layer; layers.back() < 6; step = std::min(2 * step, 0.7))
    layers.push_back(layers.back() + step);
  constexpr unsigned int n = 48;
  return {n, static_cast<unsigned int>(layers.size() - 1),
          [layers](const unsigned int i, const unsigned int j)
          {
            const double angle = 2 * M_PI * i / n;
            return Point2(0.5 + 0.5 * std::cosh(layers[j]) * std::cos(angle),
                          0.5 * std::sinh(layers[j]) * std::sin(angle) +
                              naca0012_point(angle)[1] * std::exp(-layers[j]));
          },
          named_sides({{wall_name, "", "farfield", ""}}), true};
}

/// Writes a file, and gives its path.
inline std::string saved(const tests::ScratchFolder &folder, const std::string &name,
                         const std::string &text)
{
  const std::filesystem::path path = folder.path / name;
  if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
    std::ofstream(path) << text;
  MPI_Barrier(MPI_COMM_WORLD);
  return path.string();
}

/// The change of a SampleRun that makes it start from a grid.
inline std::string on_grid(const tests::ScratchFolder &folder, const SampleGrid &grid,
                           const std::string &more_text = "")
{
  return "Geometry/Mesh=" + saved(folder, "grid.su2", grid.su2() + more_text);
}

/// The change of a SampleRun that gives it a file of the NACA0012's points, each moved.
inline std::string on_moved_section(const tests::ScratchFolder &folder,
                                    const std::function<Point2(const Point2 &)> &move)
{
  std::ostringstream text;
  text << std::fixed << std::setprecision(8);
  for (unsigned int k = 0; k <= 80; ++k)
    text << move(naca0012_point(k * M_PI / 40)) << '\n';
  return "Geometry/Airfoil=" + saved(folder, "section.dat", text.str());
}
} // namespace fulmar
