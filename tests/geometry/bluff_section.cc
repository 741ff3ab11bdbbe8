#include "first_mesh_checks.h"
#include "geometry/generation/first_mesh.h"
#include "section_checks.h"

namespace fulmar::internal
{
namespace
{
Section section_without_edge(const std::string &text, const std::string &cause)
{
  const LoadedSection loaded = parse_section(text, "body.dat");
  EXPECT_FALSE(loaded.section.has_sharp_trailing_edge);
  for (const std::string &phrase : {cause, std::string("no unique lift")})
    EXPECT_PRED_FORMAT2(testing::IsSubstring, phrase, loaded.warnings.at(0));
  expect_valid_first_mesh(first_mesh(loaded.section, {}, 50));
  return loaded.section;
}
} // namespace

TEST(BluffSection, EllipsesAreSmoothAllRound)
{
  for (const double height : {0.03, 0.1, 0.5, 0.8})
    for (const unsigned int n_sides : {24, 61, 400})
      for (const unsigned int start : {0, 5})
      {
        SCOPED_TRACE(testing::Message() << height << ' ' << n_sides << ' ' << start);
        const Shape ellipse = [&](double angle)
        {
          angle += 2 * dealii::numbers::PI * start / n_sides;
          return Point2(std::cos(angle) / 2, height * std::sin(angle));
        };
        auto points = sample_shape(ellipse, n_sides);
        if (n_sides == 61)
          points.pop_back();
        const Section section = section_without_edge(point_rows(points, 6), "round");
        ASSERT_EQ(section.pieces.size(), 2U);
        EXPECT_NEAR(section.chord(), 1, 5e-3);
        EXPECT_LT(distance_to_section(section, ellipse), n_sides == 24 ? 1e-4 : 2e-6);
        for (unsigned int piece = 0; piece < 2; ++piece)
        {
          const Curve &before = *section.pieces[piece];
          const Curve &after = *section.pieces[1 - piece];
          EXPECT_LT(before.position(1 - 1e-15).distance(after.position(1e-15)), 1e-12);
          EXPECT_NEAR(cross(before.tangent(1), after.tangent(0)), 0, 1e-9);
        }
      }
}

TEST(BluffSection, PolygonsKeepTheirCorners)
{
  for (const char *text :
       {"0 0\n1 0\n1 1\n0 1\n", "3 2\n3 3\n2 3\n2 2\n3 2\n",
        "1 .5\n1 .75\n1 1\n.6 1\n.3 1\n0 1\n0 .6\n0 .3\n0 0\n.3 0\n.6 0\n1 0\n1 .25\n"})
  {
    SCOPED_TRACE(text);
    const Section square = section_without_edge(text, "body.dat, line");
    EXPECT_EQ(square.pieces.size(), 4U);
    EXPECT_NEAR(section_area(square), 1, 1e-12);
    EXPECT_NEAR(square.chord(), 1, 1e-12);
  }
  EXPECT_NEAR(section_area(section_without_edge("0 0\n1 .1\n1 -.1\n0 0\n", "base")), 0.1, 1e-12);
}

TEST(BluffSection, AWideBaseIsClosedOrKept)
{
  const auto with_base = [](const double width)
  {
    auto points = sample_shape(symmetric_naca(0.3), 80);
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i][1] += (i < 40 ? width : -width) / 2 * points[i][0];
    return point_rows(points);
  };
  EXPECT_TRUE(parse_section(with_base(0.02), "body.dat").section.has_sharp_trailing_edge);
  EXPECT_EQ(section_without_edge(with_base(0.05), "open by 5 %").pieces.size(), 2U);
  EXPECT_NEAR(section_area(section_without_edge(with_base(0.2), "too wide")),
              section_area(load_section("naca0030").section) + 0.1, 1e-6);
}

TEST(BluffSection, ABackwardAirfoilAndASecondEdgeAreNamed)
{
  auto points = sample_shape(symmetric_naca(0.12), 80);
  for (Point2 &point : points)
    point[0] = 1 - point[0];
  EXPECT_NEAR(section_area(section_without_edge(point_rows(points), "nose to tail")),
              section_area(load_section("naca0012").section), 1e-6);

  // The lower surface ends in a lip at x = 0.65, from which a cove leads to the trailing edge.
  points = sample_shape(symmetric_naca(0.2), 80);
  points.resize(65);
  for (const Point2 &corner : {Point2(0.55, -0.01), Point2(0.56, 0.03), Point2(1, 0)})
  {
    const Point2 from = points.back();
    for (unsigned int step = 1; step <= 5; ++step)
      points.push_back(from + step / 5. * (corner - from));
  }
  EXPECT_EQ(section_without_edge(point_rows(points), "second sharp edge").pieces.size(), 5U);
}

TEST(BluffSection, ASharpNoseIsNoSecondEdge)
{
  for (const char *text : {"1 0\n.5 .05\n0 0\n.5 -.05\n1 0\n", "0 0\n.5 .05\n1 0\n.5 -.05\n",
                           "3 3\n0 0\n.5 .05\n1 0\n0 0\n.5 -.05\n1 0\n"})
  {
    const LoadedSection diamond = parse_section(text, "diamond.dat");
    EXPECT_TRUE(diamond.section.has_sharp_trailing_edge && diamond.warnings.empty());
    EXPECT_NEAR(section_area(diamond.section), 0.05, 1e-12);
  }
}
} // namespace fulmar::internal
