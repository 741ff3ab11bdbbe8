#include <fstream>
#include <random>

#include "section_checks.h"
#include "support/public_data.h"

namespace fulmar::internal
{
namespace
{
Point2 analytic_foil(const double angle)
{
  const double root = std::cos(angle / 2);
  return {root * root, 0.16 * root * (1 - root * root) / (1 + 0.2 * root * root)};
}

/// The sign changes of the curvature.
unsigned int n_inflections(const Section &section)
{
  unsigned int count = 0;
  bool was_convex = true;
  for (const auto &piece : section.pieces)
    for (unsigned int i = 0; i < 2000; ++i)
    {
      const bool is_convex = cross(piece->tangent(i / 2000.), piece->tangent((i + 1) / 2000.)) < 0;
      count += is_convex != was_convex;
      was_convex = is_convex;
    }
  return count;
}
} // namespace

TEST(SplineSection, ConvergesAtSixthOrderOnAnAnalyticOutline)
{
  const auto distance = [](const unsigned int n_sides)
  {
    return distance_to_section(section_through(sample_shape(analytic_foil, n_sides)),
                               analytic_foil);
  };
  EXPECT_LT(distance(160), 1e-8);
  EXPECT_GT(std::log2(distance(80) / distance(320)) / 2, 5.5);
}

// The term in x of the thickness makes the curvature kink at the nose, which allows third order.
TEST(SplineSection, ConvergesAtThirdOrderOnNaca0012)
{
  const Shape shape = symmetric_naca(0.12);
  const auto distance = [&](const unsigned int n_sides)
  { return distance_to_section(section_through(sample_shape(shape, n_sides)), shape); };
  EXPECT_LT(distance(80), 1e-6);
  EXPECT_NEAR(std::log2(distance(40) / distance(320)) / 3, 3, 0.2);
  const Shape aft = [&](const double angle) { return shape(0.4 * angle); };
  EXPECT_LT(distance_to_section(section_through(sample_shape(shape, 160)), aft), 1e-10);
}

TEST(SplineSection, NeedsNeitherEvenSpacingNorAPointAtTheNose)
{
  std::mt19937 random(5);
  std::uniform_real_distribution<double> jitter(-0.45, 0.45);
  std::vector<Point2> points = sample_shape(analytic_foil, 161);
  for (unsigned int i = 1; i < 161; ++i)
    points[i] = analytic_foil(2 * dealii::numbers::PI * (i + jitter(random)) / 161);
  const Section section = section_through(points);
  expect_consistent(section);
  EXPECT_EQ(n_inflections(section), 0U);
  // The widest gap is 1.9 even ones, and the order is six.
  const Section even = section_through(sample_shape(analytic_foil, 161));
  EXPECT_LT(distance_to_section(section, analytic_foil),
            std::pow(1.9, 6) * distance_to_section(even, analytic_foil));
  EXPECT_LT(section.leading_edge.norm(), 1e-6);
}

TEST(SplineSection, DoesNotRingOnRoundedOrCoarsePoints)
{
  for (const double thickness : {0.06, 0.12, 0.24})
  {
    const Shape shape = symmetric_naca(thickness);
    for (const int n_places : {4, 5, 6})
      for (const unsigned int n_sides : {60, 200, 1000})
      {
        SCOPED_TRACE(testing::Message() << thickness << ' ' << n_places << ' ' << n_sides);
        const Section section = section_through(sample_shape(shape, n_sides), n_places);
        EXPECT_EQ(n_inflections(section), 0U);
        EXPECT_LT(distance_to_section(section, shape), 2 * std::pow(10., -n_places) + 4e-6);
      }

    // The stations of printed tables.
    std::vector<Point2> points = {{0, 0}};
    for (const double x : {0.0125, 0.025, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6,
                           0.7, 0.8, 0.9, 0.95, 1.})
    {
      points.emplace_back(x, naca_half_thickness(x, thickness));
      points.emplace(points.begin(), x, -naca_half_thickness(x, thickness));
    }
    const Section section = section_through(points, 5);
    EXPECT_EQ(n_inflections(section), 0U);
    EXPECT_LT(distance_to_section(section, shape), 2e-4);
  }
}

TEST(SplineSection, KeepsTheSurfacesOfACuspApart)
{
  for (const double thickness : {0.02, 0.1})
    for (const double camber : {0., 0.05, 0.3})
      for (const int n_places : {4, 5, 17})
        for (const unsigned int n_sides : {61, 400})
        {
          SCOPED_TRACE(testing::Message()
                       << thickness << ' ' << camber << ' ' << n_places << ' ' << n_sides);
          const Shape shape = joukowski(thickness, camber);
          Section section;
          ASSERT_NO_THROW(section = section_through(sample_shape(shape, n_sides), n_places));
          EXPECT_GT(cross(section.pieces[0]->tangent(0), section.pieces.back()->tangent(1)), 0);
          EXPECT_LT(distance_to_section(section, shape), 3 * std::pow(10., -n_places) + 1e-4);
        }
}

TEST(SplineSection, KeepsCorners)
{
  const Section diamond = parse_section("1 0\n.75 .025\n.5 .05\n.25 .025\n0 0\n"
                                        ".25 -.025\n.5 -.05\n.75 -.025\n1 0",
                                        "diamond.dat")
                              .section;
  EXPECT_EQ(diamond.pieces.size(), 4U);
  EXPECT_NEAR(section_area(diamond), 0.05, 1e-12);

  const Shape biconvex = [](const double angle)
  { return Point2((1 + std::cos(angle)) / 2, 0.05 * std::sin(angle) * std::abs(std::sin(angle))); };
  EXPECT_LT(distance_to_section(section_through(sample_shape(biconvex, 60)), biconvex), 1e-7);

  const Shape thin = symmetric_naca(0.02);
  EXPECT_LT(distance_to_section(section_through(sample_shape(thin, 30)), thin), 1e-4);
}

TEST(SplineSection, ClosesAnOpenNacaSectionIntoTheUsualOne)
{
  const auto open = sample_shape(symmetric_naca(0.12, 0.1015), 160);
  auto repeated = open;
  repeated.push_back(open.front());
  auto from_middle = open;
  from_middle.emplace(from_middle.begin(), 1, 0);
  from_middle.emplace_back(1, 0);
  const Section closed = section_through(sample_shape(symmetric_naca(0.12), 160));
  for (const auto &points : {open, repeated, from_middle})
  {
    const LoadedSection loaded = parse_section(point_rows(points), "open.dat");
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "0.0013 chords", loaded.summary);
    for (unsigned int piece = 0; piece < 2; ++piece)
      for (double t : {0., 0.01, 0.3, 0.7, 0.99})
        EXPECT_LT(distance_to_section(closed, loaded.section.pieces[piece]->position(t)), 1e-12);
  }
}

