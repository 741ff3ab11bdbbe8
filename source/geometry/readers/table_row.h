#pragma once

#include <fulmar/geometry/curve.h>

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace fulmar::internal
{
/// One line of a coordinate file, without its comment.
struct TableRow
{
  TableRow(const std::string &whole, unsigned int line);

  bool is_numeric() const { return fields.size() >= 2 && numbers.size() == fields.size(); }

  bool is_mostly_numeric() const;

  /// Printed tables mark a station without an ordinate with dots or dashes.
  bool is_placeholder() const;

  /// Whether it has numbers, and all are whole and above 1.
  bool has_only_counts() const;

  bool is_surface_label() const;

  /// Whether it has words such as y_upper and y_lower, or YU and YL.
  bool names_both_surfaces() const;

  /// The fields, without units in brackets.
  std::vector<std::string> column_names() const;

  /// A damaged point, which must not pass for a title or a remark.
  bool resembles_point() const;

  /// The places of x and y, if this row names its columns and just two of them are coordinates.
  std::optional<std::array<std::size_t, 2>> named_coordinates() const;

  /// Drops all fields but two.
  void keep_only(const std::array<std::size_t, 2> &columns);

  /// The first two numbers.
  Point2 point() const { return {numbers[0], numbers[1]}; }

  std::string quoted() const;

  unsigned int line;
  std::string text;
  std::vector<std::string> fields;

  /// The values of the leading fields that are numbers.
  std::vector<double> numbers;

private:
  void set_fields(std::vector<std::string> new_fields);
};
} // namespace fulmar::internal
