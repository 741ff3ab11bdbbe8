#include <boost/algorithm/string/erase.hpp>

#include <fstream>
#include <regex>

#include "geometry/generation/first_mesh.h"
#include "sample_coordinates.h"
#include "support/random_numbers.h"
#include "support/scratch_folder.h"

namespace fulmar::internal
{
namespace
{
/// A row for each station from the nose on. $1 to $4 are x and y of the upper and lower surface.
std::string station_rows(const std::string &pattern, const int first = 0, const int last = 20)
{
  std::string rows;
  for (int i = first; i != last + (last > first ? 1 : -1); i += last > first ? 1 : -1)
    rows += std::regex_replace(rows_between(20 - i, 20 - i) + rows_between(20 + i, 20 + i),
                               std::regex(R"((\S+) (\S+)\s(\S+) (\S+))"), pattern);
  return rows;
}

std::string moved_rows(const double scale, const Point2 &shift, const int n_places = 6)
{
  auto points = cambered_points();
  for (Point2 &point : points)
    point = scale * point + shift;
  return point_rows(points, n_places);
}

const std::string camber_rows = "0 0\n0.25 0.01875\n0.5 0.025\n0.75 0.01875\n1 0\n";

/// A cusp, in which the rear of the lower surface is raised by a bump that peaks at a station.
std::vector<Point2> crossed_tail(const unsigned int n_sides, const double camber,
                                 const double height, const double peak)
{
  auto points = sample_shape(joukowski(0.05, camber), n_sides);
  for (unsigned int i = n_sides * 2 / 3; i < n_sides; ++i)
  {
    const double distance = (1 - points[i][0]) / peak;
    points[i][1] += height * distance * std::exp(1 - distance);
  }
  return points;
}
} // namespace

TEST(CoordinateLayout, TakesTheOutlineAmongCamberAndChordLines)
{
  const std::string exported = "Name,Root\nChord(mm),1\n,\nAirfoil surface,\nX(mm),Y(mm)\n" +
                               plain_rows_with(" ", ",") + ",\nCamber line,\nX(mm),Y(mm)\n" +
                               camber_rows + ",\nChord line,\nX(mm),Y(mm)\n0,0\n1,0\n";
  const LoadedSection loaded = expect_same_section(exported);
  EXPECT_EQ(loaded.section.title, "Root");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "lines 6 to 46, and 2 lines along", loaded.summary);
  expect_same_section("Skelettlinie\n" + camber_rows + "Profil\n" + plain_rows());
  expect_same_section(plain_rows() + "\n" + camber_rows + "# chord\n1 0\n0 0\n");
  expect_same_section("Top\nx y\n" + rows_between(20, 0) + "Bottom\nx y\n" + rows_between(20, 40) +
                      "Camber\nx y\n" + camber_rows);

  expect_refused(plain_rows() + "Spar\n0.3 0.05\n0.3 -0.02\n", {"line 42", "'Spar'"});
  expect_refused(rows_between(0, 20) + "Camber\n" + camber_rows, {"line 22", "'Camber'"});
  for (const char *gap : {"With flap\n", "\n"})
    expect_refused(plain_rows() + gap + moved_rows(0.3, {1, -0.1}), {"line 43", "second outline"});
}

TEST(CoordinateLayout, SkipsTheReferencePointOfAeroDyn)
{
  const std::string shape = "! shape\n" + plain_rows();
  EXPECT_TRUE(
      expect_same_section("42 NumCoords ! with it\n! x y\n0.25 0\n" + shape).warnings.empty());
  expect_same_section("42\n0.25 0\n" + shape);
  expect_same_section("\"DEFAULT\" InterpOrd\n1 NonDimArea\n42 NumCoords\n0.25 0\n" + shape +
                      "1 NumTabs\n0.75 Re\n2 NumAlf\n0 0.2 0.01\n5 0.8 0.01\n");
  // This point could pass for a part of the outline.
  EXPECT_EQ(expect_same_section("42 NumCoords\n1.01 0\n" + shape).warnings.at(0),
            "foil.dat, line 2: the reference point (1.01, 0) is not used. For moments about it, "
            "set Geometry/Moment centre.");
  expect_refused("41 NumCoords\n0.25 0\n" + shape, {"line 1", "announces 41", "42 follow"});
  expect_refused("@\"shape.txt\" NumCoords\n1 NumTabs\n", {"line 1", "shape.txt", "no outline"});
  expect_refused("0.25 0\n" + shape, {"line "});
}

