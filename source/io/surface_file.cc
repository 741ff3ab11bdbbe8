#include "surface_file.h"

#include <boost/serialization/map.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/utility.hpp>

#include <set>

#include "parallel/gather.h"
#include "result_files.h"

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

template <int dim>
std::string surface_rows(const Discretization<dim> &discretization, const SpaceFace<dim> &face,
                         const Vector &w, const FreeStream<dim> &free_stream, const bool reversed,
                         const unsigned int number)
{
  std::vector<State<dim>> states;
  evaluate_trace(discretization.space, face, 0, w, states);
  const Gas<dim> &gas = free_stream.gas;
  std::string rows;
  for (unsigned int k = 0; k < states.size(); ++k)
  {
    const unsigned int q = reversed ? states.size() - 1 - k : k;
    const FacePoint<dim> &point = face.points[q];
    // The wall's own pressure, so that the table integrates to the forces.
    const State<dim> flux =
        discretization.condition(face).flux(states[q], boundary_point(point, 0));
    const double pressure = std::inner_product(&flux[1], &flux[dim + 1], &point.normal[0], 0.);
    for (int d = 0; d < dim; ++d)
      rows += exact_text(point.position[d]) + ',';
    for (const double value :
         {free_stream.pressure_coefficient(pressure), gas.mach_number(states[q]),
          gas.entropy(states[q]) / gas.entropy(free_stream.state()) - 1})
      rows += exact_text(value) + ',';
    for (int d = 0; d < dim; ++d)
      rows += exact_text(-point.normal[d]) + ',';
    rows += exact_text(point.weight / discretization.space.mesh().girth(point.position)) + ',' +
            std::to_string(number) + '\n';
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

std::string rows_in_order(WallEdges edges)
{
  std::set<WallVertex> ends;
  for (const auto &edge : edges)
    ends.insert(edge.second.first);

  std::string rows;
  while (!edges.empty())
  {
    auto edge =
        std::find_if(edges.begin(), edges.end(),
                     [&](const auto &candidate) { return ends.count(candidate.first) == 0; });
    if (edge == edges.end())
      --edge;
    while (edge != edges.end())
    {
      rows += edge->second.second;
      const WallVertex next = edge->second.first;
      edges.erase(edge);
      edge = edges.find(next);
    }
  }
  return rows;
}

/// The rows of an element, on the first rank.
std::string element_rows(const Discretization<2> &discretization, const Vector &w,
                         const FreeStream<2> &free_stream, const BoundaryIds &walls,
                         const unsigned int number)
{
  WallEdges edges;
  for (WallEdges &part :
       gather_on_first(own_wall_edges(discretization, w, free_stream, walls, number),
                       discretization.space.communicator()))
    edges.merge(part);
  return rows_in_order(std::move(edges));
}

std::string element_rows(const Discretization<3> &discretization, const Vector &w,
                         const FreeStream<3> &free_stream, const BoundaryIds &walls,
                         const unsigned int number)
{
  std::string own_rows;
  for (const SpaceFace<3> &face : discretization.space.faces())
    if (walls.count(face.boundary_id) != 0)
      own_rows += surface_rows(discretization, face, w, free_stream, false, number);
  std::string rows;
  for (const std::string &part :
       gather_on_first(std::move(own_rows), discretization.space.communicator()))
    rows += part;
  return rows;
}
} // namespace

template <int dim>
void write_surface(const OutputFolder &folder, const Discretization<dim> &discretization,
                   const Vector &w, const FreeStream<dim> &free_stream,
                   const std::vector<BoundaryIds> &elements)
{
  std::string table = dim == 2
                          ? "x,y,cp,mach,entropy_error,normal_x,normal_y,length,element\n"
                          : "x,y,z,cp,mach,entropy_error,normal_x,normal_y,normal_z,area,element\n";
  for (unsigned int k = 0; k < elements.size(); ++k)
    table += element_rows(discretization, w, free_stream, elements[k], k + 1);
  folder.write("surface.csv", [&](std::ostream &stream) { stream << table; });
}

template void write_surface(const OutputFolder &, const Discretization<2> &, const Vector &,
                            const FreeStream<2> &, const std::vector<BoundaryIds> &);
template void write_surface(const OutputFolder &, const Discretization<3> &, const Vector &,
                            const FreeStream<3> &, const std::vector<BoundaryIds> &);
} // namespace fulmar::internal
