#include <deal.II/base/utilities.h>

#include <boost/property_tree/xml_parser.hpp>
#include <gtest/gtest.h>

#include <cstring>

#include "io/picture_builder.h"
#include "support/forest_spaces.h"
#include "support/scratch_folder.h"

namespace fulmar::internal
{
class VtuParallel : public testing::Test
{
protected:
  using Xml = boost::property_tree::ptree;

  VtuParallel()
  {
    PictureBuilder builder(*space);
    builder.add_flow(project<2>(*space, state), FreeStream<2>());
    builder.add_vector("adjoint", tests::constant_vector(*space, {{1, 2, 3, 4}}));
    builder.add_cell_field("seven", [](const auto & /*cell*/) { return 7; });
    write_and_read(builder.picture());
  }

  void write_and_read(const Picture &picture)
  {
    MPI_Barrier(MPI_COMM_WORLD);
    write_vtu(OutputFolder(scratch.path, MPI_COMM_WORLD), "flow", picture, MPI_COMM_WORLD);
    pieces.clear();
    if (dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) == 1)
      pieces.push_back(read("flow.vtu", "UnstructuredGrid.Piece"));
    else
      for (const auto &[tag, entry] : read("flow.pvtu", "PUnstructuredGrid"))
        if (tag == "Piece")
          pieces.push_back(
              read(entry.get<std::string>("<xmlattr>.Source"), "UnstructuredGrid.Piece"));
  }

  /// With a Mach number of 0.5 at a density of 1.
  static State<2> state(const Point2 &x)
  {
    return Gas<2>().state(1 + 0.1 * x[0], Point2(0.3, 0.4), 1 / 1.4);
  }

  Xml read(const std::string &name, const std::string &element) const
  {
    constexpr int validate_closing_tags = 0x200;
    std::string text = scratch.read(name);
    boost::property_tree::detail::rapidxml::xml_document<>().parse<validate_closing_tags>(
        text.data());

    Xml tree;
    boost::property_tree::read_xml(scratch.path / name, tree);
    return tree.get_child("VTKFile." + element);
  }

  /// Decodes an array, and checks its size against the counts of its piece.
  template <typename Value>
  static std::vector<Value> array(const Xml &piece, const std::string &group,
                                  const std::string &name, const std::size_t n_tuples)
  {
    for (const auto &[tag, entry] : piece.get_child(group))
      if (tag == "DataArray" && entry.template get<std::string>("<xmlattr>.Name") == name)
      {
        std::vector<Value> values(n_tuples *
                                  entry.template get<unsigned int>("<xmlattr>.NumberOfComponents"));
        const std::vector<unsigned char> bytes = dealii::Utilities::decode_base64(entry.data());
        std::uint64_t n_bytes = values.size() * sizeof(Value);
        if (bytes.size() != sizeof n_bytes + n_bytes ||
            std::memcmp(bytes.data(), &n_bytes, sizeof n_bytes) != 0)
          throw std::runtime_error("The array " + name + " has the wrong size.");
        std::memcpy(values.data(), &bytes[sizeof n_bytes], n_bytes);
        return values;
      }
    throw std::runtime_error("There is no array " + name + ".");
  }

  /// The box is flat, so each piece of it is a square or a cube in VTK's order of corners.
  template <int dim>
  void expect_box(const std::uint8_t type)
  {
    const auto box =
        tests::forest_space(tests::mapped_forest<dim>(
                                tests::box_forest<dim>(2), [](const auto &x) { return x; }, 1),
                            tests::mixed_degrees<dim>(1, 3));
    PictureBuilder builder(*box);
    builder.add_flow(project<dim>(*box, [](const auto &x) { return Gas<dim>().state(1, x, 1); }),
                     FreeStream<dim>());
    write_and_read(builder.picture());

    constexpr unsigned int n_corners = 1 << dim;
    double volume = 0;
    for (const Xml &piece : pieces)
    {
      const auto n_points = piece.get<std::size_t>("<xmlattr>.NumberOfPoints");
      const auto n_cells = piece.get<std::size_t>("<xmlattr>.NumberOfCells");
      const auto points = array<double>(piece, "Points", "points", n_points);
      const auto corners = array<std::int32_t>(piece, "Cells", "connectivity", n_corners * n_cells);
      EXPECT_EQ(array<std::uint8_t>(piece, "Cells", "types", n_cells), std::vector(n_cells, type));
      EXPECT_EQ(array<float>(piece, "CellData", "degree", n_cells).size(), n_cells);
      const auto velocities = array<float>(piece, "PointData", "velocity", n_points);
      for (unsigned int k = 0; k < points.size(); ++k)
        ASSERT_NEAR(velocities[k] * FreeStream<dim>().mach, points[k], 1e-6);

      for (unsigned int k = 0; k < n_cells; ++k)
      {
        const auto corner = [&](const unsigned int v)
        {
          return Direction<dim>(
              dealii::ArrayView<const double>(&points.at(3 * corners[n_corners * k + v]), dim));
        };
        dealii::Tensor<2, dim> edges;
        for (int d = 0; d < dim; ++d)
          edges[d] = corner(std::array{1, 3, 4}[d]) - corner(0);
        for (unsigned int v = 0; v < n_corners; ++v)
        {
          const int right = (v + 1) / 2 % 2;
          const int back = v / 2 % 2;
          const int top = v / 4;
          ASSERT_LT(
              (corner(0) + right * edges[0] + back * edges[1] + top * edges[dim - 1] - corner(v))
                  .norm(),
              1e-13);
        }
        volume += dealii::determinant(edges);
      }
    }
    EXPECT_NEAR(volume, 1, 1e-12);
  }

