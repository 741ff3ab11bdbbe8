#pragma once

#include <fulmar/adaptation/space_adaptor.h>

namespace fulmar::internal
{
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
