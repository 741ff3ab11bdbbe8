// An application that uses Gmsh itself must not notice that Fulmar has used it.

#include <fulmar/internal/versions.h>

#include <gtest/gtest.h>

#include "geometry/generation/first_mesh.h"

namespace fulmar::internal
{
class HostGmsh : public testing::Test
{
protected:
  void SetUp() override
  {
    alone = fulmars_mesh();
    gmsh::initialize(0, nullptr, false);
    gmsh::option::setNumber("General.Terminal", 0);
  }

  void TearDown() override
  {
    // Gmsh 4.8 would keep it for the next test.
    gmsh::model::mesh::removeSizeCallback();
    gmsh::option::setNumber("General.Verbosity", 0);
    gmsh::finalize();
  }

  static TriangleMesh fulmars_mesh() { return first_mesh(load_section("naca2412").section, {}, 5); }

  void expect_same_mesh_as_alone() const
  {
    const TriangleMesh inside = fulmars_mesh();
    EXPECT_EQ(inside.vertices, alone.vertices);
    EXPECT_EQ(inside.triangles, alone.triangles);
  }

  /// Adds a model of one line, without sizes.
  static void add_line_model(const std::string &name, const double length)
  {
    gmsh::model::add(name);
    const int start = gmsh::model::geo::addPoint(0, 0, 0);
    gmsh::model::geo::addLine(start, gmsh::model::geo::addPoint(length, 0, 0));
    gmsh::model::geo::synchronize();
  }

  /// Meshes the current model, and returns the coordinates of its nodes.
  static std::vector<double> mesh_line()
  {
    gmsh::model::mesh::generate(1);
    std::vector<std::size_t> nodes;
    std::vector<double> coordinates;
    std::vector<double> parameters;
    gmsh::model::mesh::getNodes(nodes, coordinates, parameters);
    return coordinates;
  }

  TriangleMesh alone;
};

TEST(UnusedGmsh, StaysUninitialised)
{
  ASSERT_FALSE(gmsh_is_initialised());
  first_mesh(load_section("naca2412").section, {}, 5);
  EXPECT_FALSE(gmsh_is_initialised());
}

TEST_F(HostGmsh, KeepsItsModels)
{
  add_line_model("fulmar", 1);
  add_line_model("mine", 2);
  add_line_model("other", 3);
  gmsh::model::setCurrent("mine");
  const std::vector<double> nodes = mesh_line();
  std::vector<std::string> before;
  gmsh::model::list(before);

  expect_same_mesh_as_alone();
  ASSERT_TRUE(gmsh_is_initialised());
  std::vector<std::string> after;
  gmsh::model::list(after);
  EXPECT_EQ(after, before);
  EXPECT_EQ(mesh_line(), nodes);
}

TEST_F(HostGmsh, KeepsItsOptions)
{
  const std::map<std::string, double> options = {
      {"General.AbortOnError", 3},  {"General.NumThreads", 2}, {"General.Verbosity", 3},
      {"Geometry.Tolerance", 1e-5}, {"Mesh.Algorithm", 1},     {"Mesh.ElementOrder", 3},
      {"Mesh.MeshSizeMax", 0.01},   {"Mesh.RecombineAll", 1},  {"Mesh.Smoothing", 7}};
  for (const auto &[name, value] : options)
    gmsh::option::setNumber(name, value);

  expect_same_mesh_as_alone();
  for (const auto &[name, value] : options)
  {
    double after = 0;
    gmsh::option::getNumber(name, after);
    EXPECT_EQ(after, value) << name;
  }
}

// Gmsh takes its default size from the box around the model that was synchronised last.
TEST_F(HostGmsh, KeepsItsDefaultSize)
{
  gmsh::option::setNumber("Mesh.MeshSizeFromPoints", 0);
  gmsh::option::setNumber("Mesh.MeshSizeFactor", 0.1);
  add_line_model("mine", 100);
  const std::vector<double> nodes = mesh_line();
  expect_same_mesh_as_alone();
  EXPECT_EQ(mesh_line(), nodes);
}

TEST_F(HostGmsh, KeepsItsSizeCallbackWhichFulmarNeverCalls)
{
  add_line_model("mine", 1);
  unsigned int n_calls = 0;
  gmsh::model::mesh::setSizeCallback(
      [&](auto...)
      {
        ++n_calls;
        return 1. / 64;
      });

  expect_same_mesh_as_alone();
  EXPECT_EQ(n_calls, 0U);
  EXPECT_NEAR(mesh_line().size() / 3., 65, 1);
}

TEST_F(HostGmsh, KeepsItsLogAndItsLastError)
{
  gmsh::logger::start();
  gmsh::option::setNumber("General.AbortOnError", 0);
  gmsh::logger::write("before", "error");
  expect_same_mesh_as_alone();
  gmsh::logger::write("after");

  std::vector<std::string> log;
  gmsh::logger::get(log);
  gmsh::logger::stop();
  EXPECT_EQ(log, (std::vector<std::string>{"Error: before", "Info: after"}));
  std::string error;
  gmsh::logger::getLastError(error);
  EXPECT_EQ(error, "before");
}
} // namespace fulmar::internal
