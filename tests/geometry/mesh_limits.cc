#include <sys/resource.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "sample_mesh_files.h"

namespace fulmar::internal::mesh_samples
{
namespace
{
/// While it lives, the process can take only 200 MB more.
class MemoryCap
{
public:
  MemoryCap()
  {
    getrlimit(RLIMIT_AS, &previous);
    rlim_t n_pages = 0;
    std::ifstream("/proc/self/statm") >> n_pages;
    const rlimit cap{std::min(previous.rlim_cur, n_pages * getpagesize() + (200 << 20)),
                     previous.rlim_max};
    EXPECT_EQ(setrlimit(RLIMIT_AS, &cap), 0);
  }

  MemoryCap(const MemoryCap &) = delete;
  MemoryCap &operator=(const MemoryCap &) = delete;
  ~MemoryCap() { setrlimit(RLIMIT_AS, &previous); }

private:
  rlimit previous{};
};
} // namespace

TEST(MeshLimits, HugeCountsTakeNoMemory)
{
  const std::string format_4 = "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n";
  const MemoryCap cap;
  EXPECT_TRUE(is_refused(with(square_su2, "NELEM= 4", "NELEM= 5000001"), "limit is 5000000."));
  EXPECT_TRUE(is_refused(with(square_su2, "NELEM= 4", "NELEM= 5000000"), "bytes follow"));
  EXPECT_TRUE(is_refused(with(square_su2, "NPOIN= 5", "NPOIN= 50000001"), "limit is 50000000."));
  EXPECT_TRUE(is_refused(with(square_msh, "Nodes\n5", "Nodes\n50000001"), "limit is 50000000."));
  EXPECT_TRUE(is_refused(format_4 + "$Nodes\n1 50000000 1 1\n", "bytes follow"));
  EXPECT_TRUE(is_refused(format_4 + "$Elements\n1 99999999999 1 1\n", "the limit is"));
}

TEST(MeshLimits, HugeFilesAreBadInput)
{
  const tests::ScratchFolder folder;
  const std::filesystem::path path = folder.path / "sparse.msh";
  std::ofstream(path) << square_msh;
  for (const auto &[n_bytes, phrase] : {std::pair(max_mesh_bytes + 1, "the limit is 2000000000"),
                                        {max_mesh_bytes, "does not fit in the memory"}})
  {
    std::filesystem::resize_file(path, n_bytes);
    try
    {
      const MemoryCap cap;
      ADD_FAILURE() << "Accepted as " << read_mesh_file(path).format;
    }
    catch (const InputError &error)
    {
      EXPECT_PRED_FORMAT2(testing::IsSubstring, phrase, error.what());
    }
  }
}

TEST(MeshLimits, BoundTheBoundary)
{
  EXPECT_TRUE(is_refused(grid_su2(100000, 1, false, [](auto i, auto j) { return Point2(i, j); }),
                         "200000 boundary edges"));
  std::vector<Point2> points;
  std::vector<std::vector<unsigned int>> islands;
  for (unsigned int i = 0; i < 3 * 1001; i += 3)
  {
    points.insert(points.end(), {Point2(i, 0), Point2(i + 1, 0), Point2(i, 1)});
    islands.push_back({i, i + 1, i + 2});
  }
  EXPECT_TRUE(is_refused(su2_text(points, islands), "1000 loops"));
}

TEST(MeshLimits, AllowOneZoneAndOnePartition)
{
  EXPECT_EQ(recovered("NZONE= 1\nIZONE= 1\n" + square_su2).mesh.triangles.size(), 4U);
  EXPECT_TRUE(is_refused("NZONE= 2\n" + square_su2, "several zones"));
  EXPECT_TRUE(
      is_refused(with(square_msh, "$Nodes", "$PartitionedEntities\n$Nodes"), "partitioned"));
}
} // namespace fulmar::internal::mesh_samples
