#include <deal.II/base/utilities.h>

#include <boost/serialization/map.hpp>
#include <boost/serialization/string.hpp>
#include <gtest/gtest.h>

#include "io/report_views.h"
#include "support/spaces.h"

namespace fulmar::internal
{
namespace
{
/// The files of a page by name, as they stand in it.
std::map<std::string, std::string> files_of_page(const ReportPage &page)
{
  std::ostringstream stream;
  page.write(stream);
  const std::string html = stream.str();
  const std::string opening = "<pre hidden data-name=\"";
  std::map<std::string, std::string> files;
  for (auto at = html.find(opening); at != std::string::npos; at = html.find(opening, at))
  {
    at += opening.size();
    const std::size_t name_end = html.find('"', at);
    const std::size_t start = name_end + 3;
    files[html.substr(at, name_end - at)] = html.substr(start, html.find('<', start) - start);
  }
  files.erase("licence");
  return files;
}
} // namespace

TEST(ReportPage, KeepsTextAsTextAndBytesAsTheyAre)
{
  ReportPage page("</title>");
  page.add_text("a\"b", "</pre>&lt; \xff\xd0\x96");
  page.add_bytes("bytes", std::string("\0\xff<a", 4));
  const std::map<std::string, std::string> expected = {{"a&#34;b", "&#60;/pre>&#38;lt; \xd0\x96"},
                                                       {"bytes", "AP88YQ=="}};
  EXPECT_EQ(files_of_page(page), expected);
}

TEST(ReportPage, ThinsOnlyALongTable)
{
  const std::string table = "x\n1\n2\n3\n4\n5\n";
  EXPECT_EQ(ThinnedTable(table, 100).text, table);
  EXPECT_EQ(ThinnedTable(table, 7).text, "x\n1\n3\n5\n");
  EXPECT_EQ(ThinnedTable("", 7).text, "");
}

/// 48 triangles of degree 4, whose mesh takes some 3,000 bytes and each field 11,520.
class ReportViewsParallel : public testing::Test
{
protected:
  /// The number of bytes of each file, on all ranks.
  static std::map<std::string, std::size_t> sizes(const ReportViews &views)
  {
    ReportPage page("");
    views.add_to(page, 7);
    std::map<std::string, std::size_t> result;
    for (const auto &[name, text] : files_of_page(page))
      result[name] = text.empty() ? 0 : dealii::Utilities::decode_base64(text).size();
    return dealii::Utilities::MPI::broadcast(MPI_COMM_WORLD, result);
  }

  std::map<std::string, std::size_t> flow_sizes(const ReportBudget &budget) const
  {
    ReportViews views(budget);
    views.set_flow(*space, w, {{"drag", w}, {"lift", w}, {"moment", w}}, {"moment"});
    return sizes(views);
  }

  static constexpr std::size_t field_bytes(const std::size_t n_modes)
  {
    return n_modes * 48 * 4 * sizeof(float);
  }

  const tests::SpacePointer space =
      tests::triangle_space(tests::ring_mesh(), tests::uniform_degree(4));
  const Vector w = tests::random_vector(*space, "w");
};

TEST_F(ReportViewsParallel, GivesUpOtherAdjointsThenDegreesThenFields)
{
  auto files = flow_sizes({});
  const std::size_t mesh = files.at("mesh/7");
  EXPECT_EQ(files.size(), 5u);
  EXPECT_EQ(files.at("adjoint/lift"), field_bytes(15));

  files = flow_sizes({0, 0, mesh + 2 * field_bytes(15)});
  EXPECT_EQ(files.size(), 3u);
  EXPECT_EQ(files.at("adjoint/moment"), field_bytes(15));

  files = flow_sizes({0, 0, mesh + 2 * field_bytes(9)});
  EXPECT_EQ(files.at("state"), field_bytes(6));

  EXPECT_EQ(flow_sizes({0, 0, mesh}).size(), 1u);
  EXPECT_TRUE(flow_sizes({0, 0, mesh - 1}).empty());
}

TEST_F(ReportViewsParallel, ThinsTheLevelsEvenlyAndKeepsTheFirstAndTheLast)
{
  ReportViews views({5 * flow_sizes({}).at("mesh/7"), 0, 0});
  for (unsigned int level = 10; level <= 26; ++level)
    views.add_mesh(level, *space);

  std::vector<int> levels;
  for (const auto &file : sizes(views))
    levels.push_back(std::stoi(file.first.substr(5)));
  ASSERT_EQ(levels.size(), 5u);
  EXPECT_EQ(levels.front(), 10);
  EXPECT_EQ(levels.back(), 26);
  for (std::size_t k = 1; k < levels.size(); ++k)
    EXPECT_LE(levels[k] - levels[k - 1], 8);
}
} // namespace fulmar::internal
