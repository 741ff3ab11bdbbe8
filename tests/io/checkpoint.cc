#include "io/checkpoint.h"

#include <fulmar/base/errors.h>

#include <boost/crc.hpp>
#include <gtest/gtest.h>

#include <random>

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
  checkpoint.triangles = {
      {}, {{0, 0}, {1, 0}, {0, 1. / 3}}, {{{0, 1, 2}}}, {{{{0, 1}}, 3, {{0.25, 1}}}}};
  checkpoint.cells[dealii::CellId(7, {3, 0, 5})] = {2, {1, 2, 3}, {-0., 1. / 7}};
  return checkpoint;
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
  EXPECT_EQ(read.triangles.vertices[2][1], 1. / 3);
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
  EXPECT_EQ(decoding_fault(bytes.substr(0, 8) + '\2' + bytes.substr(9)),
            "it has format 2, which needs a later Fulmar");
}

TEST(Checkpoint, WithARightChecksumAndWrongContentsIsReadOrRefused)
{
  const std::string bytes = encode_checkpoint(sample_checkpoint());
  constexpr std::size_t header_size = 32;
  std::mt19937 random(8);
  unsigned int n_refused = 0;
  for (unsigned int trial = 0; trial < 5000; ++trial)
  {
    std::string changed = bytes;
    changed[header_size + random() % (bytes.size() - header_size)] = static_cast<char>(random());
    boost::crc_32_type crc;
    crc.process_bytes(&changed[header_size], changed.size() - header_size);
    for (unsigned int k = 0; k < 4; ++k)
      changed[24 + k] = static_cast<char>(crc.checksum() >> 8 * k);
    const std::string fault = decoding_fault(changed);
    EXPECT_NE(fault, "its checksum is wrong");
    n_refused += fault.empty() ? 0 : 1;
  }
  EXPECT_GT(n_refused, 500u);
}
} // namespace fulmar::internal
