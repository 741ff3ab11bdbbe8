#include "channel_mesh.h"

#include <fulmar/base/errors.h>

#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <cmath>

#include "channel_wall.h"
#include "geometry/cells/mesh_quality.h"
#include "geometry/curves/message_text.h"
#include "geometry/curves/polygon.h"
#include "geometry/curves/simple_curves.h"
#include "wall_division.h"

namespace fulmar::internal
{
namespace
{
/// At a fineness of 1.
constexpr double cells_across_channel = 3;
constexpr double most_cells_along_channel = 100;
constexpr double turning_per_column = 0.25;

constexpr std::size_t most_channel_cells = 4000000;

/// The smooth stretches of a channel's walls. Those of the ceiling run towards the inlet.
struct ChannelStretch
{
  std::shared_ptr<const Curve> floor;
  std::shared_ptr<const Curve> ceiling;
};

/// A grid whose columns stand on edges of the floor. Vertices are numbered column by column.
TriangleMesh channel_grid(const std::vector<ChannelStretch> &stretches,
                          const std::vector<WallEdge> &columns, const unsigned int n_rows)
{
  const unsigned int n = stretches.size();
  const auto outlet = std::make_shared<LineSegment>(stretches.back().floor->position(1),
                                                    stretches.back().ceiling->position(0));
  const auto inlet = std::make_shared<LineSegment>(stretches[0].ceiling->position(1),
                                                   stretches[0].floor->position(0));
  TriangleMesh mesh;
  for (const ChannelStretch &stretch : stretches)
    mesh.domain.push_back({stretch.floor, wall_id});
  for (const ChannelStretch &stretch : stretches)
    mesh.domain.push_back({stretch.ceiling, ceiling_id});
  mesh.domain.push_back({outlet, outlet_id});
  mesh.domain.push_back({inlet, inlet_id});

  const auto up = [&](const unsigned int j) { return 1. * j / n_rows; };
  const auto vertex = [&](const unsigned int i, const unsigned int j)
  { return i * (n_rows + 1) + j; };
  for (unsigned int j = 0; j <= n_rows; ++j)
    mesh.vertices.push_back(inlet->position(1 - up(j)));
  for (unsigned int i = 0; i < columns.size(); ++i)
  {
    const unsigned int piece = columns[i].piece;
    const auto [first, last] = columns[i].parameters;
    const LineSegment post(stretches[piece].floor->position(last),
                           stretches[piece].ceiling->position(1 - last));
    for (unsigned int j = 0; j <= n_rows; ++j)
      mesh.vertices.push_back(post.position(up(j)));
    mesh.boundary_edges.push_back({{{vertex(i, 0), vertex(i + 1, 0)}}, piece, {{first, last}}});
    mesh.boundary_edges.push_back(
        {{{vertex(i + 1, n_rows), vertex(i, n_rows)}}, n + piece, {{1 - last, 1 - first}}});

    for (unsigned int j = 0; j < n_rows; ++j)
    {
      std::array<unsigned int, 4> corners = {
          {vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)}};
      const auto diagonal = [&](const unsigned int k)
      { return mesh.vertices[corners[k]].distance(mesh.vertices[corners[k + 2]]); };
      if (diagonal(1) < 0.99 * diagonal(0))
        std::rotate(corners.begin(), corners.begin() + 1, corners.end());
      mesh.triangles.push_back({{corners[0], corners[1], corners[2]}});
      mesh.triangles.push_back({{corners[0], corners[2], corners[3]}});
    }
  }
  const unsigned int end = columns.size();
  for (unsigned int j = 0; j < n_rows; ++j)
  {
    mesh.boundary_edges.push_back(
        {{{vertex(end, j), vertex(end, j + 1)}}, 2 * n, {{up(j), up(j + 1)}}});
    mesh.boundary_edges.push_back(
        {{{vertex(0, j + 1), vertex(0, j)}}, 2 * n + 1, {{1 - up(j + 1), 1 - up(j)}}});
  }
  return mesh;
}

/// Bisects columns until the curved cells are valid.
TriangleMesh valid_channel_grid(const std::vector<ChannelStretch> &stretches,
                                std::vector<WallEdge> columns, const unsigned int n_rows)
{
  for (unsigned int attempt = 0;; ++attempt)
  {
    if (2 * columns.size() * n_rows > most_channel_cells)
      throw InputError("The channel's first mesh needs more than " +
                       std::to_string(most_channel_cells) +
                       " cells. Lower its fineness, or use smoother walls.");
    TriangleMesh mesh = channel_grid(stretches, columns, n_rows);
    const std::set<unsigned int> vertices = curved_edges_of_poor_cells(mesh);
    if (vertices.empty())
      return mesh;
    if (attempt == 20)
      throw ComputationError("No valid first mesh was found for the channel near " +
                             rounded(mesh.vertices[*vertices.begin()]) + ".");
    // An edge of the ceiling starts at the far side of its column.
    std::set<unsigned int> too_wide;
    for (const unsigned int vertex : vertices)
      too_wide.insert(vertex / (n_rows + 1) - (vertex % (n_rows + 1) == 0 ? 0 : 1));
    bisect_wall_edges(too_wide, columns);
  }
}

/// The mean distance between the walls. Throws InputError if they meet.
double mean_channel_height(const ChannelWall &floor, const ChannelWall &ceiling,
                           const std::vector<double> &stations)
{
  const auto gap = [&](const double x) { return ceiling(x) - floor(x); };
  std::vector<double> gaps(stations.size());
  std::transform(stations.begin(), stations.end(), gaps.begin(), gap);
  const double least_gap = std::max(0., 1e-6 * *std::max_element(gaps.begin(), gaps.end()));
  const auto require_open = [&](const double x)
  {
    if (!(gap(x) > least_gap))
      throw InputError("The channel's walls touch or cross at x = " + rounded(x) +
                       ", where the floor is at " + rounded(floor(x)) + " and the ceiling at " +
                       rounded(ceiling(x)) + ". Keep the ceiling above the floor.");
  };
  require_open(stations[std::min_element(gaps.begin(), gaps.end()) - gaps.begin()]);

  double area = 0;
  for (std::size_t i = 1; i < stations.size(); ++i)
  {
    area += (gaps[i - 1] + gaps[i]) / 2 * (stations[i] - stations[i - 1]);
    if (i + 1 == stations.size() || gaps[i] >= gaps[i - 1] || gaps[i] > gaps[i + 1])
      continue;
    const auto at = [&](const double fraction)
    { return stations[i - 1] + fraction * (stations[i + 1] - stations[i - 1]); };
    require_open(at(boost::math::tools::brent_find_minima(
                        [&](const double fraction) { return gap(at(fraction)); }, 0., 1., 20)
                        .first));
  }
  return area / (stations.back() - stations.front());
}

/// The parameters that divide a stretch into columns, narrower where it is low or bends.
std::vector<double> column_ends(const ChannelStretch &stretch, const std::vector<double> &samples,
                                const std::function<double(double)> &width_at_height,
                                const double fineness)
{
  std::vector<double> weights = {0};
  for (std::size_t i = 1; i < samples.size(); ++i)
  {
    const double a = samples[i - 1];
    const double b = samples[i];
    const Point2 foot = stretch.floor->position(b);
    const Point2 top = stretch.ceiling->position(1 - b);
    const double length = std::max(foot.distance(stretch.floor->position(a)),
                                   top.distance(stretch.ceiling->position(1 - a)));
    const double turning = std::max(
        std::abs(turning_angle(stretch.floor->tangent(a), stretch.floor->tangent(b))),
        std::abs(turning_angle(stretch.ceiling->tangent(1 - a), stretch.ceiling->tangent(1 - b))));
    weights.push_back(weights.back() + length / width_at_height(top[1] - foot[1]) +
                      turning / turning_per_column);
  }

  const unsigned int count = std::max(1L, std::lround(fineness * weights.back()));
  std::vector<double> ends = {0};
  for (unsigned int column = 1; column < count; ++column)
  {
    const double weight = weights.back() * column / count;
    const std::size_t i =
        std::upper_bound(weights.begin(), weights.end(), weight) - weights.begin();
    ends.push_back(samples[i] - (samples[i] - samples[i - 1]) * (weights[i] - weight) /
                                    (weights[i] - weights[i - 1]));
  }
  ends.push_back(1);
  return ends;
}

unsigned int count_of_cells(const double wanted, const double fineness)
{
  return std::max(1L, std::lround(fineness * std::min(wanted, most_cells_along_channel)));
}
} // namespace

