#include "geometry/cells/curved_triangle.h"
#include "geometry/curves/simple_curves.h"
#include "sample_mesh_files.h"
#include "support/public_data.h"

namespace fulmar::internal::mesh_samples
{
namespace
{
constexpr double full_turn = 2 * dealii::numbers::PI;

/// Recovers a mesh, and checks that its cells are valid and its vertices on their curves.
PlaneMesh checked_recovery(const MeshFile &file)
{
  PlaneMesh plane = recover_plane_mesh(file);
  double least = 1;
  for (const unsigned int degree : {geometry_degree, enriched_geometry_degree})
    for (const CurvedTriangle &cell : curved_triangles(plane.mesh, degree))
      least = std::min(least, cell.jacobian_lower_bound());
  EXPECT_GT(least, 0);
  for (const BoundaryEdge &edge : plane.mesh.boundary_edges)
    for (unsigned int end = 0; end < 2; ++end)
    {
      const Point2 exact = plane.mesh.domain[edge.piece].curve->position(edge.parameters[end]);
      EXPECT_LT(exact.distance(plane.mesh.vertices[edge.vertices[end]]),
                1e-14 * (1 + exact.norm()));
    }
  return plane;
}

PlaneMesh checked_recovery(const std::string &bytes)
{
  return checked_recovery(parse_mesh(bytes, "sample"));
}

/// A letter for each piece, in alphabetical order: arc, line or spline.
std::string piece_kinds(const PlaneMesh &plane)
{
  std::string kinds;
  for (const BoundaryPiece &piece : plane.mesh.domain)
    kinds += dynamic_cast<const LineSegment *>(piece.curve.get())   ? 'l'
             : dynamic_cast<const CircularArc *>(piece.curve.get()) ? 'a'
                                                                    : 's';
  std::sort(kinds.begin(), kinds.end());
  return kinds;
}

double naca_half_thickness(const double x, const double thickness = 0.12)
{
  return 5 * thickness *
         (0.2969 * std::sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x))));
}

/// The largest normal distance of a wall from the symmetric NACA section, in chords.
double naca_miss(const Section &section, const double thickness = 0.12)
{
  double miss = 0;
  for (const auto &piece : section.pieces)
    for (unsigned int i = 0; i <= 2000; ++i)
    {
      const Point2 point = piece->position(i / 2000.) / section.trailing_edge[0];
      const Vector2 tangent = piece->tangent(i / 2000.);
      const double height = naca_half_thickness(std::max(point[0], 0.), thickness);
      miss = std::max(miss, std::abs((std::abs(point[1]) - height) * tangent[0]) / tangent.norm());
    }
  return miss;
}

/// A ring from a NACA section with cosine spacing to a circle. Its layers double in thickness.
std::string naca_ring(const unsigned int n, const unsigned int n_layers,
                      const double thickness = 0.12, const int n_digits = 17)
{
  const auto map = [=](const unsigned int i, const unsigned int j)
  {
    const Point2 ray(std::cos(full_turn * i / n), std::sin(full_turn * i / n));
    const double x = (1 + ray[0]) / 2;
    const Point2 wall(x, i == 0 ? 0 : std::copysign(naca_half_thickness(x, thickness), ray[1]));
    return wall +
           (std::exp2(j) - 1) / (std::exp2(n_layers) - 1) * (Point2(0.5, 0) + 3 * ray - wall);
  };
  return grid_su2(n, n_layers, true, map, n_digits);
}

bool has_corners(const PlaneMesh &plane, const std::string &count)
{
  return plane.summary.find(", " + count + " corner") != std::string::npos;
}
} // namespace

