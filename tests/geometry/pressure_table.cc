#include "geometry/readers/pressure_table.h"

#include <fulmar/base/errors.h>

#include <gtest/gtest.h>

#include "support/random_numbers.h"

namespace fulmar::internal
{
TEST(PressureTable, IsTheSameInEveryLayout)
{
  tests::RandomNumbers random("layouts");
  for (unsigned int trial = 0; trial < 200; ++trial)
  {
    const unsigned int layout = random.below(4);
    const char *separator = std::array{" ", ",", "\t", "; "}[random.below(4)];
    const bool has_heights = layout >= 2;
    std::ostringstream text;
    text << std::array{"A title\n", "cp,x\r\n", "#  x  y  Cp\n", ""}[layout];
    const bool is_lower_first = has_heights && random.below(2) == 1;
    for (const bool is_upper : {!is_lower_first, is_lower_first})
    {
      const bool runs_aft = random.below(2) == 1;
      for (unsigned int k = 0; k < 6; ++k)
      {
        const double x = (runs_aft ? k : 5 - k) / 5.;
        const double cp = x * (1 - x) * (is_upper ? -2 : 1);
        text << (layout == 1 ? cp : x) << separator;
        if (has_heights)
          text << x * (1 - x) * (is_upper ? 0.3 : 0.1) << separator;
        text << (layout == 1 ? x : cp) << '\n';
      }
    }
    const PressureTable table = parse_pressures(text.str(), "cp.txt");
    for (unsigned int side = 0; side < 2; ++side)
    {
      // A point that both sides share may go to the first alone.
      ASSERT_GE(table[side].stations.size(), 5u) << text.str();
      for (std::size_t i = 0; i < table[side].stations.size(); ++i)
      {
        const double x = table[side].stations[i];
        EXPECT_NEAR(table[side].pressures[i], x * (1 - x) * (side == 0 ? -2 : 1), 1e-6)
            << text.str();
      }
    }
  }
}

TEST(PressureTable, PassesOverLabelsAndOtherColumns)
{
  const std::string side = "a,0,1\nb,0.2,-1\nc,0.6,0\nd,1,0.2\n";
  const PressureTable table =
      parse_pressures("tap,x/c,Cp\nUpper side\n" + side + "Lower side\n" + side, "cp.csv");
  EXPECT_EQ(table[1].pressures, (std::vector<double>{1, -1, 0, 0.2}));
}

TEST(PressureTable, NamesWhatIsWrong)
{
  const std::string side = "1 0\n0.6 0\n0.3 0\n0 1\n";
  const std::map<std::string, std::string> faults = {
      {"fewer than 4", side},
      {"line 9: x turns", side + side + side},
      {"line 5: '0.1 abc'", side + "0.1 abc\n"},
      {"plain numbers", side + "0.1 (0.2)\n"},
      {"line 2: 'n/a 0'", "x cp\nn/a 0\n" + side},
      {"names no pressures", "x y\n" + side},
      {"between -100 and 3", side + "0.5 101325\n"},
      {"should have 2", side + "0.5 1 1\n"},
      {"Name two of them", "1 2 3 4\n"},
      {"then those of the lower", "x cp_upper cp_lower\n" + side},
      {"more than 100000", std::string(100001, '\n')}};
  for (const auto &[words, text] : faults)
    try
    {
      parse_pressures(text, "cp.txt");
      ADD_FAILURE() << words;
    }
    catch (const InputError &error)
    {
      EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
    }
}
} // namespace fulmar::internal
