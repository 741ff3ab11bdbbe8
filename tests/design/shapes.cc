#include <gtest/gtest.h>

#include "design/shape_bounds.h"
#include "geometry/sections/load_section.h"
#include "support/random_numbers.h"

namespace fulmar::internal
{
namespace
{
SectionTable table_of(const std::string &name)
{
  return tabulate(load_section(name).section);
}
} // namespace

TEST(SectionTable, HasTheAreaAndTheThicknessOfTheFormula)
{
  const SectionTable table = table_of("naca0012");
  EXPECT_NEAR(table.smooth_area(),
              1.2 * (0.2969 / 1.5 - 0.126 / 2 - 0.3516 / 3 + 0.2843 / 4 - 0.1036 / 5), 1e-9);
  double thickest = 0;
  for (unsigned int k = 0; k < 20000; ++k)
  {
    const double x = 0.29 + 1e-6 * k;
    thickest = std::max(thickest, 1.2 * (0.2969 * std::sqrt(x) -
                                         x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x)))));
  }
  EXPECT_NEAR(table.smooth_thickness(), thickest, 1e-7);
}

TEST(SectionTable, RefusesACorner)
{
  EXPECT_THROW(table_of(FULMAR_SOURCE_DIR "/prm/diamond_5.dat"), InputError);
}

TEST(ShapeBounds, HoldForAnyStepAndLeaveASectionThatCanBeRead)
{
  tests::RandomNumbers random("bounds");
  for (const char *name : {"naca0012", "naca4415", "naca23008"})
  {
    const ShapeSpace space(table_of(name), {8, false, 0.15});
    Settings::Design design;
    design.max_thickness = 0.13;
    design.max_displacement = 0.03;
    const ShapeBounds bounds(design, space);
    const double thickness = std::min(0.13, space.start().smooth_thickness());
    Eigen::VectorXd point = bounds.nearest_feasible();
    for (unsigned int step = 0; step < 5; ++step)
    {
      const Eigen::VectorXd slope =
          Eigen::VectorXd::NullaryExpr(space.size(), [&] { return random(); });
      point += QuadraticModel{slope,
                              Eigen::MatrixXd::Identity(space.size(), space.size()),
                              bounds.limits(point),
                              {},
                              0,
                              0.1}
                   .best_step()
                   .value();
      const SectionTable shape = space.shape(point);
      EXPECT_GE(shape.thickness(shape.thickest_point()), thickness - 1e-7) << name;
      EXPECT_LE(shape.thickness(shape.thickest_point()), 0.13 + 1e-7) << name;
      EXPECT_GE(shape.area(),
                space.start().smooth_area() * thickness / space.start().smooth_thickness() - 1e-7)
          << name;
      EXPECT_LE((shape.ordinates - space.start().ordinates).lpNorm<Eigen::Infinity>(), 0.03 + 1e-7)
          << name;
      EXPECT_EQ(shape.point(0), space.start().point(0));
      EXPECT_TRUE(parse_section(shape.text("Section"), name).warnings.empty()) << name;
    }
  }
}
} // namespace fulmar::internal
