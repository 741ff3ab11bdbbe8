#pragma once

#include <fulmar/geometry/curve.h>

#include <locale>
#include <sstream>
#include <string>

namespace fulmar::internal
{
/// A number for a message to the user.
inline std::string rounded(const double value, const int n_digits = 6)
{
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(n_digits);
  text << value;
  return text.str();
}

inline std::string rounded(const Point2 &point)
{
  return "(" + rounded(point[0]) + ", " + rounded(point[1]) + ")";
}

inline std::string rounded(const dealii::Point<3> &point)
{
  return "(" + rounded(point[0]) + ", " + rounded(point[1]) + ", " + rounded(point[2]) + ")";
}

inline std::string counted(const std::size_t n, const std::string &one, const std::string &many)
{
  return std::to_string(n) + " " + (n == 1 ? one : many);
}
} // namespace fulmar::internal
