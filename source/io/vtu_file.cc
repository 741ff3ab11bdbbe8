#include "vtu_file.h"

#include <deal.II/base/mpi.h>

#include <boost/beast/core/detail/base64.hpp>
#include <boost/predef/other/endian.h>

#include <cstring>

namespace fulmar::internal
{
namespace
{
void open_vtk_file(std::ostream &stream, const char *type)
{
  stream << "<?xml version=\"1.0\"?>\n<VTKFile type=\"" << type
         << R"(" version="1.0" header_type="UInt64" byte_order=")"
         << (BOOST_ENDIAN_BIG_BYTE ? "BigEndian" : "LittleEndian") << "\">\n<" << type << ">\n";
}

std::string array_attributes(const char *type, const std::string &name,
                             const unsigned int n_components)
{
  return std::string(" type=\"") + type + "\" Name=\"" + name + "\" NumberOfComponents=\"" +
         std::to_string(n_components) + '"';
}

template <typename Value>
void write_array(std::ostream &stream, const std::string &attributes,
                 const std::vector<Value> &values)
{
  const std::uint64_t n_bytes = values.size() * sizeof(Value);
  std::vector<unsigned char> bytes(sizeof n_bytes + n_bytes);
  std::memcpy(bytes.data(), &n_bytes, sizeof n_bytes);
  std::copy_n(reinterpret_cast<const unsigned char *>(values.data()), n_bytes,
              bytes.begin() + sizeof n_bytes);
  namespace base64 = boost::beast::detail::base64;
  std::string text(base64::encoded_size(bytes.size()), ' ');
  base64::encode(text.data(), bytes.data(), bytes.size());
  stream << "<DataArray" << attributes << " format=\"binary\">" << text << "</DataArray>\n";
}

auto field_groups(const Picture &picture)
{
  return std::array{std::pair("PointData", &picture.point_fields),
                    std::pair("CellData", &picture.cell_fields)};
}

std::uint8_t vtk_cell_type(const Picture &picture)
{
  constexpr std::uint8_t triangle = 5;
  constexpr std::uint8_t quadrilateral = 9;
  constexpr std::uint8_t tetrahedron = 10;
  constexpr std::uint8_t hexahedron = 12;
  if (picture.has_tetrahedra)
    return tetrahedron;
  const unsigned int n_corners = picture.n_corners;
  return n_corners == 3 ? triangle : n_corners == 4 ? quadrilateral : hexahedron;
}

void write_piece(std::ostream &stream, const Picture &picture)
{
  open_vtk_file(stream, "UnstructuredGrid");
  stream << "<Piece NumberOfPoints=\"" << picture.points.size() << "\" NumberOfCells=\""
         << picture.n_cells() << "\">\n<Points>\n";
  write_array(stream, array_attributes("Float64", "points", 3), picture.points);

  std::vector<std::int32_t> offsets(picture.n_cells());
  for (std::size_t k = 0; k < offsets.size(); ++k)
    offsets[k] = picture.n_corners * (k + 1);
  stream << "</Points>\n<Cells>\n";
  write_array(stream, array_attributes("Int32", "connectivity", 1), picture.corners);
  write_array(stream, array_attributes("Int32", "offsets", 1), offsets);
  write_array(stream, array_attributes("UInt8", "types", 1),
              std::vector<std::uint8_t>(offsets.size(), vtk_cell_type(picture)));
  stream << "</Cells>\n";

  for (const auto &[tag, fields] : field_groups(picture))
  {
    stream << '<' << tag << ">\n";
    for (const Picture::Field &field : *fields)
      write_array(stream, array_attributes("Float32", field.name, field.n_components),
                  field.values);
    stream << "</" << tag << ">\n";
  }
  stream << "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
}

std::string piece_name(const std::string &name, const unsigned int rank)
{
  return name + '.' + std::to_string(rank) + ".vtu";
}

void write_index(std::ostream &stream, const std::string &name, const Picture &picture,
                 const unsigned int n_ranks)
{
  open_vtk_file(stream, "PUnstructuredGrid");
  stream << "<PPoints><PDataArray" << array_attributes("Float64", "points", 3) << "/></PPoints>\n";
  for (const auto &[tag, fields] : field_groups(picture))
  {
    stream << "<P" << tag << ">\n";
    for (const Picture::Field &field : *fields)
      stream << "<PDataArray" << array_attributes("Float32", field.name, field.n_components)
             << "/>\n";
    stream << "</P" << tag << ">\n";
  }
  for (unsigned int rank = 0; rank < n_ranks; ++rank)
    stream << "<Piece Source=\"" << piece_name(name, rank) << "\"/>\n";
  stream << "</PUnstructuredGrid>\n</VTKFile>\n";
}
} // namespace

void write_vtu(const OutputFolder &folder, const std::string &name, const Picture &picture,
               const MPI_Comm communicator)
{
  const unsigned int n_ranks = dealii::Utilities::MPI::n_mpi_processes(communicator);
  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(communicator);
  folder.write_on_each_rank(n_ranks == 1 ? name + ".vtu" : piece_name(name, rank),
                            [&](std::ostream &stream) { write_piece(stream, picture); });
  if (n_ranks > 1)
    folder.write(name + ".pvtu",
                 [&](std::ostream &stream) { write_index(stream, name, picture, n_ranks); });
}
} // namespace fulmar::internal
