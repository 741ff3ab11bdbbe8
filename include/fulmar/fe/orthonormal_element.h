#pragma once

#include <deal.II/fe/fe_poly.h>

namespace fulmar::internal
{
/**
 * The discontinuous element of any degree on triangles, with the basis of orthonormal_values().
 * It is hierarchical: the first functions of a degree are those of the degree below.
 */
class OrthonormalElement : public dealii::FE_Poly<2>
{
public:
  using Identities = std::vector<std::pair<unsigned int, unsigned int>>;

  explicit OrthonormalElement(unsigned int degree);

  std::string get_name() const override;

  std::unique_ptr<dealii::FiniteElement<2>> clone() const override;

  dealii::FiniteElementDomination::Domination
  compare_for_domination(const dealii::FiniteElement<2> &other, unsigned int codim) const override;

  bool hp_constraints_are_implemented() const override { return true; }

  Identities hp_vertex_dof_identities(const dealii::FiniteElement<2> & /*other*/) const override
  {
    return {};
  }

  Identities hp_line_dof_identities(const dealii::FiniteElement<2> & /*other*/) const override
  {
    return {};
  }
};
} // namespace fulmar::internal
