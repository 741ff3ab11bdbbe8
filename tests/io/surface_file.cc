#include "io/surface_file.h"

#include <gtest/gtest.h>

#include "assemblers/functional.h"
#include "support/csv_table.h"
#include "support/external_flow.h"
#include "support/forest_spaces.h"
#include "support/scratch_folder.h"

namespace fulmar::internal
{
namespace
{
/// The rows for all sides of a box, in which the pressure falls along the last axis.
template <int dim>
std::vector<tests::CsvRow> box_rows()
{
  const auto space = tests::bent_box_space<dim>(tests::mixed_degrees<dim>(2, 3), 2);
  const FreeStream<dim> stream;
  EulerProblem<dim> problem;
  problem.flux = numerical_fluxes<dim>().create("roe", problem.gas);
  problem.boundaries[0] = walls<dim>().create("mirror", problem.gas, problem.flux);
  const Vector w = project<dim>(
      *space,
      [&](const auto &x) {
        return problem.gas.state(1, {}, stream.pressure() - stream.dynamic_pressure() * x[dim - 1]);
      });
  const tests::ScratchFolder scratch;
  write_surface<dim>(OutputFolder(scratch.path, MPI_COMM_WORLD), {*space, problem}, w, stream,
                     {{0}});
  return tests::parse_csv(scratch.read("surface.csv"));
}
} // namespace

TEST(ForestSurfaceParallel, GoesOnceRoundQuadrilaterals)
{
  const std::vector<tests::CsvRow> rows = box_rows<2>();
  double weight = 0;
  double turn = 0;
  const auto arm = [&](const std::size_t k)
  {
    const tests::CsvRow &row = rows[k % rows.size()];
    return Point2(std::stod(row.at("x")) - 0.5, std::stod(row.at("y")) - 0.5);
  };
  for (std::size_t k = 0; k < rows.size(); ++k)
  {
    weight += std::stod(rows[k].at("cp")) * std::stod(rows[k].at("normal_y")) *
              std::stod(rows[k].at("length"));
    const double angle = std::atan2(cross(arm(k), arm(k + 1)), arm(k) * arm(k + 1));
    EXPECT_LT(angle, 0);
    turn += angle;
  }
  EXPECT_NEAR(turn, -2 * dealii::numbers::PI, 1e-12);
  EXPECT_NEAR(weight, tests::bent_box_volume<2>, 1e-12);
}

TEST(ForestSurfaceParallel, IntegratesToTheWeightOfTheFluidInHexahedra)
{
  double weight = 0;
  for (const tests::CsvRow &row : box_rows<3>())
  {
    EXPECT_NEAR(std::stod(row.at("cp")), -std::stod(row.at("z")), 1e-11);
    weight += std::stod(row.at("cp")) * std::stod(row.at("normal_z")) * std::stod(row.at("area"));
  }
  EXPECT_NEAR(weight, tests::bent_box_volume<3>, 1e-12);
}

/// The wall is the unit circle, and the state flows through it, so that its pressure is not p(w).
class SurfaceCsvParallel : public testing::Test
{
protected:
  SurfaceCsvParallel()
  {
    const tests::ScratchFolder scratch;
    write_surface(OutputFolder(scratch.path, MPI_COMM_WORLD), {*space, problem}, w,
                  flow.free_stream(), {{wall_id}});
    rows = tests::parse_csv(scratch.read("surface.csv"));
  }

  static Point2 pair_of(const tests::CsvRow &row, const std::string &prefix)
  {
    return {std::stod(row.at(prefix + "x")), std::stod(row.at(prefix + "y"))};
  }

  static State<2> state(const Point2 &x)
  {
    return Gas<2>().state(1.1, Point2(0.3, 0.1), 0.7 - 0.1 * x[1]);
  }

  const tests::ExternalFlow flow{};
  const EulerProblem<2> problem = flow.problem();
  const tests::SpacePointer space =
      tests::triangle_space(tests::ring_mesh(), tests::mixed_degrees(4, 6));
  const Vector w = project<2>(*space, state);
  std::vector<tests::CsvRow> rows;
};

TEST_F(SurfaceCsvParallel, IntegratesToTheForces)
{
  Direction<2> force;
  double moment = 0;
  for (const tests::CsvRow &row : rows)
  {
    const Direction<2> part =
        -std::stod(row.at("cp")) * std::stod(row.at("length")) * pair_of(row, "normal_");
    force += part;
    moment -= cross(pair_of(row, "") - flow.free_stream().moment_centre, part);
  }
  const auto coefficient = [&](const char *name) {
    return evaluate_functional<2>({*space, problem}, *flow.output(name), w);
  };
  EXPECT_GT(force.norm(), 1);
  EXPECT_NEAR(force * flow.free_stream().lift_direction(), coefficient("lift"), 1e-12);
  EXPECT_NEAR(force * flow.free_stream().drag_direction(), coefficient("drag"), 1e-12);
  EXPECT_NEAR(moment, coefficient("moment"), 1e-12);
}

TEST_F(SurfaceCsvParallel, GoesOnceRoundFromTheRearOverTheTop)
{
  double last_angle = 0;
  double length = 0;
  for (const tests::CsvRow &row : rows)
  {
    const Point2 x = pair_of(row, "");
    const double angle = std::atan2(-x[1], -x[0]) + dealii::numbers::PI;
    EXPECT_GT(angle, last_angle);
    EXPECT_NEAR(x.distance(pair_of(row, "normal_")), 0, 1e-11);
    last_angle = angle;
    length += std::stod(row.at("length"));
  }
  EXPECT_NEAR(length, 2 * dealii::numbers::PI, 1e-12);
}

TEST_F(SurfaceCsvParallel, HoldsTheFlowAtEachPoint)
{
  ASSERT_FALSE(rows.empty());
  for (const tests::CsvRow &row : rows)
  {
    const State<2> exact = state(pair_of(row, ""));
    EXPECT_NEAR(std::stod(row.at("mach")), problem.gas.mach_number(exact), 1e-5);
    EXPECT_NEAR(std::stod(row.at("entropy_error")), 1.4 * problem.gas.entropy(exact) - 1, 1e-5);
  }
}
} // namespace fulmar::internal
