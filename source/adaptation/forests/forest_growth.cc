#include "forest_growth.h"

#include <fulmar/internal/versions.h>

#include <cstring>

namespace fulmar::internal
{
namespace
{
constexpr unsigned int n_cargo_labels = 4;

std::vector<char> to_bytes(const Cargo &cargo)
{
  std::vector<double> numbers = {double(cargo.level), double(cargo.corner_level),
                                 double(cargo.degree), double(cargo.carried_degree)};
  numbers.insert(numbers.end(), cargo.modes.begin(), cargo.modes.end());
  std::vector<char> bytes(numbers.size() * sizeof(double));
  std::memcpy(bytes.data(), numbers.data(), bytes.size());
  return bytes;
}

Cargo cargo_from(const boost::iterator_range<std::vector<char>::const_iterator> &bytes)
{
  std::vector<double> numbers(bytes.size() / sizeof(double));
  std::memcpy(numbers.data(), &bytes.front(), bytes.size());
  return {int(numbers[0]),
          int(numbers[1]),
          unsigned(numbers[2]),
          unsigned(numbers[3]),
          {numbers.begin() + n_cargo_labels, numbers.end()}};
}

/// Moves polynomials between a cell and its children.
template <int dim>
class Inheritance
{
public:
  explicit Inheritance(const ElementFamily<dim> &family) : family(family) {}

  Cargo split(const Cargo &parent, const unsigned int child)
  {
    Cargo result = parent;
    std::fill(result.modes.begin(), result.modes.end(), 0.);
    for_each_entry(parent, child,
                   [&](const unsigned int i, const unsigned int j, const double entry)
                   { result.modes[i] += entry * parent.modes[j]; });
    return result;
  }

  Cargo merge(std::vector<Cargo> children)
  {
    Cargo result{children[0].level, children[0].level, 0, 0, {}};
    for (const Cargo &child : children)
    {
      result.degree = std::max(result.degree, child.degree);
      result.carried_degree = std::max(result.carried_degree, child.carried_degree);
    }
    // The basis is orthonormal, so the projection is the transpose of the restriction.
    for (unsigned int c = 0; c < children.size(); ++c)
    {
      carry_at_degree(family, result.carried_degree, children[c]);
      result.modes.resize(children[c].modes.size());
      for_each_entry(result, c,
                     [&](const unsigned int i, const unsigned int j, const double entry)
                     { result.modes[j] += entry * children[c].modes[i] / children.size(); });
    }
    return result;
  }

private:
  /// Visits the share of the parent's mode j in the child's mode i, for all polynomials.
  template <typename Visit>
  void for_each_entry(const Cargo &cargo, const unsigned int child, const Visit &visit)
  {
    const ShapeTable &table = restriction(cargo.carried_degree, child);
    const unsigned int n = table.n_functions;
    for (unsigned int first = 0; first < cargo.modes.size(); first += n)
      for (unsigned int i = 0; i < n; ++i)
        for (unsigned int j = i; j < n; ++j)
          visit(first + i, first + j, table(i, j));
  }

  /// It is triangular, as a mode holds only those before it on a child.
  const ShapeTable &restriction(const unsigned int degree, const unsigned int child)
  {
    const auto [entry, is_new] = restrictions.try_emplace({degree, child});
    ShapeTable &table = entry->second;
    if (is_new)
    {
      const CellTables<dim> &own = family.cell_tables(degree, 2 * degree + 1);
      std::vector<dealii::Point<dim>> points = own.quadrature.get_points();
      for (dealii::Point<dim> &point : points)
        point = dealii::GeometryInfo<dim>::child_to_cell_coordinates(point, child);
      const ShapeTable parent = family.values_at(degree, points);

      table = ShapeTable(parent.n_functions, parent.n_functions);
      for (unsigned int q = 0; q < points.size(); ++q)
        for (unsigned int i = 0; i < table.n_functions; ++i)
          for (unsigned int j = i; j < table.n_functions; ++j)
            table(i, j) += own.projector(q, i) * parent(q, j);
    }
    return table;
  }

