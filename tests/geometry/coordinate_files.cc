#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <filesystem>
#include <random>
#include <regex>

#include "sample_coordinates.h"

namespace fulmar::internal
{
namespace
{
std::string widened(const std::string &text, const unsigned int width, const bool is_big_endian)
{
  std::string bytes(width * text.size(), 0);
  for (std::size_t i = 0; i < text.size(); ++i)
    bytes[width * i + (is_big_endian ? width - 1 : 0)] = text[i];
  return bytes;
}
} // namespace

TEST(CoordinateFile, ReadsEveryEncoding)
{
  const std::string latin = "G\xf6ttingen 12%\r\n" + plain_rows_with("\n", "\r\n");
  for (const std::string &bytes :
       {latin, "\xef\xbb\xbfG\xc3\xb6ttingen 12%\n" + plain_rows(), widened(latin, 2, false),
        "\xff\xfe" + widened(latin, 2, false), "\xfe\xff" + widened(latin, 2, true),
        widened(latin, 4, false), widened(latin, 4, true)})
    EXPECT_EQ(expect_same_section(bytes).section.title, "G\xc3\xb6ttingen 12%");
  expect_same_section("\xef\xbb\xbf" + plain_rows_with("\n", "\r") + "\x1a");
  expect_same_section(plain_rows_with("-", "\xe2\x88\x92"));
}

TEST(CoordinateFile, ReadsAnyMixOfSpellings)
{
  std::mt19937 random(6);
  const auto any_of = [&](const std::vector<std::string> &options)
  { return options[random() % options.size()]; };
  for (unsigned int trial = 0; trial < 100; ++trial)
  {
    const std::string separator = any_of({" ", "\t", ",", ", ", " , ", ";", "  \t "});
    const std::string exponent = any_of({"", "e0", "E+00", "D+00", "d-0"});
    std::string text = boost::replace_all_copy(plain_rows_with(" ", exponent + separator), "\n",
                                               exponent + any_of({"\n", " \n\n", " # a\n", ",\n"}));
    if (text.find(',') == std::string::npos && trial % 2 == 0)
      boost::replace_all(text, ".", ",");
    else if (trial % 3 == 0)
      boost::replace_all(text, "-0.", "-.");
    expect_same_section(
        any_of({"", "2412\n", "12% thick\n\nx y\n", "# 1 2\n", "A\n-2 3 -2.5 3.5\n"}) + text +
        any_of({"", "\n\n", "Drawn in 1931,\n2 sheets of 4.\n"}));
  }
}

TEST(CoordinateFile, ReadsEveryOrder)
{
  expect_same_section(rows_between(40, 0));
  expect_same_section("Title\n21. 21.\n\n" + rows_between(20, 0) + "\n" + rows_between(20, 40));
  expect_same_section("Upper\n" + rows_between(20, 0) + "Lower\n" + rows_between(21, 40));
  expect_same_section(rows_between(0, 20) + rows_between(40, 20));
  expect_same_section(rows_between(20, 40) + rows_between(1, 20));
  expect_same_section(rows_between(0, 7) + rows_between(7, 40) + rows_between(40, 40));
  expect_same_section(plain_rows_with("\n", " 0.0\n"));
}

TEST(CoordinateFile, ReadsALoopFromAnyPoint)
{
  for (const double a : {0.1036, 0.1015})
  {
    auto points = sample_shape(symmetric_naca(0.12, a), 40);
    for (Point2 &point : points)
      point[1] += 0.1 * point[0] * (1 - point[0]);
    const Section expected = section_through(points, 6);
    if (a == 0.1036)
      points.pop_back();
    for (std::size_t start = 0; start < 2 * points.size(); ++start)
    {
      SCOPED_TRACE(testing::Message() << a << ' ' << start);
      std::rotate(points.begin(), points.begin() + 1, points.end());
      if (start == points.size())
        std::reverse(points.begin(), points.end());
      auto closed = points;
      closed.push_back(points[0]);
      expect_same_shape(section_through(points, 6), expected);
      expect_same_shape(section_through(closed, 6), expected);
    }
  }
}

TEST(CoordinateFile, GivesTheSameShapeInAnyUnit)
{
  std::istringstream rounded(plain_rows());
  std::vector<Point2> points(41);
  for (Point2 &point : points)
    rounded >> point[0] >> point[1];
  const Section expected = section_through(points, 6);
  for (const double chord : {100., 250., 1000., 2500., 0.3048})
  {
    SCOPED_TRACE(chord);
    auto scaled = points;
    for (Point2 &point : scaled)
      point *= chord;
    const std::string lednicer = "21 21\n" + point_rows({scaled.rbegin() + 20, scaled.rend()}, 10) +
                                 point_rows({scaled.begin() + 20, scaled.end()}, 10);
    expect_same_shape(section_through(scaled, 10), expected, chord);
    expect_same_shape(parse_section(lednicer, "foil.dat").section, expected, chord);
  }
}

TEST(CoordinateFile, TakesTheColumnsThatAHeadingNames)
{
  std::istringstream rows(plain_rows());
  std::string swapped = "Y (mm),X (mm)\n";
  std::string wide = "Wing root\nside;x/c;cp;y/c\n";
  for (std::string x, y; rows >> x >> y;)
  {
    swapped.append(y).append(",").append(x).append("\n");
    wide.append("top;").append(x).append(";7;").append(y).append("\n");
  }
  expect_same_section(swapped);
  EXPECT_EQ(expect_same_section(boost::replace_all_copy(wide, ".", ",")).section.title,
            "Wing root");
  expect_refused("x,y,n\n1,0,1\n0.9,,2\n", {"line 3", "3 columns"});
}

TEST(CoordinateFile, ReadsWhatSpreadsheetsSave)
{
  const std::string commas = plain_rows_with(".", ",");
  const auto rewritten = [](const std::string &rows, const char *pattern)
  { return std::regex_replace(rows, std::regex("(\\S+) (\\S+)"), pattern); };
  expect_same_section(rewritten(plain_rows(), "$1 | $2"));
  expect_same_section(rewritten(plain_rows(), R"("$1,$2")"));
  expect_same_section(rewritten(commas, R"("$1","$2")"));
  expect_same_section("n,y,x\n" + rewritten(commas, R"(7,"$2","$1")"));
  expect_same_section("cp;x;y\n" + rewritten(commas, "#DIV/0!;$1;$2"));
  expect_refused("n;x;y\nabout 1;1;0\n" + rewritten(commas, "2;$1;$2"), {"line 2", "3 columns"});
  expect_refused(rows_between(0, 9) + "#REF! #REF!\n" + rows_between(11, 40), {"line 11"});
}

TEST(CoordinateFile, SaysInOneLineWhatItChanged)
{
  const std::string summary =
      expect_same_section("Wing\n" + rows_between(0, 7) + rows_between(7, 40) + "Drawn in May\n")
          .summary;
  for (const char *phrase : {"Wing: 42 points from foil.dat", "from line 44 on ignored",
                             "1 repeated point dropped", "rounding smoothed by up to"})
    EXPECT_PRED_FORMAT2(testing::IsSubstring, phrase, summary);
  EXPECT_EQ(summary.find('\n'), std::string::npos);
}

TEST(CoordinateFile, SkipsPlaceholdersAndProse)
{
  expect_same_section(rows_between(0, 9) + "0,55;----\n..... .....\n" + rows_between(10, 40));
  expect_same_section("12.5 % thick\n" + plain_rows() + "1 March 1990\n");
  expect_same_section("0.1D+01 0.1-100\n" + rows_between(1, 39) + "1 0.1-100\n");
}

TEST(CoordinateFile, RefusesAmbiguousNumbers)
{
  const std::string accounts = std::regex_replace(plain_rows(), std::regex("-([0-9.]+)"), "($1)");
  expect_refused(accounts, {"line ", "may or may not be negative"});
  expect_refused(boost::replace_all_copy(plain_rows_with(".", ","), " ", ","),
                 {"line 1", "4 numbers"});
}

TEST(CoordinateFile, RefusesEveryTruncation)
{
  for (int last = 0; last < 38; ++last)
    expect_refused(rows_between(0, last), {});
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "line 39: this surface stops",
                      parse_section(rows_between(0, 38), "foil.dat").warnings.at(0));
}

