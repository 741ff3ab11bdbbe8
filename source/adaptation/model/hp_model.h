#pragma once

#include <fulmar/internal/cell_error.h>

#include <functional>

namespace fulmar::internal
{
/// The lift's adjoint grows like the inverse root of the distance from a sharp edge.
constexpr double corner_rate = 0.6;

/// The correction leaves most of a corner's error, so it is worth this many times its indicator.
constexpr double corner_worth = 8;

/// Higher degrees gain little at a discontinuity.
constexpr int shock_degree = 2;

/// The least q that an adaptor counts on when a degree rises, and the largest when it falls.
struct DecayBounds
{
  double rising;
  double falling;
};

/**
 * How the error of a cell of degree p answers to a size factor f and a new degree p', for cells of
 * any shape and dimension:
 * \f[ \eta'_K = \eta_K \, q^{p' - p} f^{s(p')}. \f]
 * In a smooth cell q is the decay per degree of the modes of both weights. Modes that fall like
 * \f$(p + 1)^{-r}\f$ mean the order r in the size, so \f$s(p) = \min(r, 2p + 1)\f$, which grows in
 * proportion to 2p' + 1. At a corner or a shock, q and s are constants.
 *
 * An adaptor says which changes it can make, and what they cost in unknowns.
 */
class HpModel
{
public:
  /// `n_modes(p)` is the number of a weight's leading modes that have at most the degree p.
  HpModel(const CellError &cell, const std::function<unsigned int(unsigned int)> &n_modes);

  /// s(p')
  double rate(double degree) const;

  /// \f$q^{p' - p}\f$
  double degree_gain(double degree) const;

  /**
   * The same for a cell that is not averaged with its neighbours. An error can be small by luck, so
   * a gain is taken with caution, and a loss at its worst.
   */
  double cautious_degree_gain(double degree, const DecayBounds &bounds) const;

private:
  unsigned int present_degree;
  bool is_smooth;
  bool at_kink;
  double decay;

  /// s(p)
  double present_rate;
};
} // namespace fulmar::internal
