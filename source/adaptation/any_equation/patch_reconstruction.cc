#include "patch_reconstruction.h"

#include "algebra/kernels/dense.h"
#include "fe/curved_mapping.h"
#include "fe/orthonormal_basis.h"

namespace fulmar::internal
{
std::vector<std::vector<double>> reconstruct_on_patch(const HpSpace<2> &space,
                                                      const SpaceCell<2> &cell,
                                                      const unsigned int n_fields,
                                                      const FieldOnCell &coefficients)
{
  // Each cell has the shift that brings it next to the first.
  std::vector<std::pair<const SpaceCell<2> *, Vector2>> patch = {{&cell, {}}};
  for (const FaceSide &side : cell.faces)
    if (const SpaceFace<2> &face = space.faces()[side.face]; !face.at_boundary())
      patch.emplace_back(&space.cell(face.cells[1 - side.side]), -side.sign() * face.period);

  const auto &mapping = dynamic_cast<const CurvedMapping &>(*space.mesh().mapping);
  const CurvedTriangle straight{mapping.triangle(cell.iterator).vertices, {}};
  const unsigned int n = n_triangle_modes(cell.degree + 1);

  // The normal equations. `columns` holds the weighted basis at each point.
  std::vector<double> columns;
  std::vector<std::vector<double>> moments(n_fields, std::vector<double>(n));
  std::vector<double> basis(n);
  for (const auto &[member, shift] : patch)
  {
    const CellTables<2> &tables =
        space.family().cell_tables(member->degree, 2 * std::max(cell.degree, member->degree) + 3);
    const CurvedTriangle &triangle = mapping.triangle(member->iterator);
    for (unsigned int q = 0; q < tables.quadrature.size(); ++q)
    {
      const Point2 unit_point =
          straight.unit_point(triangle.map(tables.quadrature.point(q)) + shift);
      orthonormal_values(cell.degree + 1, unit_point, basis.data());

      // The basis grows fast outside the cell. Far points would rule the fit, and ruin its matrix.
      const double growth = std::inner_product(basis.begin(), basis.end(), basis.begin(), 0.) / n;
      const double weight = tables.quadrature.weight(q) * (member == &cell ? 1 : 2 / (2 + growth));
      const double root = std::sqrt(weight);
      for (const double value : basis)
        columns.push_back(root * value);

      for (unsigned int field = 0; field < n_fields; ++field)
      {
        const double *modes = coefficients(field, *member);
        double value = 0;
        for (unsigned int i = 0; i < tables.values.n_functions; ++i)
          value += modes[i] * tables.values(q, i);
        for (unsigned int i = 0; i < n; ++i)
          moments[field][i] += weight * value * basis[i];
      }
    }
  }

  const unsigned int n_points = columns.size() / n;
  std::vector<double> inverse(n * n);
  dense::add_product_with_transpose({columns.data(), n, n_points}, {columns.data(), n, n_points},
                                    {inverse.data(), n, n});
  dense::invert({inverse.data(), n, n});
  std::vector<std::vector<double>> modes(n_fields, std::vector<double>(n));
  for (unsigned int field = 0; field < n_fields; ++field)
    dense::add_product(inverse.data(), n, false, moments[field].data(), modes[field].data());
  return modes;
}
} // namespace fulmar::internal
