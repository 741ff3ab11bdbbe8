#include "report_page.h"

#include <boost/beast/core/detail/base64.hpp>
#include <boost/locale/encoding_utf.hpp>

#include <algorithm>

namespace fulmar::internal
{
namespace
{
/// Safe between tags and in a quoted attribute.
std::string html_text(const std::string_view text, const bool is_attribute = false)
{
  std::string escaped;
  escaped.reserve(text.size());
  for (const char character :
       boost::locale::conv::utf_to_utf<char>(text.data(), text.data() + text.size()))
    if (character == '<' || character == '&' || (is_attribute && character == '"'))
      escaped += "&#" + std::to_string(character) + ';';
    else
      escaped += character;
  return escaped;
}

/// A parser drops the line break after the tag, and so keeps one that the text begins with.
std::string open_page_file(const std::string_view name)
{
  return "<pre hidden data-name=\"" + html_text(name, true) + "\">\n";
}
} // namespace

ReportPage::ReportPage(const std::string_view title) : title(html_text(title)) {}

void ReportPage::add_text(const std::string_view name, const std::string_view text)
{
  files += open_page_file(name) + html_text(text) + "</pre>\n";
}

void ReportPage::add_bytes(const std::string_view name, const std::string_view bytes)
{
  // deal.II's encoder is several times slower.
  namespace base64 = boost::beast::detail::base64;
  files += open_page_file(name);
  const std::size_t start = files.size();
  files.resize(start + base64::encoded_size(bytes.size()));
  base64::encode(&files[start], bytes.data(), bytes.size());
  files += "</pre>\n";
}

void ReportPage::write(std::ostream &stream) const
{
  std::string_view rest = report_template();
  const auto fill_in = [&](const std::string_view mark, const std::string &text)
  {
    const std::size_t place = rest.find(mark);
    stream << rest.substr(0, place) << text;
    rest.remove_prefix(place + mark.size());
  };
  fill_in("<!--title-->", title);
  fill_in("<!--files-->", files);
  stream << rest;
}

void ReportPage::write_into(std::ostream &stream, const std::string_view page) const
{
  // No file's text has this mark, as its "<" is escaped.
  const std::size_t place = std::min(page.find("<pre hidden data-name=\"licence\">"), page.size());
  stream << page.substr(0, place) << files << page.substr(place);
}

ThinnedTable::ThinnedTable(std::string_view table, const std::size_t most_bytes)
    : stride(table.size() / most_bytes + 1)
{
  for (std::size_t line = 0; !table.empty(); ++line)
  {
    const std::size_t length = std::min(table.find('\n'), table.size() - 1) + 1;
    if (line == 0 || (line - 1) % stride == 0)
      text += table.substr(0, length);
    table.remove_prefix(length);
  }
}
} // namespace fulmar::internal
