#include "exact_blocks.h"

#include "algebra/kernels/dense.h"

namespace fulmar::internal
{
template <std::size_t m>
std::vector<double> exact_block(const ShapeTable &test, const PointMatrix<m> *matrices,
                                const double sign, const ShapeTable &trial)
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

template <std::size_t m>
std::vector<double> exact_interior_block(const BlockMatrix<m> &matrix, const unsigned int index)
{
  const ShapeTable &values = *matrix.layout().blocks[index].values;
  std::vector<PointMatrix<m>> between_values;
  for (unsigned int q = 0; q < values.n_points; ++q)
    between_values.push_back(matrix.between_values(index, q));

  std::vector<double> block = exact_block(values, between_values.data(), 1, values);
  const auto add_part = [&](const std::vector<double> &part)
  { std::transform(part.begin(), part.end(), block.begin(), block.begin(), std::plus<>()); };
  add_part(exact_block(*matrix.layout().blocks[index].gradients, matrix.interior_matrices(index), 1,
                       values));
  add_part(matrix.dense_terms[index]);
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

template std::vector<double> exact_block(const ShapeTable &, const PointMatrix<4> *, double,
                                         const ShapeTable &);
template std::vector<double> exact_interior_block(const BlockMatrix<4> &, unsigned int);
template void change_bases(const BasisChange<2> &, const BasisChange<2> &, std::vector<double> &);
template std::vector<double> exact_block(const ShapeTable &, const PointMatrix<5> *, double,
                                         const ShapeTable &);
template std::vector<double> exact_interior_block(const BlockMatrix<5> &, unsigned int);
template void change_bases(const BasisChange<3> &, const BasisChange<3> &, std::vector<double> &);
} // namespace fulmar::internal
