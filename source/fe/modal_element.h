#pragma once

#include <fulmar/internal/versions.h>

#include <deal.II/fe/fe_poly.h>

namespace fulmar::internal
{
/// A discontinuous element of any polynomials, which may mix with other degrees in a DoFHandler.
template <int dim>
class ModalElement : public dealii::FE_Poly<dim>
{
public:
  using Identities = std::vector<std::pair<unsigned int, unsigned int>>;

  ModalElement(const dealii::ScalarPolynomialsBase<dim> &polynomials,
               const ReferenceCell<dim> &cell, unsigned int degree);

  std::string get_name() const override;

  std::unique_ptr<dealii::FiniteElement<dim>> clone() const override;

  dealii::FiniteElementDomination::Domination
  compare_for_domination(const dealii::FiniteElement<dim> &other,
                         unsigned int codim) const override;

  bool hp_constraints_are_implemented() const override { return true; }

  Identities hp_vertex_dof_identities(const dealii::FiniteElement<dim> & /*other*/) const override
  {
    return {};
  }

  Identities hp_line_dof_identities(const dealii::FiniteElement<dim> & /*other*/) const override
  {
    return {};
  }

  Identities hp_quad_dof_identities(const dealii::FiniteElement<dim> & /*other*/,
                                    const unsigned int /*face*/) const override
  {
    return {};
  }
};
} // namespace fulmar::internal