  const tests::ScratchFolder scratch;
  const tests::SpacePointer space =
      tests::triangle_space(tests::ring_mesh(), tests::mixed_degrees(4, 6));
  std::vector<Xml> pieces;
};

TEST_F(VtuParallel, TilesTheCurvedDomainWithAnticlockwiseTriangles)
{
  double area = 0;
  for (const Xml &piece : pieces)
  {
    const auto n_points = piece.get<std::size_t>("<xmlattr>.NumberOfPoints");
    const auto n_cells = piece.get<std::size_t>("<xmlattr>.NumberOfCells");
    const auto points = array<double>(piece, "Points", "points", n_points);
    const auto corners = array<std::int32_t>(piece, "Cells", "connectivity", 3 * n_cells);
    const auto offsets = array<std::int32_t>(piece, "Cells", "offsets", n_cells);
    EXPECT_EQ(array<std::uint8_t>(piece, "Cells", "types", n_cells),
              std::vector<std::uint8_t>(n_cells, 5));

    const auto corner = [&](const unsigned int k)
    { return Point2(points.at(3 * corners[k]), points.at(3 * corners[k] + 1)); };
    for (unsigned int k = 0; k < n_cells; ++k)
    {
      const double part =
          cross(corner(3 * k + 1) - corner(3 * k), corner(3 * k + 2) - corner(3 * k));
      EXPECT_EQ(offsets[k], static_cast<std::int32_t>(3 * k + 3));
      EXPECT_GT(part, 0);
      area += part / 2;
    }
  }
  // Straight cells would cover only 9.
  EXPECT_NEAR(area, 3 * dealii::numbers::PI, 0.01);
}

TEST_F(VtuParallel, TilesForestsWithQuadrilateralsAndHexahedra)
{
  expect_box<2>(9);
  expect_box<3>(12);
}

TEST_F(VtuParallel, HoldsEachFieldAtItsPoints)
{
  ASSERT_EQ(pieces.size(), dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD));
  std::set<float> cells;
  for (const Xml &piece : pieces)
  {
    const auto n_points = piece.get<std::size_t>("<xmlattr>.NumberOfPoints");
    const auto points = array<double>(piece, "Points", "points", n_points);
    const auto expect_field = [&](const char *name, const unsigned int component, const auto &exact)
    {
      const auto values = array<float>(piece, "PointData", name, n_points);
      for (unsigned int k = 0; k < n_points; ++k)
        ASSERT_NEAR(values[k * (values.size() / n_points) + component],
                    exact(1 + 0.1 * points[3 * k]), 1e-4)
            << name;
    };
    expect_field("density", 0, [](const double density) { return density; });
    expect_field("mach", 0, [](const double density) { return 0.5 * std::sqrt(density); });
    expect_field("entropy_error", 0,
                 [](const double density) { return std::pow(density, -1.4) - 1; });
    expect_field("cp", 0, [](double /*density*/) { return 0; });
    expect_field("velocity", 1, [](double /*density*/) { return 0.8; });
    expect_field("adjoint", 3, [](double /*density*/) { return 4; });

    const auto n_cells = piece.get<std::size_t>("<xmlattr>.NumberOfCells");
    EXPECT_EQ(array<float>(piece, "CellData", "seven", n_cells), std::vector<float>(n_cells, 7));
    for (const float cell : array<float>(piece, "CellData", "cell", n_cells))
      cells.insert(cell);
  }
  EXPECT_EQ(cells.size(), tests::ring_mesh().triangles.size());
}
} // namespace fulmar::internal