TEST(CoordinateLayout, ReadsALoopUnderATitleOfNumbers)
{
  for (const std::string title : {"63 412", "23 012", "64 2 415", "63 412 modified"})
  {
    const LoadedSection loaded = expect_same_section(title + "\n" + plain_rows());
    EXPECT_EQ(loaded.section.title, title);
    EXPECT_TRUE(loaded.warnings.empty());
    for (const double chord : {100., 1000.})
      EXPECT_NEAR(parse_section(title + "\n" + moved_rows(chord, {}), "foil.dat").section.chord(),
                  chord, 1e-3 * chord);
  }
  EXPECT_EQ(expect_same_section("Wing\n21 21\n" + plain_rows()).warnings.size(), 1U);
  expect_refused("63 412\n" + rows_between(20, 0) + rows_between(20, 40), {"line 1", "475"});
  expect_refused("21 21\n" + rows_between(20, 0) + rows_between(20, 21), {"line 1", "23 follow"});
}

TEST(CoordinateLayout, ReadsTablesWithBothSurfacesOnARow)
{
  for (const auto &[heading, pattern] :
       {std::pair("x,y_upper,y_lower", "$1,$2,$4"),
        {"x/c;lower y;upper y", "$1;$4;$2"},
        {"# X YU YL", "$1 $2 $4"},
        {"x_upper,y_upper,x_lower,y_lower", "$1,$2,$3,$4"},
        {"xu xl yu yl", "$1 $3 $2 $4"},
        {"Upper surface Lower surface\nStation Ordinate Station Ordinate", "$1 $2 $3 $4"},
        {"x camber yTop yBottom thickness", "$1 0.01 $2 $4 0.1"}})
    for (const std::string &rows : {station_rows(pattern), station_rows(pattern, 20, 0)})
      EXPECT_TRUE(expect_same_section(heading + ("\n" + rows)).warnings.empty()) << heading;

  for (const char *pattern : {"$1 $2 $4", "$1 $2 $3 $4"})
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "line 1: the columns are taken",
                        expect_same_section(station_rows(pattern)).warnings.at(0));

  EXPECT_PRED_FORMAT2(
      testing::IsSubstring, "no row for the nose",
      parse_section(
          "x,upper,lower\nn/a,0,0\n0.02,0.024,-0.024\n0.1,0.047,-0.047\n0.2,0.057,-0.057\n"
          "0.3,0.06,-0.06\n0.5,0.053,-0.053\n0.7,0.036,-0.036\n0.9,0.014,-0.014\n1,0,0\n",
          "foil.csv")
          .warnings.at(0));

  const std::string uneven = "xu,yu,xl,yl\n" + station_rows("$1,$2,$3,$4", 0, 17) +
                             boost::replace_all_copy(rows_between(2, 2), "\n", ",1,0\n") +
                             rows_between(1, 0);
  expect_same_shape(parse_section(uneven, "foil.dat").section,
                    parse_section(rows_between(0, 37) + "1 0\n", "foil.dat").section);
}

TEST(CoordinateLayout, TakesNoOtherTableForTwoSurfaces)
{
  const std::string unsigned_rows = boost::erase_all_copy(station_rows("$1 $2 $4"), "-");
  expect_refused(unsigned_rows, {"line 1", "x y_upper y_lower"});
  expect_refused("x thickness camber\n" + station_rows("$1 $2 $4"), {"line 2", "3 numbers"});
  expect_refused("x cp_upper cp_lower\n" + station_rows("$1 $2 $4"), {"line 2", "3 numbers"});
  expect_refused(station_rows("$1 $2 0"), {"both surfaces"});
  std::string numbered;
  for (int i = 0; i <= 40; ++i)
    numbered += std::to_string(i) + " " + rows_between((20 + i) % 40, (20 + i) % 40);
  expect_refused(numbered, {"line 1", "n x y"});
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "minus signs",
                      parse_section("x yu yl\n" + unsigned_rows, "foil.dat").warnings.at(0));
}

