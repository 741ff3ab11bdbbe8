#pragma once

#include <fulmar/internal/shape_table.h>

#include "dense.h"

// The dense products with which one block is eliminated from its neighbour, through their face.

namespace fulmar::internal
{
/// A trace table in single precision: functions by points, and points by functions.
struct FloatTrace
{
  void assign(const ShapeTable &trace)
  {
    n = trace.n_functions;
    n_points = trace.n_points;
    entries.assign(trace.entries.begin(), trace.entries.end());
    transposed_entries.resize(entries.size());
    for (unsigned int q = 0; q < n_points; ++q)
      for (unsigned int i = 0; i < n; ++i)
        transposed_entries[i * n_points + q] = entries[q * n + i];
  }

  dense::View<const float> by_points() const { return {entries.data(), n, n_points}; }
  dense::View<const float> by_functions() const { return {transposed_entries.data(), n_points, n}; }

  unsigned int n = 0;
  unsigned int n_points = 0;
  std::vector<float> entries;
  std::vector<float> transposed_entries;
};

/// result += L X R for each pair of components, where X has m x m such parts.
template <std::size_t m>
void add_between(const dense::View<const float> &left, const float *x,
                 const dense::View<const float> &right, float *result)
{
  const unsigned int n_rows = m * left.n_columns;
  thread_local std::vector<float> half;
  half.resize(n_rows * m * right.n_columns);
  for (unsigned int b = 0; b < m; ++b)
    dense::multiply<float>({x + b * right.n_rows * n_rows, n_rows, right.n_rows}, right,
                           {&half[b * right.n_columns * n_rows], n_rows, right.n_columns});

  // Each component of each column is a column of its own here.
  const unsigned int n_columns = m * m * right.n_columns;
  dense::add_product<float>(left, {half.data(), left.n_columns, n_columns},
                            {result, left.n_rows, n_columns});
}

/// The point matrices of a face as one matrix, between its points' components.
template <std::size_t m>
void write_face_matrix(const PointMatrix<m> *matrices, const unsigned int n_points,
                       const float sign, std::vector<float> &result)
{
  const unsigned int rank = m * n_points;
  result.assign(rank * rank, 0);
  for (unsigned int q = 0; q < n_points; ++q)
    for (unsigned int a = 0; a < m; ++a)
      for (unsigned int b = 0; b < m; ++b)
        result[(b * n_points + q) * rank + a * n_points + q] = sign * matrices[q][a][b];
}

/// core = -L core R, for the point matrices of a face. With many points their zeros are skipped.
template <std::size_t m>
void multiply_by_faces(const PointMatrix<m> *left, std::vector<float> &core,
                       const PointMatrix<m> *right, const unsigned int n_points)
{
  const unsigned int rank = m * n_points;
  thread_local std::array<std::vector<float>, 2> buffers;
  std::vector<float> &face = buffers[0];
  std::vector<float> &half = buffers[1];
  half.resize(rank * rank);
  if (constexpr unsigned int few_points = 14; n_points <= few_points)
  {
    write_face_matrix(left, n_points, -1, face);
    dense::multiply<float>({face.data(), rank, rank}, {core.data(), rank, rank},
                           {half.data(), rank, rank});
    write_face_matrix(right, n_points, 1, face);
    dense::multiply<float>({half.data(), rank, rank}, {face.data(), rank, rank},
                           {core.data(), rank, rank});
    return;
  }

  face.resize(m * rank);
  for (unsigned int q = 0; q < n_points; ++q)
    for (unsigned int k = 0; k < m * m; ++k)
      face[k * n_points + q] = -left[q][k / m][k % m];
  for (std::size_t first = 0; first < core.size(); first += rank)
    for (std::size_t a = 0; a < m; ++a)
#pragma omp simd
      for (std::size_t q = 0; q < n_points; ++q)
      {
        float sum = 0;
#pragma GCC unroll 8
        for (std::size_t b = 0; b < m; ++b)
          sum += face[(a * m + b) * n_points + q] * core[first + b * n_points + q];
        half[first + a * n_points + q] = sum;
      }

  for (unsigned int q = 0; q < n_points; ++q)
  {
    for (unsigned int k = 0; k < m * m; ++k)
      face[k] = right[q][k % m][k / m];
    dense::multiply<float>({&half[q * rank], rank, m, n_points * rank}, {face.data(), m, m},
                           {&core[q * rank], rank, m, n_points * rank});
  }
}
} // namespace fulmar::internal
