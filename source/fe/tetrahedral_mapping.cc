#include "tetrahedral_mapping.h"

#include <deal.II/fe/fe_poly.h>

#include "simplex_polynomials.h"

namespace fulmar::internal
{
namespace
{
/// The functions 1, xi, eta and zeta, and then the BernsteinBasis.
SimplexPolynomials<3> linear_and_bend_functions(const unsigned int degree)
{
  const BernsteinBasis<3> &basis = BernsteinBasis<3>::of_degree(degree);
  const auto evaluate =
      [&basis](const Point3 &point, std::vector<double> &values, std::vector<Vector3> &gradients)
  {
    std::fill(gradients.begin(), gradients.end(), Vector3());
    values[0] = 1;
    basis.values(point, &values[4]);
    std::vector<double> lower(basis.raised.size());
    BernsteinBasis<3>::of_degree(basis.degree - 1).values(point, lower.data());
    for (unsigned int d = 0; d < 3; ++d)
    {
      values[1 + d] = point[d];
      gradients[1 + d][d] = 1;
      for (unsigned int k = 0; k < lower.size(); ++k)
      {
        gradients[4 + basis.raised[k][d + 1]][d] += basis.degree * lower[k];
        gradients[4 + basis.raised[k][0]][d] -= basis.degree * lower[k];
      }
    }
  };
  return {degree, 4 + basis.size(), evaluate};
}

class BendElement : public dealii::FE_Poly<3>
{
public:
  explicit BendElement(const SimplexPolynomials<3> &polynomials)
      : FE_Poly<3>(polynomials,
                   dealii::FiniteElementData<3>({0, 0, 0, polynomials.n()},
                                                dealii::ReferenceCells::Tetrahedron, 1,
                                                polynomials.degree(), L2),
                   {false}, {dealii::ComponentMask(1, true)})
  {
    // MappingFE asks for support points, but uses them only in the function that is overridden.
    unit_support_points.resize(n_dofs_per_cell());
  }

  std::string get_name() const override { return "BendElement(" + std::to_string(degree) + ")"; }

  std::unique_ptr<dealii::FiniteElement<3>> clone() const override
  {
    return std::make_unique<BendElement>(*this);
  }
};
} // namespace

TetrahedralMapping::TetrahedralMapping(std::shared_ptr<const std::vector<CurvedTetrahedron>> shapes,
                                       const unsigned int degree)
    : MappingFE<3>(BendElement(linear_and_bend_functions(degree))), shapes(std::move(shapes))
{
}

std::unique_ptr<dealii::Mapping<3>> TetrahedralMapping::clone() const
{
  return std::make_unique<TetrahedralMapping>(*this);
}

Point3 TetrahedralMapping::transform_unit_to_real_cell(const Cell &cell,
                                                       const Point3 &unit_point) const
{
  return (*shapes)[cell->index()].map(unit_point);
}

Point3 TetrahedralMapping::transform_real_to_unit_cell(const Cell &cell, const Point3 &point) const
{
  return (*shapes)[cell->index()].unit_point(point);
}

SupportPoints<3> TetrahedralMapping::compute_mapping_support_points(const Cell &cell) const
{
  const CurvedTetrahedron &shape = (*shapes)[cell->index()];
  SupportPoints<3> points(4 + BernsteinBasis<3>::of_degree(get_degree()).size());
  for (unsigned int v = 0; v < 4; ++v)
  {
    Assert(cell->vertex(v) == shape.vertices[v], dealii::ExcInternalError());
    points[v] = v == 0 ? shape.vertices[0] : Point3(shape.vertices[v] - shape.vertices[0]);
  }
  for (unsigned int k = 0; k < shape.bends.size(); ++k)
    points[4 + k] = Point3(shape.bends[k]);
  return points;
}
} // namespace fulmar::internal