TEST(WallRecovery, FindsCoarseCirclesAtEveryOrder)
{
  for (int order = 1; order <= 4; ++order)
  {
    GmshWriter gmsh;
    GmshWriter::mesh_between(
        {GmshWriter::circle({1, 2}, 10, 9), GmshWriter::circle({1, 2}, 1, 0.9)});
    gmsh::model::mesh::setOrder(order);
    const PlaneMesh plane = checked_recovery(gmsh.bytes());
    EXPECT_EQ(piece_kinds(plane), "aaaaaaaa");
    EXPECT_TRUE(has_corners(plane, "0"));
    for (const BoundaryPiece &piece : plane.mesh.domain)
      EXPECT_NEAR(piece.curve->position(0.3).distance({1, 2}), piece.boundary_id < 4 ? 10 : 1,
                  1e-12);
  }
}

TEST(WallRecovery, KeepsPolygonsDownToOneEdgeASide)
{
  for (const double size : {0.1, 0.3, 0.7, 5.})
    for (const int order : {1, 3})
    {
      GmshWriter gmsh;
      GmshWriter::mesh_between(
          {GmshWriter::polygon({{-1, -1}, {0.5, -1}, {2, -0.7355}, {2, 1}, {-1, 1}}, size),
           GmshWriter::polygon({{0, 0}, {0.5, 0.01}, {1, 0}, {0.5, -0.09}}, size)});
      gmsh::model::mesh::setOrder(order);
      EXPECT_EQ(piece_kinds(checked_recovery(gmsh.bytes())), "lllllllll") << size << " " << order;
    }
}

TEST(WallRecovery, FindsTheCornersBetweenLinesAndCoarseArcs)
{
  for (const unsigned int n : {2, 3, 4, 12})
    for (const unsigned int n_layers : {1, 2, 5})
    {
      const auto map = [&](const unsigned int i, const unsigned int j)
      {
        const double angle = full_turn / 4 * i / n;
        return (1 + 0.384 * j / n_layers) * Point2(std::cos(angle), std::sin(angle));
      };
      EXPECT_EQ(piece_kinds(checked_recovery(grid_su2(n, n_layers, false, map))),
                n > 2 ? "aall" : "llllll")
          << n << " " << n_layers;
    }
}

TEST(WallRecovery, FindsTheEndsOfACircularBumpAndNoneOnAGaussian)
{
  const auto channel = [](const std::function<double(double)> &floor)
  {
    const auto map = [&](const unsigned int i, const unsigned int j)
    {
      const double x = i / 16. - 1.5;
      return Point2(x, floor(x) + (0.8 - floor(x)) * j / 4);
    };
    return checked_recovery(grid_su2(48, 4, false, map));
  };
  EXPECT_EQ(piece_kinds(channel([](double x)
                                { return std::abs(x) < 0.5 ? std::sqrt(1.69 - x * x) - 1.2 : 0; })),
            "alllll");

  const auto gaussian = [](const double x) { return 0.0625 * std::exp(-25 * x * x); };
  const PlaneMesh plane = channel(gaussian);
  EXPECT_TRUE(has_corners(plane, "4")) << plane.summary;
  for (const BoundaryEdge &edge : plane.mesh.boundary_edges)
  {
    const Point2 middle = plane.mesh.domain[edge.piece].curve->position(
        (edge.parameters[0] + edge.parameters[1]) / 2);
    EXPECT_TRUE(middle[1] > 0.09 || std::abs(middle[1] - gaussian(middle[0])) < 2e-5) << middle;
  }
}

TEST(WallRecovery, ConvergesToASectionWhoseCoarseNoseIsNoCorner)
{
  for (const double thickness : {0.06, 0.12, 0.24})
    for (const unsigned int odd : {0, 1})
    {
      std::vector<double> misses;
      for (const unsigned int n : {20, 40, 80})
      {
        const PlaneMesh plane = checked_recovery(naca_ring(n + odd, 4, thickness));
        EXPECT_TRUE(has_corners(plane, "1")) << thickness << " " << n + odd << plane.summary;
        EXPECT_TRUE(plane.holes.at(0).has_sharp_trailing_edge);
        misses.push_back(naca_miss(plane.holes[0].section, thickness));
      }
      EXPECT_LT(misses[0], 1e-3);
      // The nose has x = a y^2 + b |y|^3, which no smooth curve follows beyond the third order.
      EXPECT_GT(std::log2(misses[0] / misses[2]) / 2, 2.5) << thickness << " " << odd;
    }
}

