#pragma once

#include <fulmar/internal/shape_table.h>

#include <deal.II/lac/la_parallel_vector.h>

#include <array>
#include <memory>
#include <vector>

namespace fulmar::internal
{
template <typename Number>
using VectorOf = dealii::LinearAlgebra::distributed::Vector<Number>;

using Vector = VectorOf<double>;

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

  /// Points on the boundary of the domain.
  struct Border
  {
    const ShapeTable *trace;

    /// Among the points of all borders.
    unsigned int first_point;
  };

  struct Block
  {
    /// Of the first unknown, in a vector's local storage.
    unsigned int offset = 0;
    unsigned int size = 0;

    // The rest is empty for a ghost.
    std::vector<Link> links;
    std::vector<Border> borders;

    /// At the points inside the cell. The gradients have a row for each point and direction.
    const ShapeTable *values = nullptr;
    const ShapeTable *gradients = nullptr;

    /// Among those of all blocks.
    std::size_t first_point = 0;
    std::size_t first_gradient = 0;

    unsigned int n_directions() const { return gradients->n_points / values->n_points; }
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

  void set_interior(const unsigned int block, const ShapeTable &values, const ShapeTable &gradients)
  {
    blocks[block].values = &values;
    blocks[block].gradients = &gradients;
    blocks[block].first_point =
        std::exchange(n_interior_points, n_interior_points + values.n_points);
    blocks[block].first_gradient = std::exchange(n_gradients, n_gradients + gradients.n_points);
  }

  void add_border(const unsigned int block, const ShapeTable &trace)
  {
    blocks[block].borders.push_back({&trace, n_border_points});
    n_border_points += trace.n_points;
  }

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
  unsigned int n_border_points = 0;
  std::size_t n_interior_points = 0;
  std::size_t n_gradients = 0;
};

/// Gives a vector its ghost values while it lives, and leaves the vector as it was.
template <typename Number>
class GhostValuesOf
{
public:
  explicit GhostValuesOf(const VectorOf<Number> &vector)
      : vector(vector), had_ghosts(vector.has_ghost_elements())
  {
    if (!had_ghosts)
      vector.update_ghost_values();
  }

  ~GhostValuesOf()
  {
    if (!had_ghosts)
      vector.zero_out_ghost_values();
  }

  GhostValuesOf(const GhostValuesOf &) = delete;
  GhostValuesOf &operator=(const GhostValuesOf &) = delete;

private:
  const VectorOf<Number> &vector;
  bool had_ghosts;
};

using GhostValues = GhostValuesOf<double>;
} // namespace fulmar::internal