TEST(CoordinateFile, RefusesWhatIsBeyondItsLimits)
{
  const auto repeated = [](const std::string &text, const unsigned int n)
  {
    std::string result;
    for (unsigned int i = 0; i < n; ++i)
      result += text;
    return result;
  };
  expect_refused(repeated("1 0\n", 100001), {"line 100001", "100000 points"});
  expect_refused(repeated("\n", 500001), {"500000 lines"});
  expect_refused(repeated("1 ", 6000), {"line 1", "10000 characters"});
  expect_refused(repeated(plain_rows(), 11), {"line ", "once round"});
  expect_input_error([] { load_section("/dev/zero"); }, {"16 MB"});
  EXPECT_EQ(expect_same_section(repeated("1 ...\n", 99) + plain_rows()).warnings.size(), 12U);
}

TEST(CoordinateFile, WarnsOfWhatItSkipsOrAdds)
{
  const auto expect_warning = [](const LoadedSection &loaded, const std::string &phrase)
  {
    ASSERT_FALSE(loaded.warnings.empty()) << phrase;
    EXPECT_PRED_FORMAT2(testing::IsSubstring, phrase, loaded.warnings[0]);
  };
  expect_warning(expect_same_section("1.0 ......\n" + plain_rows()), "line 1: '1.0 ......'");
  expect_warning(expect_same_section(plain_rows() + "100 0\n"), "line 42: the point (100, 0)");
  expect_warning(expect_same_section(rows_between(0, 39)), "line 40: this surface stops");
  expect_warning(
      parse_section(rows_between(0, 9) + "0.5 0.087\n" + rows_between(11, 40), "foil.dat"),
      "line 11: the outline zigzags");
}

