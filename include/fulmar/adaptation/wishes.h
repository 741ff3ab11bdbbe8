#pragma once

#include <fulmar/adaptation/cell_error.h>
#include <fulmar/adaptation/space_adaptor.h>

namespace fulmar::internal
{
struct WishOptions
{
  /// Equal degrees give h adaptation.
  unsigned int min_degree = 1;
  unsigned int max_degree = 9;

  /// 1 gives isotropic cells.
  double max_aspect_ratio = 1e4;

  /// The factor by which the sum of the cells' errors should fall,
  double reduction = 0.1;

  /// unless that takes more scalar unknowns than this.
  double max_unknowns = std::numeric_limits<double>::infinity();

  /// Changing degrees alone is more predictable, and suits a last step.
  bool may_keep_cells = false;
};

/**
 * The size, shape and degree of every cell that reach an error with the fewest unknowns.
 *
 * The shape minimises the AnisotropicBound. The decay of the weights' modes then tells how the
 * error would answer to size and degree, and each cell minimises error + price x unknowns, with one
 * price for the cells of all ranks.
 */
Wishes<2> choose_wishes(const std::vector<CellError> &cells, const WishOptions &options,
                        MPI_Comm communicator);
} // namespace fulmar::internal
