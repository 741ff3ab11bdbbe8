#include <fulmar/io/result_files.h>
#include <fulmar/io/surface_file.h>

#include <boost/serialization/map.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/utility.hpp>

#include <set>

namespace fulmar::internal
{
namespace
{
using WallVertex = std::pair<double, double>;

/// By the vertex where a wall edge starts: the vertex where it ends, and its rows of the table.
using WallEdges = std::map<WallVertex, std::pair<WallVertex, std::string>>;

Direction<2> along_wall(const FacePoint<2> &point)
{
  return dealii::cross_product_2d(point.normal);
}

std::string surface_rows(const Discretization<2> &discretization, const SpaceFace<2> &face,
                         const Vector &w, const FreeStream<2> &free_stream, const bool reversed,
                         const unsigned int number)
{
  std::vector<State<2>> states;
  evaluate_trace(discretization.space, face, 0, w, states);
  const Gas<2> &gas = free_stream.gas;
  std::string rows;
  for (unsigned int k = 0; k < states.size(); ++k)
  {
    const unsigned int q = reversed ? states.size() - 1 - k : k;
    const FacePoint<2> &point = face.points[q];
    // The wall's own pressure, so that the table integrates to the forces.
    const State<2> flux = discretization.condition(face).flux(states[q], boundary_point(point, 0));
    const double pressure = flux[1] * point.normal[0] + flux[2] * point.normal[1];
    for (const double value :
         {point.position[0], point.position[1], free_stream.pressure_coefficient(pressure),
          gas.mach_number(states[q]), gas.entropy(states[q]) / gas.entropy(free_stream.state()) - 1,
          -point.normal[0], -point.normal[1]})
      rows += exact_text(value) + ',';
    rows += exact_text(point.weight) + ',' + std::to_string(number) + '\n';
  }
  return rows;
}

WallEdges own_wall_edges(const Discretization<2> &discretization, const Vector &w,
                         const FreeStream<2> &free_stream, const BoundaryIds &walls,
                         const unsigned int number)
{
  WallEdges edges;
  for (const SpaceFace<2> &face : discretization.space.faces())
    if (walls.count(face.boundary_id) != 0)
    {
      const auto line = discretization.space.cell(face.cells[0]).iterator->face(face.number);
      const Direction<2> tangent = along_wall(face.points[face.points.size() / 2]);
      const bool is_forward = (line->vertex(1) - line->vertex(0)) * tangent > 0;
      const dealii::Point<2> start = line->vertex(is_forward ? 0 : 1);
      const dealii::Point<2> end = line->vertex(is_forward ? 1 : 0);
      const bool reversed = (face.points.back().position - face.points[0].position) * tangent < 0;
      edges[{start[0], start[1]}] = {
          {end[0], end[1]}, surface_rows(discretization, face, w, free_stream, reversed, number)};
    }
  return edges;
}

void write_in_order(std::ostream &stream, WallEdges edges)
{
  std::set<WallVertex> ends;
  for (const auto &edge : edges)
    ends.insert(edge.second.first);

  while (!edges.empty())
  {
    auto edge =
        std::find_if(edges.begin(), edges.end(),
                     [&](const auto &candidate) { return ends.count(candidate.first) == 0; });
    if (edge == edges.end())
      --edge;
    while (edge != edges.end())
    {
      stream << edge->second.second;
      const WallVertex next = edge->second.first;
      edges.erase(edge);
      edge = edges.find(next);
    }
  }
}
} // namespace

void write_surface(const OutputFolder &folder, const Discretization<2> &discretization,
                   const Vector &w, const FreeStream<2> &free_stream,
                   const std::vector<BoundaryIds> &elements)
{
  std::vector<WallEdges> edges(elements.size());
  for (unsigned int k = 0; k < elements.size(); ++k)
    for (WallEdges &part : dealii::Utilities::MPI::gather(
             discretization.space.communicator(),
             own_wall_edges(discretization, w, free_stream, elements[k], k + 1)))
      edges[k].merge(part);
  folder.write("surface.csv",
               [&](std::ostream &stream)
               {
                 stream << "x,y,cp,mach,entropy_error,normal_x,normal_y,length,element\n";
                 for (const WallEdges &element : edges)
                   write_in_order(stream, element);
               });
}
} // namespace fulmar::internal
