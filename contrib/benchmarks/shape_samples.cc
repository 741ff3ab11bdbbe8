// What the shapes of adapted triangles leave to gain, by the sampling of Yano and Darmofal's MOESS
// (J. Comput. Phys. 231, 2012). The flow and the adjoint of two degrees more stand for the exact
// ones. The arguments are the airfoil, Mach number, angle, tolerance of the lift, and output
// folder.

#include <deal.II/base/quadrature_lib.h>

#include <cstdio>

#include "base/eigen_core.h"
#include "driver/level/level.h"
#include "driver/run/flight_point.h"
#include "fe/orthonormal_basis.h"
#include "fe/projection.h"
#include "fe/quadrature.h"
#include "remesh/metric.h"
#include "solvers/adjoint_solver.h"
#include "solvers/nonlinear_solver.h"

// It must follow base/eigen_core.h.
#include <Eigen/Cholesky>

namespace fulmar::internal
{
namespace
{
using Triangle = std::array<Point2, 3>;
using Map = dealii::Tensor<2, 2>;
using Field = std::function<Eigen::Vector4d(const Point2 &)>;

constexpr unsigned int extra_degrees = 2;

Map jacobian_of(const Triangle &triangle)
{
  return transpose(Map({{triangle[1][0] - triangle[0][0], triangle[1][1] - triangle[0][1]},
                        {triangle[2][0] - triangle[0][0], triangle[2][1] - triangle[0][1]}}));
}

Triangle mapped(const Map &map, Triangle triangle)
{
  const Point2 centre = (triangle[0] + triangle[1] + triangle[2]) / 3;
  for (Point2 &vertex : triangle)
    vertex = centre + map * (vertex - centre);
  return triangle;
}

Eigen::VectorXd modes_at(const unsigned int degree, const Point2 &point)
{
  Eigen::VectorXd values(n_triangle_modes(degree));
  orthonormal_values(degree, point, values.data());
  return values;
}

/// A cell, with the state and the adjoint in it and around it.
struct SampledCell
{
  Triangle vertices;
  std::array<unsigned int, 3> vertex_indices;
  unsigned int degree;
  std::function<Eigen::Matrix4d(const Vector2 &)> flux_jacobian;
  Field state;
  Field adjoint;

  /// The bound \f$\eta^{II}\f$ on a triangle, of what the projections to the degree leave.
  double error_on(const Triangle &triangle) const
  {
    const unsigned int top = degree + extra_degrees;
    const Map jacobian = jacobian_of(triangle);
    const Map to_gradient = transpose(invert(jacobian));
    const auto rule = exact_quadrature<2>(dealii::ReferenceCells::Triangle, 2 * top);
    const auto tail_of = [&](const Field &field)
    {
      Eigen::Matrix4Xd tail = Eigen::Matrix4Xd::Zero(4, n_triangle_modes(top));
      for (unsigned int q = 0; q < rule.size(); ++q)
        tail += rule.weight(q) * field(triangle[0] + jacobian * rule.point(q)) *
                modes_at(top, rule.point(q)).transpose();
      tail.leftCols(n_triangle_modes(degree)).setZero();
      return tail;
    };
    const Eigen::Matrix4Xd w = tail_of(state);
    const Eigen::Matrix4Xd z = tail_of(adjoint);

    Eigen::Array4d residual = Eigen::Array4d::Zero();
    std::vector<Vector2> gradients(w.cols());
    for (unsigned int q = 0; q < rule.size(); ++q)
    {
      orthonormal_gradients(top, rule.point(q), gradients.data());
      Eigen::Vector4d divergence = Eigen::Vector4d::Zero();
      for (unsigned int i = n_triangle_modes(degree); i < gradients.size(); ++i)
        divergence += flux_jacobian(to_gradient * gradients[i]) * w.col(i);
      residual += rule.weight(q) * divergence.array().square();
    }

    Eigen::Array4d jump = Eigen::Array4d::Zero();
    Eigen::Array4d weight = Eigen::Array4d::Zero();
    const Triangle unit = {{{0, 0}, {1, 0}, {0, 1}}};
    const dealii::QGauss<1> line(top + 1);
    for (unsigned int v = 0; v < 3; ++v)
      for (unsigned int q = 0; q < line.size(); ++q)
      {
        const Vector2 side = unit[(v + 1) % 3] - unit[v];
        const Vector2 normal = cross_product_2d(jacobian * side);
        const Eigen::VectorXd modes = modes_at(top, unit[v] + line.point(q)[0] * side);
        const double length = line.weight(q) * normal.norm();
        jump += length * (flux_jacobian(normal / normal.norm()) * w * modes).array().square();
        weight += length * (z * modes).array().square();
      }
    return std::abs(determinant(jacobian)) * (residual.sqrt() * z.rowwise().norm().array()).sum() +
           (jump * weight).sqrt().sum();
  }

