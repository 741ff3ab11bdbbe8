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

TEST(NacaSection, FiveDigitsGiveTheTabulatedOrdinates)
{
  const Shape shape = [](const double angle)
  {
    const auto base = symmetric_naca(0.12)(angle);
    const double x = base[0];
    const double r = 0.2025;
    const double height = x < r ? x * (x * x - 3 * r * x + r * r * (3 - r)) : r * r * r * (1 - x);
    const double slope =
        std::atan(15.957 / 6 * (x < r ? 3 * x * x - 6 * r * x + r * r * (3 - r) : -r * r * r));
    return Point2(x - base[1] * std::sin(slope), 15.957 / 6 * height + base[1] * std::cos(slope));
  };
  const Section section = load_section("naca23012").section;
  EXPECT_EQ(section.pieces.size(), 4U);
  EXPECT_EQ(section.trailing_edge, Point2(1, 0));
  EXPECT_LT(distance_to_section(section, shape), 1e-15);
  for (const Point2 &point : {Point2(0.1, 0.0643), Point2(0.3, 0.0755), Point2(0.3, -0.0446)})
    EXPECT_LT(distance_to_section(section, point), 1e-4);
}

// By thin-airfoil theory, the first digit gives the design lift, and reflex cancels the moment.
TEST(NacaSection, FiveDigitsMeanWhatTheySay)
{
  for (const std::string line :
       {"210", "220", "230", "240", "250", "430", "221", "231", "241", "251"})
  {
    SCOPED_TRACE(line);
    const auto pieces = load_section("naca" + line + "12").section.pieces;
    const auto mean = [&](const unsigned int piece, const double t)
    { return (pieces[piece]->position(t) + pieces[3 - piece]->position(1 - t)) / 2; };
    double lift = 0;
    double moment = 0;
    Point2 crest;
    constexpr unsigned int n = 1000;
    for (const unsigned int piece : {2, 3})
      for (unsigned int i = 0; i < n; ++i)
      {
        const Point2 a = mean(piece, 1. * i / n);
        const Point2 b = mean(piece, (i + 1.) / n);
        const double slope = (b[1] - a[1]) / (b[0] - a[0]);
        const double from = std::acos(1 - 2 * a[0]);
        const double to = std::acos(1 - 2 * b[0]);
        lift += 2 * slope * (std::sin(to) - std::sin(from));
        moment += slope * ((std::sin(2 * to) - std::sin(2 * from)) / 4 -
                           (std::sin(to) - std::sin(from)) / 2);
        crest = a[1] > crest[1] ? a : crest;
      }
    EXPECT_NEAR(lift, 0.15 * (line[0] - '0'), 0.01);
    EXPECT_NEAR(crest[0], 0.05 * (line[1] - '0'), 1e-3);
    EXPECT_EQ(std::abs(moment) < 2e-3, line[2] == '1') << moment;
  }
}

TEST(NacaSection, IsConsistent)
{
  for (const char *name : {"naca0012", "naca0012-vj", "NACA 2412", "naca9130", "naca0409",
                           "naca23012", "naca25112", "naca03012"})
    expect_consistent(load_section(name).section);
}

TEST(NacaSection, RefusesImpossibleNames)
{
  expect_input_error([] { load_section("naca2400"); }, {"naca2400", "no thickness"});
  expect_input_error([] { load_section("naca2012"); }, {"naca2012", "second digit"});
  for (const char *name : {"naca21112", "naca26012", "naca23212", "naca64212"})
    expect_input_error([&] { load_section(name); }, {name, "second and third digits"});
  for (const char *name : {"naca12", "naca230120", "naca2412-vj", "naca00x2", "naca"})
    expect_input_error([&] { load_section(name); }, {name, "four digits"});
}
} // namespace fulmar::internal