TEST(CoordinateFile, IsNeitherMovedNorScaled)
{
  auto points = cambered_points();
  for (Point2 &point : points)
    point = 200 * point + Point2(30, 7);
  const Section section = section_through(points, 4);
  EXPECT_EQ(section.trailing_edge, Point2(230, 7));
  EXPECT_NEAR(section.chord(), 200, 0.05);
}

TEST(CoordinateFile, NamesTheLineOfABadRow)
{
  const auto with_row = [](const std::string &row)
  { return "Title\n" + rows_between(0, 9) + row + "\n" + rows_between(11, 40); };
  expect_refused(with_row("0.5 NaN"), {"line 12", "'NaN'"});
  expect_refused(with_row("inf 0.07"), {"line 12", "'inf'"});
  for (const char *row :
       {"0.5 O.07", "0.5", "0.5 1e999", "0.5 0.07 0.1", "gap", "0.5 #N/A", "0.5-0.07"})
    expect_refused(with_row(row), {"line 12"});
  expect_refused(with_row("999 999"), {"line 12", "(999, 999)"});
  expect_refused(with_row("0.5 0.7"), {"line 12", "(0.5, 0.7)"});
  expect_refused(with_row("0.5 -0.07"), {"crosses itself"});
  expect_refused("1.0 O.0\n" + rows_between(1, 40), {"line 1", "1.0 O.0"});
  expect_refused(rows_between(0, 39) + "l.000 0.000\n", {"line 41", "l.000"});
  expect_refused("21 22\n" + rows_between(20, 0) + rows_between(20, 40), {"line 1", "43", "42"});
}

TEST(CoordinateFile, RefusesWhatIsNoSection)
{
  expect_refused("", {"empty"});
  expect_refused("Title\nand prose\n", {"no line holds a point"});
  expect_refused(std::string("PK\3\4\0\1 and other bytes", 22), {"not a text file"});
  expect_refused("1 0\n0.5 0.1\n0 0\n", {"too few", "3"});
  expect_refused("1 0\n.9 .02\n.5 .06\n.05 .04\n0 0\n.05 -.04\n.5 -.06\n1 0\n", {"too few", "8"});
  expect_refused(rows_between(0, 20), {"line 21", "both surfaces"});
  expect_refused(rows_between(0, 36), {"line 37", "missing points"});

  auto swapped = cambered_points();
  for (Point2 &point : swapped)
    std::swap(point[0], point[1]);
  expect_refused(point_rows(swapped), {"first column"});

  expect_input_error([] { load_section("no/such/naca0012.dat"); }, {"no/such", "does not exist"});
  expect_input_error([] { load_section(std::filesystem::temp_directory_path()); }, {"directory"});
}

TEST(CoordinateFile, DamageGivesAnInputErrorOrASection)
{
  std::mt19937 random(7);
  const std::string alphabet = "0123456789.-e, \n\xff";
  for (unsigned int trial = 0; trial < 500; ++trial)
  {
    std::string text = plain_rows();
    for (unsigned int edit = 0; edit <= trial % 3; ++edit)
    {
      const std::size_t place = random() % text.size();
      const std::size_t length = random() % (trial % 5 == 0 ? 200 : 2);
      text.replace(place, length, 1, alphabet[random() % alphabet.size()]);
    }
    try
    {
      EXPECT_GT(section_area(parse_section(text, "foil.dat").section), 0) << text;
    }
    catch (const InputError &error)
    {
      EXPECT_EQ(std::string(error.what()).rfind("foil.dat", 0), 0U);
    }
  }
}
} // namespace fulmar::internal
