#include "checkpoint.h"

#include <fulmar/algebra/shared_failure.h>

#include <zlib.h>

#include "geometry/cells/patch.h"
#include "geometry/surfaces/surface.h"
#include "parallel/directory.h"
#include "result_bytes.h"

namespace fulmar::internal
{
namespace
{
constexpr std::string_view magic = "FULMARCP";
constexpr std::uint64_t format_version = 3;

/// The magic, the version, the length of the head and its checksum.
constexpr std::size_t header_size = 32;

/// A reader takes whole blocks, so its share is even to within this many coefficients.
constexpr std::size_t values_per_block = 1 << 15;

/// Ranks write whole pages, so that two clients of a network file system never cache the same one.
constexpr std::size_t largest_page = 1 << 16;

/// The length of a block of cells, and its checksum.
using BlockEntry = std::array<std::uint64_t, 2>;

std::uint64_t checksum(const std::string_view bytes)
{
  return crc32_z(0, reinterpret_cast<const Bytef *>(bytes.data()), bytes.size());
}

void require_checksum(const std::string_view bytes, const std::uint64_t stored)
{
  if (checksum(bytes) != stored)
    throw InputError("its checksum is wrong");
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

void require_anchors(const LooseTetrahedron &cell, const Surface &surface)
{
  const std::vector<Facet> &facets = surface.facets();
  for (const Anchor &edge : cell.edges)
    ByteReader::require(
        !edge.is_set() ||
        (edge.facet < facets.size() &&
         (!edge.is_on_ridge() || (edge.side < 3 && facets[edge.facet].is_ridge[edge.side]))));
  for (const Anchor &face : cell.faces)
    ByteReader::require(!face.is_set() || (face.facet < facets.size() && !face.is_on_ridge()));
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
void transfer(Stream &stream, LooseTriangle &triangle)
{
  stream(triangle.names, triangle.vertices, triangle.pieces, triangle.parameters);
}

template <typename Stream>
void transfer(Stream &stream, Vector3 &vector)
{
  stream(vector[0], vector[1], vector[2]);
}

template <typename Stream>
void transfer(Stream &stream, Anchor &anchor)
{
  stream(anchor.facet, anchor.side);
}

template <typename Stream>
void transfer(Stream &stream, LooseTetrahedron &cell)
{
  stream(cell.names, cell.vertices, cell.edges, cell.faces);
}

template <typename Stream>
void transfer(Stream &stream, Facet &facet)
{
  stream(facet.vertices, facet.boundary_id, facet.degree, facet.controls, facet.is_ridge,
         facet.is_corner);
}

template <typename Stream>
void transfer(Stream &stream, StoredCell &cell)
{
  unsigned int kind = cell.triangle ? 1 : cell.tetrahedron ? 2 : 0;
  stream(cell.degree, cell.centre, cell.values, kind);
  ByteReader::require(kind <= 2);
  if (kind == 1)
    stream(cell.triangle ? *cell.triangle : cell.triangle.emplace());
  if (kind == 2)
    stream(cell.tetrahedron ? *cell.tetrahedron : cell.tetrahedron.emplace());
}

template <typename Stream>
void transfer(Stream &stream, BoundaryEdge &edge)
{
  stream(edge.vertices, edge.piece, edge.parameters);
}

namespace
{
/// What all formats begin with.
template <typename Stream, typename AnyCheckpoint>
void transfer_record(Stream &stream, AnyCheckpoint &checkpoint)
{
  auto &mesh = checkpoint.first_mesh;
  stream(checkpoint.dimension, checkpoint.parameters, checkpoint.levels,
         checkpoint.truncation_radius, checkpoint.expected_error, checkpoint.vector_names,
         mesh.vertices, mesh.triangles, mesh.boundary_edges);
}

/// With several ranks, zeros fill the last page.
void end_on_page(std::string &bytes, const std::size_t n_before, const MPI_Comm communicator)
{
  if (dealii::Utilities::MPI::n_mpi_processes(communicator) > 1)
    bytes.append((largest_page - (n_before + bytes.size()) % largest_page) % largest_page, '\0');
}

std::vector<BlockEntry> append_blocks(const StoredCells &cells, std::string &bytes,
                                      const MPI_Comm communicator)
{
  std::vector<BlockEntry> entries;
  for (auto cell = cells.begin(); cell != cells.end();)
  {
    auto end = cell;
    for (std::size_t n_values = 0; end != cells.end() && n_values < values_per_block; ++end)
      n_values += end->second.values.size();
    ByteWriter block;
    block(std::distance(cell, end));
    for (; cell != end; ++cell)
      block(cell->first, cell->second);
    if (end == cells.end())
      end_on_page(block.bytes, bytes.size(), communicator);
    entries.push_back({{block.bytes.size(), checksum(block.bytes)}});
    bytes += block.bytes;
  }
  return entries;
}

/// The header and the head, with both checked.
std::string read_head(const ByteSource &source)
{
  std::string bytes = source.read(0, std::min<std::uint64_t>(source.size, header_size));
  if (std::string_view(bytes).substr(0, magic.size()) != magic.substr(0, bytes.size()))
    throw InputError("it is not a checkpoint of Fulmar");
  if (bytes.size() < header_size)
    throw InputError("it is cut short");
  std::uint64_t version = 0;
  std::uint64_t size = 0;
  std::uint64_t stored_checksum = 0;
  ByteReader(std::string_view(bytes).substr(magic.size()))(version, size, stored_checksum);
  if (version == 0 || version > format_version)
    throw InputError("it has format " + std::to_string(version) + ", which needs a later Fulmar");
  if (source.size - header_size < size)
    throw InputError("it is cut short");
  bytes += source.read(header_size, size);
  require_checksum(std::string_view(bytes).substr(header_size), stored_checksum);
  return bytes;
}

/// Format 1 has all cells in its head, and the mesh of its triangles in the first mesh's place.
void read_cells_of_format_1(ByteReader &reader, Checkpoint &checkpoint, const MPI_Comm communicator)
{
  const std::vector<LooseTriangle> triangles =
      loose_triangles(std::exchange(checkpoint.first_mesh, {}));
  checkpoint.has_triangles = !triangles.empty();
  std::size_t n_cells = 0;
  reader(n_cells);
  ByteReader::require(n_cells > 0 && (triangles.empty() || triangles.size() == n_cells));
  const auto [first, end] = even_share(n_cells, communicator);
  for (std::size_t k = 0; k < n_cells; ++k)
  {
    dealii::CellId id;
    StoredCell cell;
    reader(id, cell.degree, cell.centre, cell.values);
    if (checkpoint.has_triangles)
    {
      ByteReader::require(id.get_coarse_cell_id() == k);
      cell.triangle = triangles[k];
    }
    if (k >= first && k < end)
      checkpoint.cells[id] = std::move(cell);
  }
}

/// Null if it has no facets.
std::shared_ptr<const Surface> read_surface(ByteReader &reader)
{
  std::vector<Facet> facets;
  std::uint64_t source = 0;
  reader(facets, source);
  for (const Facet &facet : facets)
  {
    ByteReader::require(facet.degree > 0 && facet.degree <= BernsteinBasis<2>::max_degree &&
                        facet.controls.size() == BernsteinBasis<2>::of_degree(facet.degree).size());
    for (const Vector3 &control : facet.controls)
      ByteReader::require(std::isfinite(control.norm()));
  }
  return facets.empty() ? nullptr : std::make_shared<Surface>(std::move(facets), source);
}

/// Each rank takes the blocks that begin in its share of the bytes. Returns where the last ends.
std::uint64_t read_blocks(ByteReader &reader, const ByteSource &source, const std::uint64_t start,
                          Checkpoint &checkpoint, const MPI_Comm communicator)
{
  std::vector<BlockEntry> blocks;
  reader(blocks);
  ByteReader::require(!blocks.empty());
  const auto [first, end] = even_share(source.size - start, communicator);
  std::uint64_t offset = 0;
  for (const auto &[size, stored_checksum] : blocks)
  {
    if (source.size - start - offset < size)
      throw InputError("it is cut short");
    if (offset >= first && offset < end)
    {
      const std::string bytes = source.read(start + offset, size);
      require_checksum(bytes, stored_checksum);
      ByteReader block(bytes);
      block(checkpoint.cells);
      ByteReader::require(block.has_only_zeros_left());
    }
    offset += size;
  }
  return start + offset;
}
} // namespace

std::string encode_checkpoint(const Checkpoint &checkpoint, const MPI_Comm communicator)
{
  std::string bytes;
  const std::vector<BlockEntry> own_blocks = append_blocks(checkpoint.cells, bytes, communicator);
  const std::vector<BlockEntry> blocks = gather_everywhere(own_blocks, communicator);
  if (dealii::Utilities::MPI::this_mpi_process(communicator) > 0)
    return bytes;

  ByteWriter head;
  transfer_record(head, checkpoint);
  head(checkpoint.has_triangles, checkpoint.roots);
  if (checkpoint.surface)
    head(checkpoint.surface->facets(), checkpoint.surface->source());
  else
    head(std::vector<Facet>(), std::uint64_t(0));
  head(blocks);
  end_on_page(head.bytes, header_size, communicator);
  ByteWriter header;
  header(format_version, head.bytes.size(), checksum(head.bytes));
  return std::string(magic) + header.bytes + head.bytes + bytes;
}

Checkpoint decode_checkpoint(const ByteSource &source, const MPI_Comm communicator)
{
  std::string head;
  with_shared_failure<InputError>(communicator,
                                  [&]
                                  {
                                    if (dealii::Utilities::MPI::this_mpi_process(communicator) == 0)
                                      head = read_head(source);
                                  });
  broadcast_bytes(head, communicator);

  Checkpoint checkpoint;
  const auto read_rest = [&]
  {
    std::array<std::uint64_t, 3> header{};
    ByteReader reader(std::string_view(head).substr(magic.size()));
    reader(header);
    transfer_record(reader, checkpoint);
    require_whole_mesh(checkpoint.first_mesh);
    std::uint64_t end = head.size();
    if (header[0] == 1)
      read_cells_of_format_1(reader, checkpoint, communicator);
    else
    {
      reader(checkpoint.has_triangles, checkpoint.roots);
      if (header[0] >= 3)
        checkpoint.surface = read_surface(reader);
      end = read_blocks(reader, source, end, checkpoint, communicator);
    }
    ByteReader::require(end == source.size && reader.has_only_zeros_left() &&
                        !checkpoint.levels.empty());
    for (const auto &[id, cell] : checkpoint.cells)
    {
      ByteReader::require(cell.triangle.has_value() == checkpoint.has_triangles &&
                          cell.tetrahedron.has_value() == bool(checkpoint.surface));
      if (cell.tetrahedron)
        require_anchors(*cell.tetrahedron, *checkpoint.surface);
    }
  };
  with_shared_failure<InputError>(communicator, read_rest);
  return checkpoint;
}

StoredCells fetch_cells(const StoredCells &share, const std::vector<dealii::CellId> &ids,
                        const MPI_Comm communicator)
{
  std::vector<dealii::CellId::binary_type> keys;
  std::vector<const StoredCells::value_type *> held;
  for (const auto &entry : share)
  {
    keys.push_back(entry.first.to_binary<3>());
    held.push_back(&entry);
  }
  StoredCells cells;
  for (const dealii::CellId &id : ids)
    if (const auto found = share.find(id); found != share.end())
      cells.insert(*found);
    else
      keys.push_back(id.to_binary<3>());

  ByRank<char> sent(dealii::Utilities::MPI::n_mpi_processes(communicator));
  for (const auto &[index, rank] : Directory(keys, communicator).other_holders())
    if (index < held.size())
    {
      ByteWriter writer;
      writer(held[index]->first, held[index]->second);
      sent[rank].insert(sent[rank].end(), writer.bytes.begin(), writer.bytes.end());
    }
  for (const std::vector<char> &bytes : exchange_lists(std::move(sent), communicator))
    for (ByteReader reader({bytes.data(), bytes.size()}); !reader.is_at_end();)
    {
      dealii::CellId id;
      reader(id);
      reader(cells[id] = {});
    }
  return cells;
}
} // namespace fulmar::internal
