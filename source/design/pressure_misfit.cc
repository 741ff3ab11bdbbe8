#include "pressure_misfit.h"

#include <fulmar/internal/flow_integral.h>

#include <boost/math/interpolators/makima.hpp>

#include "geometry/curves/message_text.h"

namespace fulmar::internal
{
SectionTable reaching(const PressureTable &table, SectionTable section,
                      const std::string &file_name)
{
  const double nose = section.point(SectionTable::n_steps)[0];
  const double tail = section.point(0)[0];
  for (const SidePressures &side : table)
    if (const double first = side.stations.front(), last = side.stations.back();
        !(first > nose - 0.01 * (tail - nose) && last < tail + 0.01 * (tail - nose) &&
          last - first > 0.5 * (tail - nose)))
      throw InputError(file_name + ": a side runs from x = " + rounded(first) + " to " +
                       rounded(last) + ", and the section from " + rounded(nose) + " to " +
                       rounded(tail) +
                       ". Give pressures along most of both sides, in the section's own x.");
  const double overhang = std::max({0., nose - table[0].stations[0], nose - table[1].stations[0]});
  const Vector2 extension = overhang / section.chord[0] * section.chord;
  section.origin -= extension;
  section.chord += extension;
  return section;
}

PressureMisfit::PressureMisfit(const PressureTable &table, const SectionTable &section)
    : front(section.point(SectionTable::n_steps)[0]), length(section.point(0)[0] - front)
{
  // The pressure is smooth in the root of the station, round the nose too.
  std::map<double, double> by_root;
  for (unsigned int k = 0; k < 2; ++k)
    for (std::size_t i = 0; i < table[k].stations.size(); ++i)
      by_root[(k == 0 ? 1 : -1) * std::sqrt(std::max(table[k].stations[i] - front, 0.) / length)] =
          table[k].pressures[i];
  std::vector<double> roots;
  std::vector<double> pressures;
  for (const auto &[root, pressure] : by_root)
  {
    roots.push_back(root);
    pressures.push_back(pressure);
  }
  range = {{roots.front(), roots.back()}};
  wanted = boost::math::interpolators::makima<std::vector<double>>(std::move(roots),
                                                                   std::move(pressures));
}

std::shared_ptr<const Functional<2>>
PressureMisfit::operator()(const OutputContext<2> &context) const
{
  const auto formula = [*this, stream = context.free_stream](const Primitives<2> &flow,
                                                             const BoundaryPoint<2> &point)
  {
    // The normal points into the body.
    const double root = std::sqrt(std::max(point.position[0] - front, 0.) / length);
    const double u = std::clamp(std::copysign(root, -point.normal[1]), range[0], range[1]);
    const double taper = 1 - std::pow(u / range[u > 0 ? 1 : 0], 16);
    const double weight = taper * point.normal[1] * point.normal[1] / (2 * length);
    const double miss = stream.pressure_coefficient(flow[3]) - wanted(u);
    return PrimitiveDerivative<2>{weight * miss * miss,
                                  {{0, 0, 0, 2 * weight * miss / stream.dynamic_pressure()}}};
  };
  return std::make_shared<FlowIntegral<2>>(context.free_stream.gas, formula, context.body);
}
} // namespace fulmar::internal
