#include "exact_blocks.h"

#include "algebra/kernels/dense.h"

namespace fulmar::internal
{
namespace
{
/// The test table may have several rows for each point, each with its own matrix.
template <std::size_t m>
std::vector<double> sum_over_points(const ShapeTable &test,
                                    const std::vector<PointMatrix<m>> &matrices, const double sign,
                                    const ShapeTable &trial)
{
  AssertDimension(test.n_points % trial.n_points, 0);
  const unsigned int rows_per_point = test.n_points / trial.n_points;
  const unsigned int n_rows = m * test.n_functions;

  std::vector<double> block(n_rows * m * trial.n_functions);
  std::vector<double> weighted;
  for (unsigned int b = 0; b < m; ++b)
  {
    weighted.assign(n_rows * trial.n_points, 0);
    for (unsigned int r = 0; r < test.n_points; ++r)
    {
      double *entry = &weighted[r / rows_per_point * n_rows];
      for (unsigned int a = 0; a < m; ++a)
        for (unsigned int i = 0; i < test.n_functions; ++i)
          *entry++ += sign * matrices[r][a][b] * test(r, i);
    }
    dense::add_product_with_transpose(
        {weighted.data(), n_rows, trial.n_points},
        {trial.entries.data(), trial.n_functions, trial.n_points},
        {&block[b * trial.n_functions * n_rows], n_rows, trial.n_functions});
  }
  return block;
}
} // namespace

template <std::size_t m>
std::vector<double> exact_block(const ShapeTable &test, const PointMatrices<m> &matrices,
                                const double sign, const ShapeTable &trial)
{
  std::vector<PointMatrix<m>> copies(test.n_points);
  for (unsigned int q = 0; q < copies.size(); ++q)
    copies[q] = matrices[q];
  return sum_over_points(test, copies, sign, trial);
}

template <std::size_t m>
std::vector<double> exact_interior_block(const BlockMatrix<m> &matrix, const unsigned int index)
{
  const BlockLayout::Block &own = matrix.layout().blocks[index];
  std::vector<PointMatrix<m>> between_values;
  std::vector<PointMatrix<m>> under_gradients;
  for (unsigned int q = 0; q < own.values->n_points; ++q)
  {
    between_values.push_back(matrix.between_values(index, q));
    for (unsigned int d = 0; d < own.n_directions(); ++d)
      under_gradients.push_back(matrix.interior_matrices(index, d)[q]);
  }

  std::vector<double> block = sum_over_points(*own.values, between_values, 1, *own.values);
  const std::vector<double> fluxes =
      sum_over_points(*own.gradients, under_gradients, 1, *own.values);
  const DenseTerm &term = matrix.dense_terms[index];
  for (std::size_t k = 0; k < block.size(); ++k)
    block[k] += fluxes[k] + (term.empty() ? 0 : term.entry<double>(k));
  return block;
}

template <int dim>
void change_bases(const BasisChange<dim> &test, const BasisChange<dim> &trial,
                  std::vector<double> &block)
{
  const unsigned int n_tests = test.n_functions;
  const unsigned int n_trials = trial.n_functions;
  const unsigned int n_rows = n_equations<dim> * n_tests;
  const unsigned int n_columns = n_equations<dim> * n_trials;
  std::vector<double> half(block.size());
  for (unsigned int a = 0; a < n_equations<dim>; ++a)
    dense::multiply({test.transposed[a].data(), n_tests, n_tests},
                    {&block[a * n_tests], n_tests, n_columns, n_rows},
                    {&half[a * n_tests], n_tests, n_columns, n_rows});
  for (unsigned int b = 0; b < n_equations<dim>; ++b)
    dense::multiply({&half[b * n_trials * n_rows], n_rows, n_trials},
                    {trial.forward[b].data(), n_trials, n_trials},
                    {&block[b * n_trials * n_rows], n_rows, n_trials});
}

template std::vector<double> exact_block(const ShapeTable &, const PointMatrices<4> &, double,
                                         const ShapeTable &);
template std::vector<double> exact_interior_block(const BlockMatrix<4> &, unsigned int);
template void change_bases(const BasisChange<2> &, const BasisChange<2> &, std::vector<double> &);
template std::vector<double> exact_block(const ShapeTable &, const PointMatrices<5> &, double,
                                         const ShapeTable &);
template std::vector<double> exact_interior_block(const BlockMatrix<5> &, unsigned int);
template void change_bases(const BasisChange<3> &, const BasisChange<3> &, std::vector<double> &);
} // namespace fulmar::internal