TEST(CoordinateLayout, GivesEachElementOfAFileForMses)
{
  const tests::ScratchFolder folder;
  const std::string flap = moved_rows(0.3, {1.02, -0.05});
  const std::string slat = moved_rows(0.15, {-0.2, 0});
  std::ofstream(folder.path / "two.dat")
      << "Wing\n-2 3 -2 2\n" + plain_rows() + "999. 999.\nFlap\n" + flap + "999.0 999.0\n";
  std::ofstream(folder.path / "slat.dat") << slat;
  std::ofstream(folder.path / "three.dat")
      << slat + "999 999\n" + plain_rows() + "999 999\n" + flap;

  const auto elements = load_sections({folder.path / "two.dat", folder.path / "slat.dat"});
  ASSERT_EQ(elements.size(), 3U);
  const std::array alone = {plain_rows(), flap, slat};
  for (unsigned int i = 0; i < 3; ++i)
  {
    expect_same_shape(elements[i].section, parse_section(alone[i], "foil.dat").section);
    EXPECT_TRUE(elements[i].warnings.empty());
  }
  EXPECT_EQ(elements[1].summary.rfind("Flap: 41 points from element 2 of ", 0), 0U);
  EXPECT_EQ(load_sections({folder.path / "slat.dat", folder.path / "two.dat"}).size(), 3U);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "the first element is not the longest",
                      load_sections({folder.path / "three.dat"}).at(0).warnings.at(0));

  expect_refused(plain_rows() + "999 999\n" + flap, {"holds 2 elements"});
  expect_refused(plain_rows() + "999 999\n" + rows_between(0, 20), {"line 63", "element 2"});
  std::string many;
  for (unsigned int i = 0; i < 31; ++i)
    many += plain_rows() + "999 999\n";
  expect_refused(many, {"more than 30 elements"});
  EXPECT_EQ(parse_sections(moved_rows(500, {999, 999}), "foil.dat").size(), 1U);
}

TEST(CoordinateLayout, GivesOneShapeInAnyLayoutAndSpelling)
{
  tests::RandomNumbers random("layouts");
  const std::array layouts = {
      "42 NumCoords\n0.25 0\n" + plain_rows(), "63 412\n" + plain_rows(),
      "x yu yl\n" + station_rows("$1 $2 $4"),  "xu yu xl yl\n" + station_rows("$1 $2 $3 $4"),
      plain_rows() + "Camber\n" + camber_rows, plain_rows() + "999 999\n"};
  const std::array separators = {" ", "\t", ",", ";", " , "};
  const std::array line_ends = {"\n", "\r\n", "\n\n", " # checked\n", ",\n"};
  for (unsigned int trial = 0; trial < 120; ++trial)
  {
    std::string text = layouts[random.below(layouts.size())];
    boost::replace_all(text, " ", separators[random.below(separators.size())]);
    boost::replace_all(text, "\n", line_ends[random.below(line_ends.size())]);
    if (text.find(',') == std::string::npos && trial % 2 == 0)
      boost::replace_all(text, ".", ",");
    expect_same_section(text);
  }
}

TEST(CrossedSurfaces, SkipsALastPointThatLostItsSign)
{
  const Shape shape = symmetric_naca(0.06);
  auto points = sample_shape(shape, 60);
  points[59][1] *= -2;
  const LoadedSection loaded = parse_section(point_rows(points, 7), "foil.dat");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "line 60: the point", loaded.warnings.back());
  EXPECT_LT(distance_to_section(loaded.section, shape), 1e-5);
}

TEST(CrossedSurfaces, ArePartedWithinTheShiftThatIsReported)
{
  tests::RandomNumbers random("crossed tails");
  unsigned int n_parted = 0;
  for (unsigned int trial = 0; trial < 40; ++trial)
  {
    const double height = 2e-4 * (1 + random.below(5));
    const auto points = crossed_tail(50 + random.below(100), 0.03 * random.below(4), height,
                                     0.01 * (1 + random.below(4)));
    SCOPED_TRACE(point_rows(points, 5));
    const LoadedSection loaded = parse_section(point_rows(points, 5), "foil.dat");
    EXPECT_NO_THROW(first_mesh({loaded.section}, {0.25, 0}, 20, 1));
    std::smatch match;
    if (loaded.warnings.empty() ||
        !std::regex_search(loaded.warnings.back(), match, std::regex(R"(by up to (\S+) chords)")))
      continue;
    ++n_parted;
    const double shift = std::stod(match[1]);
    EXPECT_LT(shift, height);
    for (const Point2 &point : points)
      EXPECT_LT(distance_to_section(loaded.section, point), 1.05 * shift + 2e-5);
  }
  EXPECT_GT(n_parted, 20U);
  expect_refused(point_rows(crossed_tail(80, 0, 0.01, 0.02), 5), {"line ", "crosses itself"});
}

TEST(CrossedSurfaces, ArePartedWhereTheyGrazeAheadOfTheTail)
{
  auto points = sample_shape(symmetric_naca(0.04), 80);
  for (std::size_t i = 0; i < points.size(); ++i)
  {
    const double waist = std::exp(-std::pow((points[i][0] - 0.7) / 0.2, 2));
    points[i][1] *= 1 - 1.01 * waist;
  }
  const LoadedSection loaded = parse_section(point_rows(points, 6), "foil.dat");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "away from the camber line", loaded.warnings.at(0));
  for (const double t : {0.1, 0.3, 0.5})
    EXPECT_NEAR(loaded.section.pieces[0]->position(t)[1],
                -loaded.section.pieces[1]->position(1 - t)[1], 1e-6);
}
} // namespace fulmar::internal
