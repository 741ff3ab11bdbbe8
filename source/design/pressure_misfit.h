#pragma once

#include <fulmar/physics/outputs.h>

#include "geometry/readers/pressure_table.h"
#include "section_table.h"

namespace fulmar::internal
{
/// The name under which a design registers the mean square, and reports its root.
constexpr const char *misfit_name = "pressure_misfit";

/**
 * The section, drawn out to any station of a table that lies just ahead of its nose, as those of a
 * cambered NACA section do. Throws InputError if the table does not lie along it.
 */
SectionTable reaching(const PressureTable &table, SectionTable section,
                      const std::string &file_name);

/**
 * The mean square \f[ \frac{1}{2c} \oint w\, n_y^2 (C_p - C_p^*)^2 \,ds \f] of a wall's pressures
 * less a table's. The normal's part n_y tells the side, and takes out the nose, where x does not
 * locate a point. The weight w is 1, but falls to zero at the table's last stations.
 */
class PressureMisfit
{
public:
  /// The section must be one that reaching() gives.
  PressureMisfit(const PressureTable &table, const SectionTable &section);

  std::shared_ptr<const Functional<2>> operator()(const OutputContext<2> &context) const;

private:
  /// The x of the nose, and the extent in x.
  double front = 0;
  double length = 0;

  /// The wanted pressure by the signed root of the station, and the range of that.
  std::function<double(double)> wanted;
  std::array<double, 2> range{};
};
} // namespace fulmar::internal
