#include "forest_wishes.h"

#include "forest_menu.h"

namespace fulmar::internal
{
namespace
{
/// The sums over the offers that all ranks' cells pick.
struct Bill
{
  double error = 0;
  double unknowns = 0;
};

template <int dim>
Bill bill_at(const std::vector<Menu<dim>> &menus, const double price, const MPI_Comm communicator)
{
  Vector2 sums;
  for (const Menu<dim> &menu : menus)
  {
    const Offer &offer = menu.pick(price);
    sums += Vector2({offer.error, offer.unknowns});
  }
  sums = dealii::Utilities::MPI::sum(sums, communicator);
  return {sums[0], sums[1]};
}

/// The highest price that meets the reduction, or else the lowest that keeps to the unknowns.
template <int dim>
double settle_price(const std::vector<Menu<dim>> &menus, const WishOptions &options,
                    const MPI_Comm communicator)
{
  double error = 0;
  for (const Menu<dim> &menu : menus)
    error += menu.present_error();
  error = std::max(dealii::Utilities::MPI::sum(error, communicator), 1e-100);
  double cheap = 1e-12 * error;
  double dear = 10 * error;

  // Close to the least error of one step, work would go to cells that need none.
  const double goal =
      std::max(options.reduction * error, 1.2 * bill_at(menus, cheap, communicator).error);
  for (unsigned int halving = 0; halving < 12; ++halving)
  {
    const double price = std::sqrt(cheap * dear);
    const Bill bill = bill_at(menus, price, communicator);
    (bill.error <= goal || bill.unknowns > options.max_unknowns ? cheap : dear) = price;
  }
  // Offers come in steps, so only the lower price is sure to meet the goal.
  return bill_at(menus, cheap, communicator).unknowns <= options.max_unknowns ? cheap : dear;
}

/// A cell's shape must keep some digits beside its position.
template <int dim>
int splits_left(const SpaceCell<dim> &cell)
{
  const double least_size = 1e-11 * cell.iterator->center().norm();
  return static_cast<int>(
      std::clamp<double>(std::log2(cell.iterator->minimum_vertex_distance() / least_size), 0,
                         deepest_level<dim> - cell.iterator->level()));
}

/// The indices of the cells of each parent whose children are all active. p4est keeps them
/// together.
template <int dim>
std::vector<std::vector<unsigned int>> whole_families(const HpSpace<dim> &space)
{
  std::map<std::pair<int, int>, std::vector<unsigned int>> by_parent;
  for (const SpaceCell<dim> &cell : space.cells())
    if (cell.iterator->level() > 0)
      by_parent[{cell.iterator->level(), cell.iterator->parent_index()}].push_back(cell.index);

  std::vector<std::vector<unsigned int>> families;
  for (auto &entry : by_parent)
    if (entry.second.size() == dealii::GeometryInfo<dim>::max_children_per_cell)
      families.push_back(std::move(entry.second));
  return families;
}

/// Each cell keeps its own degree in the offer, for the case that a finer neighbour bars the merge.
template <int dim>
void merge_if_cheaper(const std::vector<unsigned int> &family, const std::vector<Menu<dim>> &menus,
                      const double price, std::vector<Offer> &offers)
{
  unsigned int degree = 0;
  for (const unsigned int k : family)
    degree = std::max(degree, offers[k].degree);
  double saving = 0;
  for (const unsigned int k : family)
    saving += offers[k].cost(price) - menus[k].merged(degree).cost(price);
  if (saving > 0)
    for (const unsigned int k : family)
    {
      const unsigned int own_degree = offers[k].degree;
      offers[k] = menus[k].merged(degree);
      offers[k].degree = own_degree;
    }
}
} // namespace

template <int dim>
Wishes<dim> choose_forest_wishes(const BlockMesh<dim> &roots, const HpSpace<dim> &space,
                                 const std::vector<CellError> &errors, const WishOptions &options)
{
  std::vector<Menu<dim>> menus;
  menus.reserve(errors.size());
  for (const SpaceCell<dim> &cell : space.cells())
  {
    const Site site{splits_left(cell), corner_dimension(roots, cell.iterator),
                    cell.iterator->at_boundary() && space.mesh().mapping_degree(cell.iterator) > 1};
    menus.emplace_back(errors[cell.index], site, space.family(), options);
  }
  const double price = settle_price(menus, options, space.communicator());

  std::vector<Offer> offers;
  offers.reserve(menus.size());
  for (const Menu<dim> &menu : menus)
    offers.push_back(menu.pick(price));
  for (const std::vector<unsigned int> &family : whole_families(space))
    merge_if_cheaper(family, menus, price, offers);

  Wishes<dim> wishes;
  bool changes_cells = false;
  for (const Offer &offer : offers)
  {
    wishes.cells.push_back({std::exp2(-offer.n_splits) * dealii::unit_symmetric_tensor<dim>(),
                            static_cast<double>(offer.degree), std::exp2(-offer.n_corner_splits)});
    wishes.n_unknowns += offer.unknowns;
    changes_cells = changes_cells || offer.n_splits != 0 || offer.n_corner_splits != 0;
  }
  wishes.n_unknowns = dealii::Utilities::MPI::sum(wishes.n_unknowns, space.communicator());
  wishes.keeps_cells = !dealii::Utilities::MPI::logical_or(changes_cells, space.communicator());
  return wishes;
}

template Wishes<2> choose_forest_wishes(const BlockMesh<2> &, const HpSpace<2> &,
                                        const std::vector<CellError> &, const WishOptions &);
template Wishes<3> choose_forest_wishes(const BlockMesh<3> &, const HpSpace<3> &,
                                        const std::vector<CellError> &, const WishOptions &);
} // namespace fulmar::internal
