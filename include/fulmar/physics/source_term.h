#pragma once

#include <fulmar/physics/free_stream.h>

namespace fulmar
{
/**
 * The right-hand side of \f$\nabla \cdot f(w) = s(w, x)\f$: the mass, momentum and energy that a
 * unit of volume gains in a unit of time. make_source_term() makes one from a formula.
 */
template <int dim>
class SourceTerm
{
public:
  virtual ~SourceTerm() = default;

  virtual State<dim> value(const State<dim> &w, const dealii::Point<dim> &position) const = 0;

  /// \f$\partial s_i / \partial w_j\f$ in row i and column j.
  virtual StateMatrix<dim> linearize(const State<dim> &w,
                                     const dealii::Point<dim> &position) const = 0;
};

/// What a source term is made from.
template <int dim>
struct SourceContext
{
  FreeStream<dim> free_stream;
};
} // namespace fulmar
