#pragma once

#include <ostream>
#include <string>
#include <string_view>

namespace fulmar::internal
{
/**
 * The contents of report.html: a fixed page, and named files that its scripts read. Numbers are
 * thus formatted, and polynomials evaluated, by the reader's browser and not by the run.
 */
class ReportPage
{
public:
  explicit ReportPage(std::string_view title);

  /// It stays text whatever it holds, and loses only bytes that are not UTF-8.
  void add_text(std::string_view name, std::string_view text);

  void add_bytes(std::string_view name, std::string_view bytes);

  void write(std::ostream &stream) const;

  /// Writes an earlier page with these files added. Its scripts read the last file of each name.
  void write_into(std::ostream &stream, std::string_view page) const;

private:
  std::string title;
  std::string files;
};

/// The page, with a comment each where the title and the files belong.
const char *report_template();

/// The header of a table and every `stride`-th row, so that it has about `most_bytes` at most.
struct ThinnedTable
{
  ThinnedTable(std::string_view table, std::size_t most_bytes);

  std::size_t stride;
  std::string text;
};
} // namespace fulmar::internal
