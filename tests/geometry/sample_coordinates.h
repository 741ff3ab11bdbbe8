#pragma once

#include <boost/algorithm/string/replace.hpp>

#include "section_checks.h"

namespace fulmar::internal
{
/// Cambered, so that a mirrored reading would show. Point 20 is at the nose.
inline std::vector<Point2> cambered_points()
{
  auto points = sample_shape(symmetric_naca(0.12), 40);
  for (Point2 &point : points)
    point[1] += 0.1 * point[0] * (1 - point[0]);
  return points;
}

inline std::string rows_between(const int first, const int last)
{
  std::vector<Point2> points;
  for (int i = first; points.size() <= std::abs(last - first) * 1U; i += last > first ? 1 : -1)
    points.push_back(cambered_points()[i]);
  return point_rows(points, 6);
}

inline std::string plain_rows()
{
  return rows_between(0, 40);
}

inline std::string plain_rows_with(const std::string &from, const std::string &to)
{
  return boost::replace_all_copy(plain_rows(), from, to);
}

inline void expect_same_shape(const Section &section, const Section &expected,
                              const double scale = 1)
{
  ASSERT_EQ(section.pieces.size(), 2U);
  EXPECT_TRUE(section.has_sharp_trailing_edge);
  for (unsigned int piece = 0; piece < 2; ++piece)
    for (const double t : {0., 0.1, 0.5, 0.9})
      EXPECT_LT(
          expected.pieces[piece]->position(t).distance(section.pieces[piece]->position(t) / scale),
          1e-12);
}

inline LoadedSection expect_same_section(const std::string &bytes)
{
  SCOPED_TRACE(bytes.substr(0, 80));
  static const Section expected = parse_section(plain_rows(), "foil.dat").section;
  LoadedSection loaded = parse_section(bytes, "foil.dat");
  expect_same_shape(loaded.section, expected);
  return loaded;
}

inline void expect_refused(const std::string &bytes, std::vector<std::string> phrases)
{
  phrases.emplace_back("foil.dat");
  expect_input_error([&] { parse_section(bytes, "foil.dat"); }, phrases);
}
} // namespace fulmar::internal