TEST(WallRecovery, FitsAClosedSmoothWallWithoutASeam)
{
  const auto map = [](const unsigned int i, const unsigned int j)
  {
    return (1. + j) *
           Point2(std::cos(full_turn * (i + 0.3) / 40), 0.2 * std::sin(full_turn * (i + 0.3) / 40));
  };
  const PlaneMesh plane = checked_recovery(grid_su2(40, 2, true, map));
  const Section &section = plane.holes.at(0).section;
  EXPECT_FALSE(plane.holes[0].has_sharp_trailing_edge);
  EXPECT_NEAR(section.chord(), 2, 1e-5);
  const Vector2 arriving = section.pieces.back()->tangent(1);
  const Vector2 leaving = section.pieces.front()->tangent(0);
  EXPECT_NEAR(cross(arriving, leaving) / (arriving * leaving), 0, 1e-9);
}

TEST(WallRecovery, SmoothsOutRounding)
{
  const PlaneMesh plane = checked_recovery(naca_ring(200, 6, 0.12, 6));
  EXPECT_EQ(piece_kinds(plane), "aass");
  EXPECT_LT(naca_miss(plane.holes.at(0).section), 1e-6);
}

TEST(WallRecovery, MendsLayersThinnerThanTheWallBulges)
{
  for (const unsigned int n_layers : {12, 24})
  {
    const PlaneMesh plane = checked_recovery(naca_ring(60, n_layers));
    EXPECT_NE(plane.summary.find("mended"), std::string::npos);
    EXPECT_LT(naca_miss(plane.holes.at(0).section), 2e-5);
  }
}

TEST(WallRecovery, MendsCellsWithTwoEdgesOnOneCurve)
{
  std::vector<Point2> points(8);
  for (unsigned int i = 0; i < 8; ++i)
    points[i] = {std::cos(full_turn * i / 8), std::sin(full_turn * i / 8)};
  EXPECT_EQ(piece_kinds(checked_recovery(
                su2_text(points, {{0, 1, 2}, {2, 3, 4}, {4, 5, 6}, {6, 7, 0}, {0, 2, 4, 6}}))),
            "aa");
}

TEST(WallRecovery, PublicSectionsMatchTheirFormula)
{
  for (const auto &[name, tolerance] : {std::pair("bcube_naca0012_o1.msh", 3e-5),
                                        {"bcube_naca0012_o2.msh", 1e-6},
                                        {"bcube_naca0012_o4.msh", 2e-7},
                                        {"philip_naca0012_hopw_ref2.msh", 1e-7},
                                        {"mesh_NACA0012_inv.su2", 1e-7}})
  {
    const auto path = tests::public_data(std::string("meshes/") + name);
    if (!path)
      GTEST_SKIP();
    const PlaneMesh plane = checked_recovery(read_mesh_file(*path));
    EXPECT_EQ(piece_kinds(plane), name[0] == 'm' ? "aass" : "alllss");
    EXPECT_EQ(plane.warnings.size(), name[0] == 'p' ? 1U : 0U);
    EXPECT_TRUE(plane.holes.at(0).has_sharp_trailing_edge);
    EXPECT_LT(naca_miss(plane.holes[0].section), tolerance) << name;
  }
}

TEST(WallRecovery, PublicWedgeIsFiveLines)
{
  const auto path = tests::public_data("meshes/mesh_wedge_inv.su2");
  if (!path)
    GTEST_SKIP();
  const PlaneMesh plane = checked_recovery(read_mesh_file(*path));
  EXPECT_EQ(piece_kinds(plane), "lllll");
  const Vector2 ramp = plane.mesh.domain.at(3).curve->tangent(0);
  EXPECT_NEAR(std::atan2(ramp[1], ramp[0]), full_turn / 36, 1e-7);
}
} // namespace fulmar::internal::mesh_samples
