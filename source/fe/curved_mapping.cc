#include "curved_mapping.h"

#include <deal.II/fe/fe_poly.h>

#include "simplex_polynomials.h"

namespace fulmar::internal
{
namespace
{
void evaluate_vertex_and_edge_modes(const Point2 &point, std::vector<double> &values,
                                    std::vector<Vector2> &gradients)
{
  values[0] = 1 - point[0] - point[1];
  values[1] = point[0];
  values[2] = point[1];
  gradients[0] = Vector2({-1, -1});
  gradients[1] = Vector2({1, 0});
  gradients[2] = Vector2({0, 1});

  const unsigned int n_modes = values.size() / 3 - 1;
  std::vector<double> edge_values(n_modes);
  std::vector<Vector2> edge_gradients(n_modes);
  for (unsigned int edge = 0; edge < 3; ++edge)
  {
    edge_shape_functions(edge, point, edge_values, edge_gradients);
    std::copy(edge_values.begin(), edge_values.end(), values.begin() + 3 + edge * n_modes);
    std::copy(edge_gradients.begin(), edge_gradients.end(), gradients.begin() + 3 + edge * n_modes);
  }
}

class EdgeModeElement : public dealii::FE_Poly<2>
{
public:
  explicit EdgeModeElement(const unsigned int degree)
      : FE_Poly<2>(SimplexPolynomials<2>(degree, 3 * degree, evaluate_vertex_and_edge_modes),
                   dealii::FiniteElementData<2>({1, degree - 1, 0},
                                                dealii::ReferenceCells::Triangle, 1, degree, H1),
                   {false}, {dealii::ComponentMask(1, true)})
  {
    // MappingFE asks for support points, but uses them only in the function that is overridden.
    unit_support_points.resize(n_dofs_per_cell());
  }

  std::string get_name() const override
  {
    return "EdgeModeElement(" + std::to_string(degree) + ")";
  }

  std::unique_ptr<dealii::FiniteElement<2>> clone() const override
  {
    return std::make_unique<EdgeModeElement>(*this);
  }
};
} // namespace

CurvedMapping::CurvedMapping(std::shared_ptr<const std::vector<CurvedTriangle>> triangles,
                             const unsigned int degree)
    : MappingFE<2>(EdgeModeElement(degree)), triangles(std::move(triangles))
{
}

std::unique_ptr<dealii::Mapping<2>> CurvedMapping::clone() const
{
  return std::make_unique<CurvedMapping>(*this);
}

const CurvedTriangle &
CurvedMapping::triangle(const dealii::Triangulation<2>::cell_iterator &cell) const
{
  return (*triangles)[cell->index()];
}

Point2
CurvedMapping::transform_unit_to_real_cell(const dealii::Triangulation<2>::cell_iterator &cell,
                                           const Point2 &unit_point) const
{
  return triangle(cell).map(unit_point);
}

Point2
CurvedMapping::transform_real_to_unit_cell(const dealii::Triangulation<2>::cell_iterator &cell,
                                           const Point2 &point) const
{
  return triangle(cell).unit_point(point);
}

SupportPoints<2> CurvedMapping::compute_mapping_support_points(
    const dealii::Triangulation<2>::cell_iterator &cell) const
{
  const CurvedTriangle &shape = triangle(cell);
  SupportPoints<2> points(3 * get_degree());
  for (unsigned int edge = 0; edge < 3; ++edge)
  {
    Assert(cell->vertex(edge) == shape.vertices[edge], dealii::ExcInternalError());
    points[edge] = shape.vertices[edge];
    for (unsigned int k = 0; k < shape.edge_modes[edge].size(); ++k)
      points[3 + edge * (get_degree() - 1) + k] = Point2(shape.edge_modes[edge][k]);
  }
  return points;
}
} // namespace fulmar::internal
