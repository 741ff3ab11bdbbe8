#include "sample_run.h"

namespace fulmar
{
namespace
{
/// A channel over a bump in quadratic hexahedra, one wide, whose walls meet in slight kinks.
void write_bump_channel(const std::filesystem::path &path)
{
  constexpr int n_long = 12;
  constexpr int n_high = 3;
  const auto node = [](const int i, const int j, const int k)
  { return 1 + i + (2 * n_long + 1) * (j + (2 * n_high + 1) * k); };
  std::ofstream file(path);
  file << std::setprecision(15) << "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n"
       << node(2 * n_long, 2 * n_high, 2) << '\n';
  for (int k = 0; k <= 2; ++k)
    for (int j = 0; j <= 2 * n_high; ++j)
      for (int i = 0; i <= 2 * n_long; ++i)
      {
        const double x = 1.5 * (i - n_long) / n_long;
        const double floor = 0.0625 * std::exp(-10 * x * x) * (1 - k / 4.);
        file << node(i, j, k) << ' ' << x << ' ' << floor + (0.8 - floor) * j / (2 * n_high) << ' '
             << k / 4. << '\n';
      }

  // The nodes' places in Gmsh's order, as digits.
  const std::string hexahedron = "000 200 220 020 002 202 222 022 100 010 001 210 201 120 221 021 "
                                 "102 012 212 122 110 101 011 211 121 112 111";
  const std::string end_face = "000 020 022 002 010 021 012 001 011";
  unsigned int number = 0;
  const auto write_element =
      [&](const int type, const int tag, const std::string &places, const int i, const int j)
  {
    file << ++number << ' ' << type << " 2 " << tag << ' ' << tag;
    for (std::size_t at = 0; at < places.size(); at += 4)
      file << ' '
           << node(2 * i + places[at] - '0', 2 * j + places[at + 1] - '0', places[at + 2] - '0');
    file << '\n';
  };
  file << "$EndNodes\n$Elements\n" << (n_long + 2) * n_high << '\n';
  for (int j = 0; j < n_high; ++j)
  {
    write_element(10, 1, end_face, 0, j);
    write_element(10, 2, end_face, n_long, j);
    for (int i = 0; i < n_long; ++i)
      write_element(12, 3, hexahedron, i, j);
  }
  file << "$EndElements\n";
}
} // namespace

TEST(HexahedralMesh, HasNoDragWithinItsBarDespiteKinks)
{
  const tests::ScratchFolder folder;
  write_bump_channel(folder.path / "bump.msh");
  const SampleRun run({"Geometry/Mesh=" + (folder.path / "bump.msh").string(), "Flow/Mach=0.4",
                       "Flow/Alpha=0", "Boundaries/Conditions=1: inlet, 2: outlet, untagged: wall",
                       "Goal/Targets=drag", "Goal/Tolerance=3e-5"});
  EXPECT_TRUE(run.meets("drag", 0));
  EXPECT_GT(run.result.best.max_degree, 4u) << run.log;
}
} // namespace fulmar