  const ElementFamily<dim> &family;
  std::map<std::pair<unsigned int, unsigned int>, ShapeTable> restrictions;
};

/// Returns whether any rank's cells are to change.
template <int dim>
bool flag_by_cargo(const BlockMesh<dim> &roots, Forest<dim> &forest,
                   const std::vector<Cargo> &cargo, const bool may_merge)
{
  bool is_flagged = false;
  for (const auto &cell : forest.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      const Cargo &own = cargo[cell->active_cell_index()];
      const bool is_deeper = own.corner_level > own.level && corner_dimension(roots, cell) >= 0;
      const int level = std::clamp(is_deeper ? own.corner_level : own.level, 0, deepest_level<dim>);
      if (cell->level() < level)
        cell->set_refine_flag();
      else if (may_merge && cell->level() > level)
        cell->set_coarsen_flag();
      is_flagged = is_flagged || cell->refine_flag_set() || cell->coarsen_flag_set();
    }
  return dealii::Utilities::MPI::logical_or(is_flagged, communicator_of(forest));
}

template <int dim>
void execute_flags(Inheritance<dim> &inheritance, Forest<dim> &forest, std::vector<Cargo> &cargo)
{
  // Only a cell that is being merged has children when it is packed, and only a split one after.
  const unsigned int handle = forest.register_data_attach(
      [&](const auto &cell, const auto /*status*/)
      {
        if (cell->is_active())
          return to_bytes(cargo[cell->active_cell_index()]);
        std::vector<Cargo> children;
        for (const auto &child : cell->child_iterators())
          children.push_back(cargo[child->active_cell_index()]);
        return to_bytes(inheritance.merge(std::move(children)));
      },
      true);
  forest.execute_coarsening_and_refinement();

  cargo.assign(forest.n_active_cells(), {});
  forest.notify_ready_to_unpack(handle,
                                [&](const auto &cell, const auto /*status*/, const auto &bytes)
                                {
                                  const Cargo own = cargo_from(bytes);
                                  if (cell->is_active())
                                    cargo[cell->active_cell_index()] = own;
                                  for (unsigned int c = 0; c < cell->n_children(); ++c)
                                    cargo[cell->child(c)->active_cell_index()] =
                                        inheritance.split(own, c);
                                });
}
} // namespace

template <int dim>
void carry_at_degree(const ElementFamily<dim> &family, const unsigned int degree, Cargo &cargo)
{
  const unsigned int n_old = family.scalar_element(cargo.carried_degree).n_dofs_per_cell();
  const unsigned int n_new = family.scalar_element(degree).n_dofs_per_cell();
  const unsigned int n_polynomials = cargo.modes.size() / n_old;
  std::vector<double> modes(n_polynomials * n_new);
  for (unsigned int k = 0; k < n_polynomials; ++k)
    std::copy_n(&cargo.modes[k * n_old], std::min(n_old, n_new), &modes[k * n_new]);
  cargo.modes = std::move(modes);
  cargo.carried_degree = degree;
}

template <int dim>
void grow_forest(const BlockMesh<dim> &roots, const ElementFamily<dim> &family, Forest<dim> &forest,
                 std::vector<Cargo> &cargo)
{
  const boost::signals2::scoped_connection weights = forest.signals.weight.connect(
      [&](const auto &cell, const auto /*status*/)
      {
        unsigned int degree = cell->is_active() ? cargo[cell->active_cell_index()].degree : 0;
        for (unsigned int c = 0; c < cell->n_children(); ++c)
          degree = std::max(degree, cargo[cell->child(c)->active_cell_index()].degree);
        return cell_weight(family, degree);
      });

  // New degrees call for a new partition, even if no cell changes.
  Inheritance<dim> inheritance(family);
  flag_by_cargo(roots, forest, cargo, true);
  do
    execute_flags(inheritance, forest, cargo);
  while (flag_by_cargo(roots, forest, cargo, false));
}

template void carry_at_degree(const ElementFamily<2> &, unsigned int, Cargo &);
template void carry_at_degree(const ElementFamily<3> &, unsigned int, Cargo &);
template void grow_forest(const BlockMesh<2> &, const ElementFamily<2> &, Forest<2> &,
                          std::vector<Cargo> &);
template void grow_forest(const BlockMesh<3> &, const ElementFamily<3> &, Forest<3> &,
                          std::vector<Cargo> &);
} // namespace fulmar::internal