  /// The error after a step of the shape, at the same area.
  double error_after(const Vector2 &step) const
  {
    const Map stretch = Metric::of_triangle(vertices).stretch();
    return error_on(mapped(stretch * Map(Metric{1, step}.stretch()) * invert(stretch), vertices));
  }

  /// The slopes of the error's logarithm by that of the size, and by the shape's two numbers.
  Eigen::Vector3d rates() const
  {
    const auto [a, b, c] = vertices;
    const Point2 ab = (a + b) / 2;
    const Point2 bc = (b + c) / 2;
    const Point2 ca = (c + a) / 2;
    const std::vector<std::vector<Triangle>> splits = {
        {{{a, ab, c}}, {{ab, b, c}}},
        {{{b, bc, a}}, {{bc, c, a}}},
        {{{c, ca, b}}, {{ca, a, b}}},
        {{{a, ab, ca}}, {{ab, b, bc}}, {{ca, bc, c}}, {{ab, bc, ca}}}};

    const Map to_unit = invert(Map(Metric::of_triangle(vertices).stretch()));
    const double before = error_on(vertices);
    Eigen::Matrix3d normal_matrix = Eigen::Matrix3d::Zero();
    Eigen::Vector3d moments = Eigen::Vector3d::Zero();
    for (const std::vector<Triangle> &children : splits)
    {
      Eigen::Vector3d step = Eigen::Vector3d::Zero();
      double error = 0;
      for (const Triangle &child : children)
      {
        const Metric metric = Metric::of_triangle(mapped(to_unit, child));
        step += Eigen::Vector3d(std::log(metric.size), metric.shape[0], metric.shape[1]) /
                children.size();
        error += error_on(child);
      }
      normal_matrix += step * step.transpose();
      moments += step * std::log(error / before);
    }
    return normal_matrix.llt().solve(moments);
  }
};

/// Prints the error's rate by the size, and what steps of up to 2 : 1 leave of the error.
void print_gains(const char *name, const std::vector<SampledCell> &cells)
{
  const auto downhill = [](const Vector2 &slope, const double share)
  { return -share * std::log(2) / slope.norm() * slope; };
  constexpr std::array shares = {0., 0.25, 0.5, 0.75, 1.};

  double total = 0;
  double rate = 0;
  double alone = 0;
  std::map<unsigned int, Vector2> vertex_slopes;
  for (const SampledCell &cell : cells)
  {
    const double error = cell.error_on(cell.vertices);
    const Eigen::Vector3d rates = cell.rates();
    const Vector2 slope({rates[1], rates[2]});
    total += error;
    rate += error * rates[0];
    double least = error;
    for (const double share : shares)
      least = std::min(least, cell.error_after(downhill(slope, share)));
    alone += least;
    for (const unsigned int vertex : cell.vertex_indices)
      vertex_slopes[vertex] += error * slope;
  }

  // Cells that share vertices cannot change alone, so each takes the mean of its vertices' steps.
  double together = total;
  for (const double share : shares)
  {
    double sum = 0;
    for (const SampledCell &cell : cells)
    {
      Vector2 step;
      for (const unsigned int vertex : cell.vertex_indices)
        step += downhill(vertex_slopes[vertex], share) / 3;
      sum += cell.error_after(step);
    }
    together = std::min(together, sum);
  }
  std::printf("%s %zu %g %g %g\n", name, cells.size(), rate / total, alone / total,
              together / total);
}

Field polynomial_of(const SpaceCell<2> &cell, const Triangle &vertices, const Vector &vector)
{
  return [coefficients = Eigen::MatrixX4d(
              Eigen::MatrixX4d::Map(vector.begin() + cell.offset, cell.n_unknowns / 4, 4)),
          to_unit = invert(jacobian_of(vertices)), origin = vertices[0],
          degree = cell.degree](const Point2 &x) -> Eigen::Vector4d
  { return coefficients.transpose() * modes_at(degree, Point2(to_unit * (x - origin))); };
}

/// Those that touch no corner, where the size is all that counts.
std::vector<SampledCell> smooth_cells(const Run<2> &run, Level<2> &level)
{
  const EnrichedFlow<2> flow = level.enriched_flow();
  const auto space = flow.discretization.space.enriched();
  LinearizedSystem<2> system({*space, flow.discretization.problem}, Linearization::jacobian);
  Vector w = change_degrees(flow.discretization.space, flow.state, *space);
  Vector z = change_degrees(flow.discretization.space, *flow.adjoints.at("lift"), *space);
  if (!solve_nonlinear(system, w, {}).converged)
    throw ComputationError("The flow of two degrees more was not found.");
  system.assemble(w);
  solve_adjoint(system, *run.flow_case.outputs.at("lift").functional, w, z, 1e-10);

  const std::vector<CellError> errors = level.cell_errors();
  std::vector<SampledCell> cells;
  for (const SpaceCell<2> &cell : space->cells())
    if (!errors[cell.index].at_corner)
    {
      SampledCell &sampled = cells.emplace_back();
      for (unsigned int v = 0; v < 3; ++v)
      {
        sampled.vertices[v] = cell.iterator->vertex(v);
        sampled.vertex_indices[v] = cell.iterator->vertex_index(v);
      }
      sampled.degree = cell.degree - extra_degrees;
      sampled.flux_jacobian =
          [gas = flow.discretization.problem.gas, mean = cell_mean(cell, w)](const Vector2 &normal)
      {
        const StateMatrix<2> rows = gas.flux_jacobian(mean, normal);
        return Eigen::Matrix4d(Eigen::Matrix4d::Map(rows[0].data()).transpose());
      };
      sampled.state = polynomial_of(cell, sampled.vertices, w);
      sampled.adjoint = polynomial_of(cell, sampled.vertices, z);
    }
  return cells;
}

void sample_level(const Run<2> &run, Level<2> &level, LevelResult & /*best*/)
{
  std::vector<SampledCell> cells = smooth_cells(run, level);
  print_gains("flow", cells);

  // Fields that vary in one direction show what the sampling finds where stretching does gain.
  for (SampledCell &cell : cells)
    cell.state = cell.adjoint = [height = cell.vertices[0][1],
                                 size = Metric::of_triangle(cell.vertices).size,
                                 power = cell.degree + 1](const Point2 &x) -> Eigen::Vector4d {
      return Eigen::Vector4d::Constant(std::pow((x[1] - height) / size, power) / std::sqrt(size));
    };
  print_gains("layers", cells);
}
} // namespace
} // namespace fulmar::internal

int main(int argc, char **argv)
try
{
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  if (argc != 6)
    throw fulmar::InputError("Give an airfoil, a Mach number, an angle, a tolerance and a folder.");
  fulmar::Settings settings;
  settings.geometry.airfoil = argv[1];
  settings.flow.mach = std::stod(argv[2]);
  settings.flow.alpha = std::stod(argv[3]);
  settings.goal.tolerance = std::stod(argv[4]);
  settings.output.folder = argv[5];
  const fulmar::Signals signals;
  fulmar::internal::Session session(settings, MPI_COMM_SELF, std::cerr, signals);
  fulmar::internal::solve_flight_point(settings, session, {}, fulmar::internal::sample_level);
}
catch (const std::exception &error)
{
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
