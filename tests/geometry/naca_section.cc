#include "section_checks.h"

namespace fulmar::internal
{
TEST(NacaSection, HasTheExactAreaAndNoseRadius)
{
  const Section section = load_section("NACA0012").section;
  EXPECT_NEAR(section_area(section),
              1.2 * (0.2969 / 1.5 - 0.1260 / 2 - 0.3516 / 3 + 0.2843 / 4 - 0.1036 / 5), 1e-13);
  EXPECT_NEAR(1 / section.pieces[1]->curvature(0), std::pow(0.6 * 0.2969, 2) / 2, 1e-16);
  EXPECT_EQ(section.leading_edge, Point2(0, 0));
  EXPECT_EQ(section.trailing_edge, Point2(1, 0));
  EXPECT_LT(distance_to_section(section, symmetric_naca(0.12)), 1e-15);
}

TEST(NacaSection, VassbergAndJamesonEndsAtItsRoot)
{
  const Section section = load_section("naca0012-VJ").section;
  EXPECT_NEAR(section.trailing_edge[0], 1.008930411365, 1e-12);
  EXPECT_EQ(section.trailing_edge[1], 0);
  EXPECT_LT(distance_to_section(section, symmetric_naca(0.12, 0.1015)), 1e-15);
  // Abbott and von Doenhoff's ordinates.
  for (const Point2 &point : {Point2(0.0125, 0.01894), Point2(0.3, 0.06002), Point2(1, 0.00126)})
    EXPECT_LT(distance_to_section(section, point), 5e-6);
}

TEST(NacaSection, ThicknessIsNormalToTheCamberLine)
{
  const Shape shape = [](const double angle)
  {
    const auto base = symmetric_naca(0.15)(angle);
    const double x = base[0];
    const double factor = 0.04 / (x < 0.3 ? 0.09 : 0.49);
    const double slope = std::atan(2 * factor * (0.3 - x));
    return Point2(x - base[1] * std::sin(slope),
                  0.04 - factor * (x - 0.3) * (x - 0.3) + base[1] * std::cos(slope));
  };
  const Section section = load_section("naca4315").section;
  EXPECT_EQ(section.pieces.size(), 4U);
  EXPECT_LT(distance_to_section(section, shape), 1e-15);
}

TEST(NacaSection, IsConsistent)
{
  for (const char *name : {"naca0012", "naca0012-vj", "NACA 2412", "naca9130", "naca0409"})
    expect_consistent(load_section(name).section);
}

TEST(NacaSection, RefusesImpossibleNames)
{
  expect_input_error([] { load_section("naca2400"); }, {"naca2400", "no thickness"});
  expect_input_error([] { load_section("naca2012"); }, {"naca2012", "second digit"});
  for (const char *name : {"naca12", "naca23012", "naca2412-vj", "naca00x2", "naca"})
    expect_input_error([&] { load_section(name); }, {name, "four digits"});
}
} // namespace fulmar::internal
