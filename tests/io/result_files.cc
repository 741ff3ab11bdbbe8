#include "io/result_files.h"

#include <boost/property_tree/json_parser.hpp>
#include <gtest/gtest.h>

#include "support/csv_table.h"
#include "support/random_numbers.h"

namespace fulmar::internal
{
namespace
{
/// Two levels, of which the first is the better. Only the lift has an error estimate.
Result sample_result()
{
  LevelResult level;
  Coefficient &lift = level.coefficients["lift"];
  lift.value = 0.1 + 0.2;
  lift.error = 1e-7 / 3;
  lift.uncorrected = 0.25;
  lift.eta_I = -0.5;
  lift.eta_II = 0.75;
  level.coefficients["drag"].value = -2e-300 / 3;
  level.coefficients["moment"].value = 1;
  level.n_unknowns = 5'000'000'000;
  level.n_cells = 70;
  level.min_degree = 1;
  level.max_degree = 6;
  level.n_nonlinear_steps = 8;
  level.n_linear_iterations = 90;
  level.seconds = 1.5;
  level.load_imbalance = 0.25;
  level.matrix_megabytes = 12;

  Result result;
  result.status = Status::limit;
  result.best = level;
  result.levels = {level, level};
  result.levels[1].n_cells = 140;
  result.seconds = 2.5;
  return result;
}

boost::property_tree::ptree through_json(const Result &result)
{
  std::stringstream stream;
  write_result_json(stream, result);
  boost::property_tree::ptree tree;
  boost::property_tree::read_json(stream, tree);
  return tree;
}
} // namespace

TEST(ExactText, ReadsBackAsTheSameNumber)
{
  tests::RandomNumbers random;
  for (int exponent = -1000; exponent <= 1000; ++exponent)
  {
    const double value = std::ldexp(random() / 3, exponent);
    EXPECT_EQ(std::strtod(exact_text(value).c_str(), nullptr), value);
  }
  EXPECT_EQ(exact_text(0.1), "0.1");
}

TEST(ResultJson, HoldsTheBestLevelInFullPrecision)
{
  const auto json = through_json(sample_result());
  EXPECT_EQ(json.get<double>("lift.value"), 0.1 + 0.2);
  EXPECT_EQ(json.get<double>("lift.error"), 1e-7 / 3);
  EXPECT_EQ(json.get<double>("drag.value"), -2e-300 / 3);
  EXPECT_EQ(json.get<double>("moment.value"), 1);
  EXPECT_EQ(json.get<std::string>("drag.error"), "null");
  EXPECT_EQ(json.get<std::string>("unknowns"), "5000000000");
  EXPECT_EQ(json.get<int>("cells"), 70);
  EXPECT_EQ(json.get<int>("levels"), 2);
  EXPECT_EQ(json.get<double>("seconds"), 2.5);
}

TEST(ResultJson, NamesEachStatusEvenWithoutALevel)
{
  for (const auto &[status, name] :
       {std::pair(Status::converged, "converged"), std::pair(Status::limit, "limit"),
        std::pair(Status::failed, "failed")})
  {
    Result result;
    result.status = status;
    EXPECT_EQ(through_json(result).get<std::string>("status"), name);
  }
}

TEST(ResultJson, HasNullForNumbersThatAreNotFinite)
{
  Result result = sample_result();
  result.best.coefficients["lift"].value = std::nan("");
  result.best.coefficients["lift"].error = std::numeric_limits<double>::infinity();
  EXPECT_EQ(through_json(result).get<std::string>("lift.value"), "null");
  EXPECT_EQ(through_json(result).get<std::string>("lift.error"), "null");
}

TEST(ResultJson, KeepsOddTextAsText)
{
  Result result = sample_result();
  result.message = "C:\\new\t\", \"status\": \"converged\"}\r\n\x01 Göttingen 翼";
  EXPECT_EQ(through_json(result).get<std::string>("message"), result.message);
  EXPECT_EQ(through_json(result).get<std::string>("status"), "limit");
}

// Messages quote the names of files, which may be in Latin-1.
TEST(ResultJson, StaysValidWithTextThatIsNotUtf8)
{
  Result result = sample_result();
  result.message = "G\xf6ttingen \xe7\xbf";
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "ttingen",
                      through_json(result).get<std::string>("message"));
}

TEST(HistoryCsv, HasARowALevelUnderItsOwnHeadings)
{
  std::ostringstream stream;
  write_history_csv(stream, sample_result());
  const std::vector<tests::CsvRow> rows = tests::parse_csv(stream.str());
  ASSERT_EQ(rows.size(), 2u);
  EXPECT_EQ(rows[0].at("cells"), "70");
  EXPECT_EQ(std::stod(rows[1].at("lift")), 0.1 + 0.2);
  EXPECT_EQ(std::stod(rows[1].at("lift_error")), 1e-7 / 3);

  const tests::CsvRow expected = {
      {"level", "1"},         {"cells", "140"},           {"unknowns", "5000000000"},
      {"min_degree", "1"},    {"max_degree", "6"},        {"lift_uncorrected", "0.25"},
      {"lift_eta_I", "-0.5"}, {"lift_eta_II", "0.75"},    {"moment", "1"},
      {"moment_error", ""},   {"nonlinear_steps", "8"},   {"linear_iterations", "90"},
      {"seconds", "1.5"},     {"load_imbalance", "0.25"}, {"matrix_megabytes", "12"}};
  for (const auto &[column, text] : expected)
    EXPECT_EQ(rows[1].at(column), text) << column;
}
} // namespace fulmar::internal
