#pragma once

#include <fulmar/base/errors.h>

#include <gmsh.h>
#include <gtest/gtest.h>

#include <functional>
#include <sstream>

#include "geometry/generation/gmsh_session.h"
#include "geometry/import/plane_mesh.h"
#include "support/scratch_folder.h"

namespace fulmar::internal::mesh_samples
{
/// The unit square as two triangles, with a floor and a lid.
inline const std::string square_msh = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
                                      "$PhysicalNames\n2\n1 7 \"floor\"\n1 3 \"the lid\"\n"
                                      "$EndPhysicalNames\n"
                                      "$Nodes\n5\n10 0 0 0\n20 1 0 0\n30 1 1 0\n4000000000 0 1 0\n"
                                      "50 9 9 9\n$EndNodes\n"
                                      "$Elements\n4\n1 1 2 7 1 10 20\n2 1 2 3 2 30 4000000000\n"
                                      "3 2 2 1 1 10 20 30\n4 2 2 1 1 10 30 4000000000\n"
                                      "$EndElements\n";

/// The unit square as four triangles about its centre.
inline const std::string square_su2 =
    "% a square\nNDIME= 2\nNELEM= 4\n5 0 1 4 0\n5 1 2 4 1\n5 2 3 4 2\n5 3 0 4 3\n"
    "NPOIN= 5\n0 0 0\n1 0 1\n1 1 2\n0 1 3\n0.5 0.5 4\n"
    "NMARK= 1\nMARKER_TAG= floor\nMARKER_ELEMS= 1\n3 0 1\n";

inline std::string with(std::string text, const std::string &old, const std::string &replacement)
{
  return text.replace(text.find(old), old.size(), replacement);
}

inline PlaneMesh recovered(const std::string &bytes)
{
  return recover_plane_mesh(parse_mesh(bytes, "sample"));
}

inline testing::AssertionResult is_refused(const std::string &bytes, const std::string &phrase)
{
  try
  {
    return testing::AssertionFailure() << "Accepted as " << recovered(bytes).summary;
  }
  catch (const InputError &error)
  {
    return testing::AssertionResult(std::string(error.what()).find(phrase) != std::string::npos)
           << error.what();
  }
}

/// An SU2 file without markers. Coordinates have some significant digits.
inline std::string su2_text(const std::vector<Point2> &points,
                            const std::vector<std::vector<unsigned int>> &cells,
                            const int n_digits = 17)
{
  std::ostringstream text;
  text.precision(n_digits);
  text << "NDIME= 2\nNELEM= " << cells.size() << '\n';
  for (const auto &cell : cells)
  {
    text << (cell.size() == 3 ? 5 : 9);
    for (const unsigned int node : cell)
      text << ' ' << node;
    text << '\n';
  }
  text << "NPOIN= " << points.size() << '\n';
  for (const Point2 &point : points)
    text << point[0] << ' ' << point[1] << '\n';
  return text.str() + "NMARK= 0\n";
}

/// Quadrilaterals between the images of a grid's points. A ring's last column joins its first.
inline std::string grid_su2(const unsigned int n_columns, const unsigned int n_rows,
                            const bool is_ring,
                            const std::function<Point2(unsigned int, unsigned int)> &map,
                            const int n_digits = 17)
{
  const unsigned int width = n_columns + !is_ring;
  std::vector<Point2> points;
  std::vector<std::vector<unsigned int>> cells;
  for (unsigned int j = 0; j <= n_rows; ++j)
    for (unsigned int i = 0; i < width; ++i)
    {
      points.push_back(map(i, j));
      const unsigned int next = j * width + (i + 1) % width;
      if (i < n_columns && j < n_rows)
        cells.push_back({j * width + i, next, next + width, (j + 1) * width + i});
    }
  return su2_text(points, cells, n_digits);
}

/// Writes files with Gmsh itself.
class GmshWriter : public GmshSession
{
public:
  std::string bytes(const double version = 4.1, const bool is_binary = false,
                    const std::string &name = "sample.msh")
  {
    set_option("Mesh.MshFileVersion", version);
    set_option("Mesh.Binary", is_binary);
    gmsh::write(folder.path / name);
    return folder.read(name);
  }

  /// The loop of lines through some points.
  static int polygon(const std::vector<Point2> &corners, const double size)
  {
    std::vector<int> points;
    std::vector<int> lines;
    points.reserve(corners.size());
    lines.reserve(corners.size());
    for (const Point2 &corner : corners)
      points.push_back(gmsh::model::geo::addPoint(corner[0], corner[1], 0, size));
    for (std::size_t i = 0; i < points.size(); ++i)
      lines.push_back(gmsh::model::geo::addLine(points[i], points[(i + 1) % points.size()]));
    return gmsh::model::geo::addCurveLoop(lines);
  }

  /// The loop of four arcs.
  static int circle(const Point2 &centre, const double radius, const double size)
  {
    const auto add = [&](const double x, const double y)
    { return gmsh::model::geo::addPoint(centre[0] + x, centre[1] + y, 0, size); };
    const int middle = add(0, 0);
    const std::array ends = {add(radius, 0), add(0, radius), add(-radius, 0), add(0, -radius)};
    std::vector<int> arcs(4);
    for (unsigned int i = 0; i < 4; ++i)
      arcs[i] = gmsh::model::geo::addCircleArc(ends[i], middle, ends[(i + 1) % 4]);
    return gmsh::model::geo::addCurveLoop(arcs);
  }

  static void mesh_between(const std::vector<int> &loops)
  {
    gmsh::model::geo::addPlaneSurface(loops);
    gmsh::model::geo::synchronize();
    gmsh::model::mesh::generate(2);
  }

  static void name_curves(const std::vector<int> &curves, const int tag, const std::string &name)
  {
    gmsh::model::setPhysicalName(1, gmsh::model::addPhysicalGroup(1, curves, tag), name);
  }

private:
  tests::ScratchFolder folder;
};
} // namespace fulmar::internal::mesh_samples
