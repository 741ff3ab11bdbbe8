#include "checkpoint.h"

#include <boost/crc.hpp>

#include <sstream>

#include "byte_stream.h"
#include "result_files.h"

namespace fulmar::internal
{
namespace
{
constexpr std::string_view magic = "FULMARCP";
constexpr std::uint64_t format_version = 1;

/// The magic, the version, the length of the contents and their checksum.
constexpr std::size_t header_size = 32;

std::uint64_t checksum(const std::string_view bytes)
{
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

/// Results are stored by name, so that a later release can add to them.
class NamedNumbers
{
public:
  template <typename Number>
  void store(const std::string &name, const Number &number)
  {
    numbers[name] = number;
  }

  void store(const std::string &name, const std::optional<double> &number)
  {
    if (number)
      numbers[name] = *number;
  }

  template <typename Number>
  void fetch(const std::string &name, Number &number) const
  {
    const auto found = numbers.find(name);
    if (found == numbers.end())
      return;
    if constexpr (std::is_integral_v<Number>)
      ByteReader::require(found->second >= 0 &&
                          found->second < double(std::numeric_limits<Number>::max()));
    number = found->second;
  }

  std::map<std::string, double> numbers;
};

/// `visit` gives the name and the member of each number to its argument.
template <typename Stream, typename Visit>
void transfer_named(Stream &stream, const Visit &visit)
{
  NamedNumbers named;
  if constexpr (std::is_same_v<Stream, ByteWriter>)
    visit([&](const char *name, const auto &number) { named.store(name, number); });
  stream(named.numbers);
  if constexpr (std::is_same_v<Stream, ByteReader>)
    visit([&](const char *name, auto &number) { named.fetch(name, number); });
}

void require_whole_mesh(const TriangleMesh &mesh)
{
  const auto require_vertices = [&](const auto &vertices)
  {
    for (const unsigned int vertex : vertices)
      ByteReader::require(vertex < mesh.vertices.size());
  };
  std::for_each(mesh.triangles.begin(), mesh.triangles.end(), require_vertices);
  for (const BoundaryEdge &edge : mesh.boundary_edges)
    require_vertices(edge.vertices);
}
} // namespace

template <typename Stream, int dim>
void transfer(Stream &stream, dealii::Point<dim> &point)
{
  for (unsigned int d = 0; d < dim; ++d)
    stream(point[d]);
}

void transfer(ByteWriter &stream, dealii::CellId &id)
{
  const auto path = id.get_child_indices();
  stream(id.get_coarse_cell_id(), std::string(path.begin(), path.end()));
}

void transfer(ByteReader &stream, dealii::CellId &id)
{
  unsigned int root = 0;
  std::string path;
  stream(root, path);
  constexpr std::size_t deepest_level = 29;
  ByteReader::require(
      path.size() <= deepest_level &&
      std::all_of(path.begin(), path.end(), [](const unsigned char child) { return child < 8; }));
  id = dealii::CellId(root, std::vector<std::uint8_t>(path.begin(), path.end()));
}

template <typename Stream>
void transfer(Stream &stream, StoredCell &cell)
{
  stream(cell.degree, cell.centre, cell.values);
}

template <typename Stream>
void transfer(Stream &stream, BoundaryEdge &edge)
{
  stream(edge.vertices, edge.piece, edge.parameters);
}

template <typename Stream>
void transfer(Stream &stream, Coefficient &coefficient)
{
  transfer_named(stream,
                 [&](const auto &number)
                 {
                   number("value", coefficient.value);
                   number("error", coefficient.error);
                   number("uncorrected", coefficient.uncorrected);
                   number("eta_I", coefficient.eta_I);
                   number("eta_II", coefficient.eta_II);
                   number("discretization", coefficient.error_parts.discretization);
                   number("geometry", coefficient.error_parts.geometry);
                   number("algebraic", coefficient.error_parts.algebraic);
                   number("far_field", coefficient.error_parts.far_field);
                 });
}

template <typename Stream>
void transfer(Stream &stream, LevelResult &level)
{
  if constexpr (std::is_same_v<Stream, ByteReader>)
    level.coefficients.clear();
  stream(level.coefficients);
  transfer_named(stream,
                 [&](const auto &number)
                 {
                   number("unknowns", level.n_unknowns);
                   number("cells", level.n_cells);
                   number("min_degree", level.min_degree);
                   number("max_degree", level.max_degree);
                   number("nonlinear_steps", level.n_nonlinear_steps);
                   number("linear_iterations", level.n_linear_iterations);
                   number("seconds", level.seconds);
                   number("load_imbalance", level.load_imbalance);
                   number("matrix_megabytes", level.matrix_megabytes);
                 });
}

template <typename Stream>
void transfer(Stream &stream, Checkpoint &checkpoint)
{
  TriangleMesh &mesh = checkpoint.triangles;
  stream(checkpoint.dimension, checkpoint.parameters, checkpoint.levels,
         checkpoint.truncation_radius, checkpoint.expected_error, checkpoint.vector_names,
         mesh.vertices, mesh.triangles, mesh.boundary_edges, checkpoint.cells);
}

std::string encode_checkpoint(const Checkpoint &checkpoint)
{
  ByteWriter contents;
  contents(checkpoint);
  ByteWriter header;
  header(format_version, contents.bytes.size(), checksum(contents.bytes));
  return std::string(magic) + header.bytes + contents.bytes;
}

Checkpoint decode_checkpoint(const std::string_view bytes)
{
  if (bytes.substr(0, magic.size()) != magic.substr(0, bytes.size()))
    throw InputError("it is not a checkpoint of Fulmar");
  if (bytes.size() < header_size)
    throw InputError("it is cut short");
  std::uint64_t version = 0;
  std::uint64_t size = 0;
  std::uint64_t stored_checksum = 0;
  ByteReader(bytes.substr(magic.size()))(version, size, stored_checksum);
  if (version != format_version)
    throw InputError("it has format " + std::to_string(version) + ", which needs a later Fulmar");

  const std::string_view contents = bytes.substr(header_size);
  if (contents.size() < size)
    throw InputError("it is cut short");
  if (contents.size() != size || checksum(contents) != stored_checksum)
    throw InputError("its checksum is wrong");

  Checkpoint checkpoint;
  ByteReader reader(contents);
  reader(checkpoint);
  ByteReader::require(reader.is_at_end() && !checkpoint.levels.empty() &&
                      !checkpoint.cells.empty());
  require_whole_mesh(checkpoint.triangles);
  return checkpoint;
}

std::string encode_result(const Result &result)
{
  std::ostringstream json;
  write_result_json(json, result);
  ByteWriter writer;
  writer(json.str(), result.levels, result.best);
  return writer.bytes;
}

Result decode_result(const std::string_view bytes)
{
  ByteReader reader(bytes);
  std::string text;
  reader(text);
  std::istringstream json(text);
  Result result = read_result_json(json).value();

  // Only the JSON has the derivatives.
  const std::map<std::string, Coefficient> coefficients = result.best.coefficients;
  reader(result.levels, result.best);
  result.best.coefficients = coefficients;
  return result;
}

StoredCells gather_cells(const StoredCells &cells, const MPI_Comm communicator)
{
  namespace mpi = dealii::Utilities::MPI;
  ByteWriter writer;
  const bool is_first = mpi::this_mpi_process(communicator) == 0;
  writer(is_first ? StoredCells() : cells);
  StoredCells all = is_first ? cells : StoredCells();
  for (const std::string &part : mpi::gather(communicator, writer.bytes))
    ByteReader{part}(all);
  return all;
}
} // namespace fulmar::internal
