#include "io/checkpoint.h"

#include <fulmar/base/errors.h>

#include <boost/crc.hpp>
#include <gtest/gtest.h>

#include <random>

#include "io/result_bytes.h"
#include "support/scratch_folder.h"

namespace fulmar::internal
{
namespace
{
Checkpoint sample_checkpoint()
{
  Checkpoint checkpoint;
  checkpoint.parameters = {{"Flow/Mach", "0.5"}, {"Geometry/Airfoil", "крыло.dat"}};
  checkpoint.levels.resize(2);
  checkpoint.levels[1].n_unknowns = 5000000000;
  checkpoint.levels[1].coefficients["lift"].value = 0.1;
  checkpoint.levels[1].coefficients["lift"].error = 1e-300;
  checkpoint.vector_names = {"lift"};
  checkpoint.first_mesh = {
      {}, {{0, 0}, {1, 0}, {0, 1. / 3}}, {{{0, 1, 2}}}, {{{{0, 1}}, 3, {{0.25, 1}}}}};
  checkpoint.roots = {3, 1, 2, 0};
  checkpoint.cells[dealii::CellId(7, {3, 0, 5})] = {2, {1, 2, 3}, {-0., 1. / 7}};
  return checkpoint;
}

std::string encode_checkpoint(const Checkpoint &checkpoint)
{
  return internal::encode_checkpoint(checkpoint, MPI_COMM_SELF);
}

Checkpoint decode_checkpoint(const std::string &bytes)
{
  return internal::decode_checkpoint({bytes.size(),
                                      [&](const std::size_t offset, const std::size_t count)
                                      {
                                        EXPECT_LE(offset + count, bytes.size());
                                        return bytes.substr(offset, count);
                                      }},
                                     MPI_COMM_SELF);
}

std::uint64_t word_at(const std::string &bytes, const std::size_t place)
{
  std::uint64_t word = 0;
  ByteReader(std::string_view(bytes).substr(place))(word);
  return word;
}

/// Writes the checksum of a stretch at a place.
void put_checksum(std::string &bytes, const std::size_t first, const std::size_t end,
                  const std::size_t place)
{
  boost::crc_32_type crc;
  crc.process_bytes(&bytes[first], end - first);
  ByteWriter writer;
  writer(crc.checksum());
  bytes.replace(place, writer.bytes.size(), writer.bytes);
}

std::string decoding_fault(const std::string &bytes)
{
  try
  {
    decode_checkpoint(bytes);
  }
  catch (const InputError &error)
  {
    return error.what();
  }
  return "";
}
} // namespace

TEST(Checkpoint, ReadsBackEveryBit)
{
  const std::string bytes = encode_checkpoint(sample_checkpoint());
  const Checkpoint read = decode_checkpoint(bytes);
  EXPECT_EQ(read.parameters, sample_checkpoint().parameters);
  EXPECT_EQ(read.levels[1].n_unknowns, 5000000000u);
  EXPECT_EQ(read.levels[1].coefficients.at("lift").error, 1e-300);
  EXPECT_FALSE(read.levels[1].coefficients.at("drag").error);
  EXPECT_EQ(read.first_mesh.vertices[2][1], 1. / 3);
  EXPECT_EQ(read.cells.at(dealii::CellId(7, {3, 0, 5})).values[1], 1. / 7);
  EXPECT_EQ(encode_checkpoint(read), bytes);
}

TEST(Checkpoint, IsRefusedIfCutShortOrChangedAnywhere)
{
  const std::string bytes = encode_checkpoint(sample_checkpoint());
  for (std::size_t k = 0; k < bytes.size(); ++k)
  {
    EXPECT_EQ(decoding_fault(bytes.substr(0, k)), "it is cut short") << k;
    std::string changed = bytes;
    changed[k] = static_cast<char>(changed[k] ^ 4);
    EXPECT_NE(decoding_fault(changed), "") << k;
  }
  EXPECT_EQ(decoding_fault("subsection Flow"), "it is not a checkpoint of Fulmar");
  EXPECT_EQ(decoding_fault(bytes.substr(0, 8) + '\4' + bytes.substr(9)),
            "it has format 4, which needs a later Fulmar");
}

TEST(Checkpoint, WithARightChecksumAndWrongContentsIsReadOrRefused)
{
  const std::string bytes = encode_checkpoint(sample_checkpoint());
  constexpr std::size_t header_size = 32;
  const std::size_t end_of_head = header_size + word_at(bytes, 16);
  std::mt19937 random(8);
  unsigned int n_refused = 0;
  for (unsigned int trial = 0; trial < 5000; ++trial)
  {
    std::string changed = bytes;
    // Another length of the block would be another checksum.
    const std::size_t place = header_size + random() % (bytes.size() - header_size - 8);
    changed[place < end_of_head - 16 ? place : place + 8] = static_cast<char>(random());
    put_checksum(changed, end_of_head, bytes.size(), end_of_head - 8);
    put_checksum(changed, header_size, end_of_head, 24);
    const std::string fault = decoding_fault(changed);
    EXPECT_NE(fault, "its checksum is wrong");
    n_refused += fault.empty() ? 0 : 1;
  }
  EXPECT_GT(n_refused, 500u);
}

TEST(Checkpoint, OfFormat1IsReadOrRefusedWhateverItsContents)
{
  ByteWriter contents;
  contents(2, sample_checkpoint().parameters, sample_checkpoint().levels, 0., 0., 0);
  // Three vertices, one triangle with one boundary edge, and its cell.
  contents(3, 0., 0., 1., 0., 0., 0.5, 1, 0, 1, 2, 1, 1, 2, 3, 0.25, 1.);
  contents(1, 0, std::string(), 4, 0., 0., 0., std::vector<double>{7});
  const auto file_of = [](const std::string &head)
  {
    ByteWriter header;
    header(1, head.size(), 0);
    std::string bytes = "FULMARCP" + header.bytes + head;
    put_checksum(bytes, 32, bytes.size(), 24);
    return bytes;
  };
  const StoredCell cell =
      decode_checkpoint(file_of(contents.bytes)).cells.at(dealii::CellId(0, {}));
  EXPECT_EQ(cell.degree, 4u);
  EXPECT_EQ(cell.values, std::vector<double>{7});
  EXPECT_EQ(cell.triangle.value().vertices[2][1], 0.5);
  EXPECT_EQ(cell.triangle.value().pieces[1], 3u);

  std::mt19937 random(9);
  unsigned int n_refused = 0;
  for (unsigned int trial = 0; trial < 5000; ++trial)
  {
    std::string changed = contents.bytes;
    changed[random() % changed.size()] = static_cast<char>(random());
    n_refused += decoding_fault(file_of(changed)).empty() ? 0 : 1;
  }
  EXPECT_GT(n_refused, 500u);
}

TEST(CheckpointParallel, IsWrittenByAllRanksAndReadInShares)
{
  namespace mpi = dealii::Utilities::MPI;
  const unsigned int rank = mpi::this_mpi_process(MPI_COMM_WORLD);
  const unsigned int n_ranks = mpi::n_mpi_processes(MPI_COMM_WORLD);
  constexpr unsigned int n_cells = 600;
  Checkpoint written = sample_checkpoint();
  written.cells.clear();
  std::vector<dealii::CellId> wanted;
  for (unsigned int k = 0; k < n_cells; ++k)
  {
    // The last of several ranks writes no cells.
    if (k % std::max(n_ranks - 1, 1u) == rank)
      written.cells[dealii::CellId(k, {})] = {1, {}, std::vector<double>(1000, k / 7.)};
    if (k / 5 % n_ranks == rank)
      wanted.push_back(dealii::CellId(k, {}));
  }
  const tests::ScratchFolder scratch;
  OutputFolder(scratch.path, MPI_COMM_WORLD)
      .write_jointly("new", "old", encode_checkpoint(written, MPI_COMM_WORLD));

  const ByteSource file = open_on_all_ranks(scratch.path / "new", MPI_COMM_WORLD).value();
  EXPECT_EQ(decode_checkpoint(file, MPI_COMM_SELF).cells.size(), n_cells);
  const Checkpoint read = decode_checkpoint(file, MPI_COMM_WORLD);
  EXPECT_EQ(mpi::sum(read.cells.size(), MPI_COMM_WORLD), n_cells);
  EXPECT_LE(read.cells.size(), 1.3 * n_cells / n_ranks);
  const StoredCells fetched = fetch_cells(read.cells, wanted, MPI_COMM_WORLD);
  EXPECT_EQ(fetched.size(), wanted.size());
  for (const auto &[id, cell] : fetched)
    EXPECT_EQ(cell.values, std::vector<double>(1000, id.get_coarse_cell_id() / 7.));

  // Only the last rank reads the last block, and all must hear of its fault.
  const ByteSource damaged{file.size, [&](const std::size_t offset, const std::size_t count)
                           {
                             std::string bytes = file.read(offset, count);
                             if (offset + count == file.size)
                               bytes.back() ^= 1;
                             return bytes;
                           }};
  EXPECT_THROW(decode_checkpoint(damaged, MPI_COMM_WORLD), InputError);
}
} // namespace fulmar::internal
