#pragma once

#include <fulmar/algebra/shape_table.h>

#include <deal.II/lac/la_parallel_vector.h>

#include <array>
#include <memory>
#include <vector>

namespace fulmar::internal
{
using Vector = dealii::LinearAlgebra::distributed::Vector<double>;

/// Which unknowns belong to each cell, and which cells meet at faces.
struct BlockLayout
{
  /// A coupling, seen from one of its two blocks.
  struct Link
  {
    unsigned int coupling;
    unsigned int side;
    unsigned int neighbor;
  };

  struct Block
  {
    /// Of the first unknown, in a vector's local storage.
    unsigned int offset = 0;
    unsigned int size = 0;

    /// Empty for a ghost.
    std::vector<Link> links;
  };

  /// Two blocks that interact only through their values at some common points.
  struct Coupling
  {
    std::array<unsigned int, 2> blocks;
    std::array<const ShapeTable *, 2> traces;

    /// Of its points among those of all couplings.
    unsigned int first_point;

    unsigned int n_points() const { return traces[0]->n_points; }
  };

  void add_coupling(const std::array<unsigned int, 2> &pair,
                    const std::array<const ShapeTable *, 2> &traces)
  {
    for (unsigned int side = 0; side < 2; ++side)
      if (pair[side] < n_owned_blocks)
        blocks[pair[side]].links.push_back(
            {static_cast<unsigned int>(couplings.size()), side, pair[1 - side]});
    couplings.push_back({pair, traces, n_coupling_points});
    n_coupling_points += traces[0]->n_points;
  }

  std::shared_ptr<const dealii::Utilities::MPI::Partitioner> partitioner;

  /// This rank's blocks, then its ghosts.
  std::vector<Block> blocks;
  unsigned int n_owned_blocks = 0;

  std::vector<Coupling> couplings;
  unsigned int n_coupling_points = 0;
};

/// Gives a vector its ghost values while it lives, and leaves the vector as it was.
class GhostValues
{
public:
  explicit GhostValues(const Vector &vector)
      : vector(vector), had_ghosts(vector.has_ghost_elements())
  {
    if (!had_ghosts)
      vector.update_ghost_values();
  }

  ~GhostValues()
  {
    if (!had_ghosts)
      vector.zero_out_ghost_values();
  }

  GhostValues(const GhostValues &) = delete;
  GhostValues &operator=(const GhostValues &) = delete;

private:
  const Vector &vector;
  bool had_ghosts;
};
} // namespace fulmar::internal