TEST(SplineSection, ClosesAFlaredTail)
{
  auto points = sample_shape(joukowski(0.1, 0), 200);
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i][1] += (i < 100 ? 0.004 : -0.004) * std::pow(points[i][0], 12);
  const LoadedSection loaded = parse_section(point_rows(points, 6), "flared.dat");
  expect_consistent(loaded.section);
  EXPECT_EQ(loaded.warnings.size(), 1U);
  for (const Point2 &point : points)
    EXPECT_LT(distance_to_section(loaded.section, point), 0.004 + 1e-6);
}

TEST(SplineSection, KeepsWithinTheLastDigitOfPublicFiles)
{
  for (const auto &[name, unit] : {std::pair("rae2822.dat", 1e-6), {"e205_Selig.dat", 1e-5}})
  {
    const auto path = tests::public_data(std::string("airfoils/") + name);
    if (!path)
      GTEST_SKIP() << "No public airfoils";
    const LoadedSection loaded = load_section(path->string());
    EXPECT_TRUE(loaded.warnings.empty());
    EXPECT_EQ(loaded.section.trailing_edge, Point2(1, 0));
    std::ifstream file(*path);
    file.ignore(100, '\n');
    for (Point2 point; file >> point[0] >> point[1];)
      EXPECT_LE(distance_to_section(loaded.section, point), unit);
    EXPECT_TRUE(file.eof());
  }
}
} // namespace fulmar::internal
