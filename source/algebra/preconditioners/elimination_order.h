#pragma once

#include "coarse_matrix.h"

namespace fulmar::internal
{
/**
 * This rank's blocks in the order of least discarded fill (Persson and Peraire): next comes the
 * block k of least \f$\sum_{i \ne j} (C_{ik} C_{kj})^2\f$, where
 * \f$C_{ij} = \|A_{ii}^{-1} A_{ij}\|\f$ is taken between the cells' first modes.
 *
 * A block also waits for those upstream of it. One sweep then carries entropy and vorticity along
 * the streamlines, which no coarse solve can do, and iterations hardly grow with the mesh.
 */
template <std::size_t m>
std::vector<unsigned int> elimination_order(const CoarseMatrix<m> &matrix);
} // namespace fulmar::internal
