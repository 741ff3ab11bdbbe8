#pragma once

#include <map>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace fulmar::tests
{
/// The fields of a row, by the names of their columns.
using CsvRow = std::map<std::string, std::string>;

inline std::vector<std::string> csv_fields(const std::string &line)
{
  std::vector<std::string> fields;
  std::istringstream stream(line + ',');
  for (std::string field; std::getline(stream, field, ',');)
    fields.push_back(field);
  return fields;
}

/// Throws if a row is not as long as the header.
inline std::vector<CsvRow> parse_csv(const std::string &text)
{
  std::istringstream stream(text);
  std::string line;
  std::getline(stream, line);
  const std::vector<std::string> columns = csv_fields(line);

  std::vector<CsvRow> rows;
  while (std::getline(stream, line))
  {
    const std::vector<std::string> fields = csv_fields(line);
    if (fields.size() != columns.size())
      throw std::runtime_error("This row does not fit the header: " + line);
    CsvRow &row = rows.emplace_back();
    for (unsigned int k = 0; k < fields.size(); ++k)
      row[columns[k]] = fields[k];
  }
  return rows;
}
} // namespace fulmar::tests
