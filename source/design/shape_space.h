#pragma once

#include "section_table.h"

namespace fulmar::internal
{
/**
 * The sections that a design chooses from: a first one, plus Kulfan's class-shape transformation
 * (J. Aircraft 45, 2008) of its thickness and its camber. With the signed root u of the station,
 * the ordinate changes by \f[ \delta = (1 - u^2)\, u \sum_k a_k T_k(u). \f] Even k give the
 * thickness's class \f$\sqrt x (1 - x)\f$, and odd k the camber's \f$x (1 - x)\f$, so the nose
 * stays smooth. A sharp nose has the second class for both.
 *
 * The variables are orthonormal in \f$\oint \delta_s^2 + \ell^2 \delta_{ss}^2 \,ds\f$. Its first
 * term is about the square of the pressure's change, by thin airfoil theory.
 */
class ShapeSpace
{
public:
  struct Options
  {
    /// For the thickness, and as many for the camber.
    unsigned int n_modes = 0;

    /// Adds the mode 1 - u^2, which lifts the nose.
    bool has_free_nose = false;

    /// The length l at mid-chord, in chords. It falls to zero at both ends.
    double smoothing = 0;
  };

  ShapeSpace(SectionTable start, const Options &options);

  Eigen::Index size() const { return modes.cols(); }
  const SectionTable &start() const { return first; }

  SectionTable shape(const Eigen::VectorXd &variables) const;

  /// What each variable adds to the ordinate of a table's point.
  Eigen::RowVectorXd at_point(const int i) const { return modes.row(i); }

  /// The same at any signed root of a station.
  Eigen::RowVectorXd at(const double u) const { return polynomials(u) * transform; }

private:
  Eigen::RowVectorXd polynomials(double u) const;

  SectionTable first;
  Options options;
  Eigen::MatrixXd transform;
  Eigen::MatrixXd modes;
};
} // namespace fulmar::internal
