#include "geometry/sections/body_of_revolution.h"

#include <fulmar/base/errors.h>

#include <gtest/gtest.h>

#include <iomanip>

#include "geometry/cells/mesh_quality.h"
#include "geometry/generation/half_plane_mesh.h"
#include "support/random_numbers.h"

namespace fulmar::internal
{
namespace
{
std::string body_table(const std::function<Point2(double)> &point, const unsigned int n,
                       const int n_decimals)
{
  std::ostringstream text;
  text << std::fixed << std::setprecision(n_decimals);
  for (unsigned int k = 0; k <= n; ++k)
    text << point(1. * k / n) << '\n';
  return text.str();
}

std::string body_refusal(const std::string &text)
{
  try
  {
    parse_body(text, "body.dat");
  }
  catch (const InputError &error)
  {
    return error.what();
  }
  return "It was accepted.";
}
} // namespace

TEST(BodyOfRevolution, IsTheSameConeInEveryLayout)
{
  for (const char *text : {"0 0\n4 1\n", "x,r\n0,0\n4,1\n4,0\n", "n radius x\n1 0 0\n2 1 4\n",
                           "Cone\n2\n4 1\n0 0\n", "# nose\r\n0\t0\r\n0\t0\r\n4\t1\r\n4\t0.5\r\n"})
  {
    const BodyOfRevolution body = parse_body(text, "cone.dat");
    EXPECT_EQ(body.meridian.size(), 1) << text;
    EXPECT_EQ(body.nose(), Point2(0, 0));
    EXPECT_EQ(body.tail(), Point2(4, 1));
  }
}

TEST(BodyOfRevolution, FindsTheShoulderOfATableAndKeepsARoundNoseRound)
{
  for (const unsigned int n : {20, 100, 2000})
  {
    const BodyOfRevolution body = parse_body(
        body_table([](const double t) { return Point2(2 * t, std::min(0.4 * t, 0.2)); }, n, 6),
        "a");
    ASSERT_EQ(body.meridian.size(), 2) << n;
    EXPECT_LT(body.meridian[0]->position(1).distance({1, 0.2}), 1e-12);
  }

  const BodyOfRevolution spheroid = parse_body(
      body_table([](const double t) { return Point2(-std::cos(M_PI * t), std::sin(M_PI * t) / 3); },
                 60, 7),
      "b");
  EXPECT_FALSE(spheroid.has_base());
  EXPECT_EQ(spheroid.nose()[1], 0);
  const Vector2 tangent = spheroid.meridian[0]->tangent(0);
  EXPECT_LT(std::abs(tangent[0] / tangent[1]), 1e-4);
  for (const auto &piece : spheroid.meridian)
    for (const double t : {0.013, 0.31, 0.77})
      EXPECT_NEAR(std::hypot(piece->position(t)[0], 3 * piece->position(t)[1]), 1, 1e-5);
}

TEST(BodyOfRevolution, NamesTheFaultOfATable)
{
  for (const auto &[text, words] : {std::pair("", "empty"),
                                    {"0 0\n", "fewer than two"},
                                    {"0 0\n1 0\n", "no thickness"},
                                    {"0 0\n0 1\n", "no length"},
                                    {"0 0\n1 0.1\n2 -0.1\n", "line 3: the radius is negative"},
                                    {"0 0\n1 1\n2 0\n3 1\n", "zero between"},
                                    {"0 0\n2 2\n2 1\n1 2\n3 3\n", "crosses"}})
    EXPECT_PRED_FORMAT2(testing::IsSubstring, words, body_refusal(text));
}

TEST(BodyOfRevolution, GetsAValidFirstMeshForAnyNoseAndTail)
{
  tests::RandomNumbers random("bodies");
  for (unsigned int trial = 0; trial < 25; ++trial)
  {
    const double power = random.between(0.4, 1.2);
    const double end = trial % 2 == 0 ? 1 : random.between(0.3, 0.95);
    const double flat = trial % 5 == 0 ? random.between(0.01, 0.1) : 0;
    const double length = std::pow(10, random.between(-1, 3));
    const double radius = length * std::pow(10, random.between(-1.7, 0));
    const auto point = [&](const double t)
    {
      const double x = flat + (end - flat) * (1 - std::cos(M_PI * t)) / 2;
      return Point2(length * x, radius * std::pow(std::max(4 * x * (1 - x), 0.), power));
    };
    SCOPED_TRACE(trial);
    const BodyOfRevolution body = parse_body(body_table(point, 80, 10), "body.dat");
    const TriangleMesh mesh = meridian_mesh(body, (trial % 3 == 0 ? 3 : 1e4) * body.size, 1);
    EXPECT_TRUE(curved_edges_of_poor_cells(mesh).empty());
    EXPECT_LT(mesh.triangles.size(), 2000);
    for (const Point2 &vertex : mesh.vertices)
      EXPECT_GE(vertex[1], 0);
  }
}
} // namespace fulmar::internal
