#include <fulmar/algebra/dense.h>
#include <fulmar/assemblers/functional.h>
#include <fulmar/assemblers/matrix.h>

namespace fulmar::internal
{
namespace
{
/**
 * A diagonal block as a sum over the points of a cell and its faces. Each point brings a test
 * column for each trial component, and a row of trial functions; m dense products then sum them.
 */
template <int dim>
class BlockBuilder
{
public:
  static constexpr unsigned int m = dim + 2;

  void begin(const unsigned int n_cell_functions, const unsigned int n_all_points)
  {
    n = n_cell_functions;
    n_points = n_all_points;
    point = 0;
    tests.resize(std::max<std::size_t>(tests.size(), m * m * n * n_points));
    trials.resize(std::max<std::size_t>(trials.size(), n * n_points));
  }

  /// Adds \f$\sum_k t_{ki} C_k \varphi_j\f$, with test functions t and trial functions phi.
  template <std::size_t n_terms>
  void add_point(const std::array<const double *, n_terms> &test_functions,
                 const std::array<StateMatrix<dim>, n_terms> &matrices,
                 const double *trial_functions)
  {
    for (unsigned int b = 0; b < m; ++b)
      for (unsigned int a = 0; a < m; ++a)
      {
        std::array<double, n_terms> factors;
        for (unsigned int k = 0; k < n_terms; ++k)
          factors[k] = matrices[k][a][b];
        double *column = &tests[((b * n_points + point) * m + a) * n];
#pragma omp simd
        for (std::size_t i = 0; i < n; ++i)
        {
          double sum = 0;
#pragma GCC unroll 4
          for (unsigned int k = 0; k < n_terms; ++k)
            sum += factors[k] * test_functions[k][i];
          column[i] = sum;
        }
      }
    std::copy_n(trial_functions, n, &trials[point * n]);
    ++point;
  }

  void finish(double *block) const
  {
    const unsigned int size = m * n;
    std::fill_n(block, size * size, 0.);
    for (unsigned int b = 0; b < m; ++b)
      dense::add_product_with_transpose({&tests[b * n_points * size], size, n_points},
                                        {trials.data(), n, n_points},
                                        {block + b * n * size, size, n});
  }

private:
  unsigned int n = 0;
  unsigned int n_points = 0;
  unsigned int point = 0;
  std::vector<double> tests;
  std::vector<double> trials;
};

template <int dim>
void assemble_couplings(const Discretization<dim> &discretization, const SpaceFace<dim> &face,
                        const Vector &w, const Linearization linearization,
                        EulerMatrix<dim> &matrix)
{
  thread_local std::array<std::vector<State<dim>>, 2> traces;
  for (unsigned int side = 0; side < 2; ++side)
    evaluate_trace(discretization.space, face, side, w, traces[side]);
  for (unsigned int q = 0; q < face.points.size(); ++q)
  {
    const auto [by_first, by_second] = discretization.problem.flux->linearize(
        traces[0][q], traces[1][q], face.points[q].normal, linearization);
    matrix.point_matrices(face.coupling, 0)[q] = scaled(face.points[q].weight, by_second);
    matrix.point_matrices(face.coupling, 1)[q] = scaled(-face.points[q].weight, by_first);
  }
}

template <int dim>
void add_volume_points(const Gas<dim> &gas, const SpaceCell<dim> &cell,
                       const std::vector<State<dim>> &w, const double mass_factor,
                       BlockBuilder<dim> &builder)
{
  std::array<const double *, dim + 1> tests;
  std::array<StateMatrix<dim>, dim + 1> matrices{};
  for (unsigned int q = 0; q < w.size(); ++q)
  {
    for (unsigned int d = 0; d < dim; ++d)
    {
      tests[d] = &cell.tables->gradients(q * dim + d, 0);
      matrices[d] = gas.flux_jacobian(w[q], -cell.points[q].metric[d]);
    }
    tests[dim] = &cell.tables->values(q, 0);
    for (unsigned int c = 0; c < dim + 2; ++c)
      matrices[dim][c][c] = mass_factor * cell.points[q].weight;
    builder.add_point(tests, matrices, tests[dim]);
  }
}
} // namespace

template <int dim>
void assemble_matrix(const Discretization<dim> &discretization, const Vector &w,
                     const Linearization linearization, EulerMatrix<dim> &matrix,
                     const std::vector<double> &mass_factors)
{
  const HpSpace<dim> &space = discretization.space;
  const double lift = boundary_lift(discretization, w);
  const GhostValues ghosts(w);

  space.loop_interior_faces(
      [&](const SpaceFace<dim> &face)
      { assemble_couplings(discretization, face, w, linearization, matrix); });

  space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        thread_local BlockBuilder<dim> builder;
        thread_local std::vector<State<dim>> states;
        unsigned int n_points = cell.points.size();
        for (const FaceSide &side : cell.faces)
          n_points += space.faces()[side.face].points.size();
        builder.begin(cell.tables->values.n_functions, n_points);

        cell.tables->values.evaluate(w.begin() + cell.offset, states);
        add_volume_points<dim>(discretization.problem.gas, cell, states,
                               mass_factors.empty() ? 0 : mass_factors[cell.index], builder);

        for (const FaceSide &side : cell.faces)
        {
          const SpaceFace<dim> &face = space.faces()[side.face];
          if (face.at_boundary())
            evaluate_trace(space, face, 0, w, states);
          for (unsigned int q = 0; q < face.points.size(); ++q)
          {
            // What a state sends into the neighbour leaves its own cell.
            const StateMatrix<dim> outflow =
                face.at_boundary()
                    ? scaled(face.points[q].weight,
                             discretization.condition(face).linearize(
                                 states[q], boundary_point(face.points[q], lift), linearization))
                    : scaled(-1, matrix.point_matrices(face.coupling, 1 - side.side)[q]);
            const double *functions = &(*face.traces[side.side])(q, 0);
            builder.template add_point<1>({{functions}}, {{outflow}}, functions);
          }
        }
        builder.finish(matrix.diagonal(cell.index));
      });

  matrix.rank_one.reset();
  if (const auto &functional = discretization.problem.lift)
    matrix.rank_one = {
        assemble_lift_sensitivity(discretization, w),
        assemble_functional_derivative(discretization, *functional, w, linearization)};
}

template void assemble_matrix<2>(const Discretization<2> &, const Vector &, Linearization,
                                 EulerMatrix<2> &, const std::vector<double> &);
} // namespace fulmar::internal