TriangleMesh channel_mesh(const WallHeight &floor_height, const WallHeight &ceiling_height,
                          const double x_first, const double x_last, const double fineness,
                          const std::vector<double> &probes)
{
  require_usable_fineness(fineness);
  const double length = x_last - x_first;
  if (!(length > 1e-6 * std::abs(x_first) && length > 1e-30 && length < 1e30))
    throw InputError("The channel runs from x = " + rounded(x_first) + " to " + rounded(x_last) +
                     ". Give finite ends, with the second well beyond the first.");
  const ChannelWall floor(floor_height, "floor", x_first, x_last, probes);
  const ChannelWall ceiling(ceiling_height, "ceiling", x_first, x_last, probes);
  const std::vector<double> joints = ChannelWall::joints(floor, ceiling);
  std::set<double> distinct(joints.begin(), joints.end());
  for (const ChannelWall *wall : {&floor, &ceiling})
    for (const double x : wall->stations())
      distinct.insert(x);
  const std::vector<double> stations(distinct.begin(), distinct.end());

  // Cells are about square, with a few across the smaller dimension.
  const double height = mean_channel_height(floor, ceiling, stations);
  const auto width_at_height = [&](const double local_height)
  {
    return std::max(std::min(local_height, length) / cells_across_channel,
                    length / most_cells_along_channel);
  };
  std::vector<ChannelStretch> stretches;
  std::vector<WallEdge> columns;
  for (unsigned int piece = 0; piece + 1 < joints.size(); ++piece)
  {
    const double first = joints[piece];
    const double last = joints[piece + 1];
    stretches.push_back({floor.curve(first, last), ceiling.curve(last, first)});
    std::vector<double> samples;
    for (auto x = distinct.find(first); x != distinct.end() && *x <= last; ++x)
      samples.push_back((*x - first) / (last - first));
    const std::vector<double> ends =
        column_ends(stretches.back(), samples, width_at_height, fineness);
    for (std::size_t i = 1; i < ends.size(); ++i)
      columns.push_back({piece, {{ends[i - 1], ends[i]}}});
  }
  return valid_channel_grid(
      stretches, columns,
      count_of_cells(cells_across_channel * std::max(1., height / length), fineness));
}

