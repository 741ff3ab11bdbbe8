#include "wall_division.h"

#include <algorithm>
#include <cmath>

namespace fulmar::internal
{
namespace
{
/// Lengths are in chords, angles in radians.
constexpr double longest_wall_edge = 0.2;
constexpr double sharp_corner_size = 0.016;
constexpr double sharp_corner_angle = 0.8;
constexpr double turning_per_wall_edge = 0.4;
constexpr double wall_size_slope = 0.45;
constexpr double wall_edge_per_gap = 1;

/// A stretch of wall that is nearly straight, and the edge length wanted on it.
struct WallSample
{
  WallEdge stretch;
  double length;
  double size;
};

void sample_wall(const Section &section, const WallEdge &stretch, const Clearance &clearance,
                 std::vector<WallSample> &samples)
{
  const Curve &curve = *section.pieces[stretch.piece];
  const auto [first, last] = stretch.parameters;
  const double turning = std::abs(turning_angle(curve.tangent(first), curve.tangent(last)));
  const double length = curve.position(first).distance(curve.position(last)) / section.chord();
  const double span = last - first;
  const double longest =
      clearance ? std::min(longest_wall_edge, wall_edge_per_gap *
                                                  clearance(curve.position(first + span / 2)) /
                                                  section.chord())
                : longest_wall_edge;
  if (span > 1e-6 &&
      (span > 0.1 || length > std::min(sharp_corner_size / 2, longest) || turning > 0.1))
  {
    sample_wall(section, {stretch.piece, {{first, first + span / 2}}}, clearance, samples);
    sample_wall(section, {stretch.piece, {{first + span / 2, last}}}, clearance, samples);
    return;
  }
  samples.push_back(
      {stretch, length, length / std::max(length / longest, turning / turning_per_wall_edge)});
}

void shrink_at_corners(const Section &section, std::vector<WallSample> &samples)
{
  for (std::size_t i = 0; i < samples.size(); ++i)
  {
    WallSample &before = samples[(i + samples.size() - 1) % samples.size()];
    WallSample &after = samples[i];
    if (after.stretch.parameters[0] != 0)
      continue;
    const double turning = turning_angle(section.pieces[before.stretch.piece]->tangent(1),
                                         section.pieces[after.stretch.piece]->tangent(0));
    if ((i == 0 && section.has_sharp_trailing_edge) || std::abs(turning) > sharp_corner_angle)
      for (WallSample *sample : {&before, &after})
        sample->size =
            std::min(sample->size, sharp_corner_size + wall_size_slope * sample->length / 2);
  }
}

/// Twice round in each direction, since the wall is closed.
void limit_wall_growth(std::vector<WallSample> &samples)
{
  const std::size_t n = samples.size();
  const auto limit = [](const WallSample &from, WallSample &to)
  { to.size = std::min(to.size, from.size + wall_size_slope * (from.length + to.length) / 2); };
  for (std::size_t i = 0; i < 2 * n; ++i)
    limit(samples[i % n], samples[(i + 1) % n]);
  for (std::size_t i = 2 * n; i > 0; --i)
    limit(samples[i % n], samples[(i - 1) % n]);
}
} // namespace

std::vector<WallEdge> divide_wall(const Section &section, const double fineness,
                                  const Clearance &clearance)
{
  std::vector<WallSample> samples;
  for (unsigned int piece = 0; piece < section.pieces.size(); ++piece)
    sample_wall(section, {piece, {{0, 1}}}, clearance, samples);
  shrink_at_corners(section, samples);
  limit_wall_growth(samples);

  std::vector<double> weights(section.pieces.size());
  for (const WallSample &sample : samples)
    weights[sample.stretch.piece] += sample.length / sample.size;

  // Each edge of a piece takes an equal share of its weight.
  const double least_count = section.pieces.size() < 3 ? 3 : 1;
  std::vector<WallEdge> edges;
  auto sample = samples.begin();
  for (unsigned int piece = 0; piece < section.pieces.size(); ++piece)
  {
    const double count = std::max(least_count, std::round(fineness * weights[piece]));
    double weight = 0;
    double start = 0;
    for (unsigned int edge = 1; sample != samples.end() && sample->stretch.piece == piece; ++sample)
    {
      const auto [first, last] = sample->stretch.parameters;
      const double share = sample->length / sample->size * count / weights[piece];
      for (; edge < count && edge <= weight + share; ++edge)
      {
        const double end = first + (last - first) * (edge - weight) / share;
        edges.push_back({piece, {{start, end}}});
        start = end;
      }
      weight += share;
    }
    edges.push_back({piece, {{start, 1}}});
  }
  return edges;
}

Polygon wall_polygon(const Section &section, const std::vector<WallEdge> &edges)
{
  Polygon wall;
  for (const WallEdge &edge : edges)
    wall.push_back(section.pieces[edge.piece]->position(edge.parameters[0]));
  return wall;
}

void bisect_wall_edges(const std::set<unsigned int> &indices, std::vector<WallEdge> &edges)
{
  for (auto i = indices.rbegin(); i != indices.rend(); ++i)
  {
    WallEdge second = edges[*i];
    second.parameters[0] = (second.parameters[0] + second.parameters[1]) / 2;
    edges[*i].parameters[1] = second.parameters[0];
    edges.insert(edges.begin() + *i + 1, second);
  }
}

std::optional<Point2> untangle_wall(const Section &section, std::vector<WallEdge> &edges)
{
  const std::size_t most_edges = edges.size() + 2000;
  while (true)
  {
    const Polygon wall = wall_polygon(section, edges);
    const auto length = [&](unsigned int i)
    { return wall[i].distance(wall[(i + 1) % wall.size()]); };
    std::set<unsigned int> too_long;
    for (const auto &[i, j] : crossing_sides(wall))
    {
      const unsigned int longer = length(i) > length(j) ? i : j;
      if (length(longer) < 1e-7 * section.chord() || edges.size() > most_edges)
        return wall[longer];
      too_long.insert(longer);
    }
    if (too_long.empty())
      return std::nullopt;
    bisect_wall_edges(too_long, edges);
  }
}
} // namespace fulmar::internal