TriangleMesh annulus_sector_mesh(const double inner_radius, const double outer_radius,
                                 const double fineness)
{
  require_usable_fineness(fineness);
  if (!(inner_radius > 1e-30 && inner_radius < 1e30 && outer_radius >= 1.001 * inner_radius &&
        outer_radius <= 1000 * inner_radius))
    throw InputError(
        "The annulus has the radii " + rounded(inner_radius) + " and " + rounded(outer_radius) +
        ". Give a positive inner radius, and an outer one between 1.001 and 1000 times as large.");
  constexpr double quarter = dealii::numbers::PI_2;
  const double slenderness =
      quarter * (inner_radius + outer_radius) / 2 / (outer_radius - inner_radius);
  const unsigned int n_columns = std::max(
      2U, count_of_cells(std::max(cells_across_channel * slenderness, quarter / turning_per_column),
                         fineness));
  std::vector<WallEdge> columns;
  for (unsigned int i = 0; i < n_columns; ++i)
    columns.push_back({0, {{1. * i / n_columns, (i + 1.) / n_columns}}});
  return valid_channel_grid({{std::make_shared<CircularArc>(Point2(), inner_radius, quarter, 0),
                              std::make_shared<CircularArc>(Point2(), outer_radius, 0, quarter)}},
                            columns, count_of_cells(cells_across_channel, fineness));
}
} // namespace fulmar::internal
