#include <fulmar/io/picture_builder.h>

namespace fulmar::internal
{
namespace
{
/// The points of the unit triangle at multiples of 1 / n, row by row.
std::vector<dealii::Point<2>> lattice_points(const unsigned int n)
{
  std::vector<dealii::Point<2>> points;
  for (unsigned int row = 0; row <= n; ++row)
    for (unsigned int column = 0; row + column <= n; ++column)
      points.emplace_back(double(column) / n, double(row) / n);
  return points;
}

void add_lattice_triangles(const std::int32_t n, std::int32_t first_point, Picture &picture)
{
  for (std::int32_t length = n; length > 0; first_point += length-- + 1)
    for (std::int32_t point = first_point; point < first_point + length; ++point)
    {
      const std::int32_t above = point + length + 1;
      picture.triangles.push_back({{point, point + 1, above}});
      if (point + 1 < first_point + length)
        picture.triangles.push_back({{point + 1, above + 1, above}});
    }
}
} // namespace

PictureBuilder::PictureBuilder(const HpSpace<2> &space) : space(space)
{
  for (const SpaceCell<2> &cell : space.cells())
  {
    const unsigned int n = std::max(cell.degree + 1, space.mesh().mapping_degree(cell.iterator));
    divisions.push_back(n);
    add_lattice_triangles(n, result.points.size(), result);
    for (const dealii::Point<2> &unit_point : lattice_points(n))
    {
      const auto point =
          space.mesh().mapping->transform_unit_to_real_cell(cell.iterator, unit_point);
      result.points.push_back({{point[0], point[1], 0}});
    }
  }
  add_cell_field("cell",
                 [](const auto &cell) { return cell.iterator->global_active_cell_index(); });
  add_cell_field("degree", [](const auto &cell) { return cell.degree; });
}

std::vector<State<2>> PictureBuilder::sample(const Vector &vector)
{
  std::vector<State<2>> values(result.points.size());
  State<2> *next = values.data();
  for (const SpaceCell<2> &cell : space.cells())
  {
    ShapeTable &table = tables[{cell.degree, divisions[cell.index]}];
    if (table.entries.empty())
      table = space.family().values_at(cell.degree, lattice_points(divisions[cell.index]));
    table.evaluate(vector.begin() + cell.offset, next);
    next += table.n_points;
  }
  return values;
}

void PictureBuilder::add_flow(const Vector &w, const FreeStream<2> &free_stream)
{
  const Gas<2> &gas = free_stream.gas;
  const double entropy = gas.entropy(free_stream.state());
  Picture::Field density{"density", 1, {}};
  Picture::Field velocity{"velocity", 3, {}};
  Picture::Field pressure{"cp", 1, {}};
  Picture::Field mach{"mach", 1, {}};
  Picture::Field entropy_error{"entropy_error", 1, {}};
  for (const State<2> &state : sample(w))
  {
    density.values.push_back(state[0]);
    const Direction<2> v = gas.velocity(state) / free_stream.mach;
    velocity.values.insert(velocity.values.end(), {float(v[0]), float(v[1]), 0});
    pressure.values.push_back(free_stream.pressure_coefficient(gas.pressure(state)));
    mach.values.push_back(gas.mach_number(state));
    entropy_error.values.push_back(gas.entropy(state) / entropy - 1);
  }
  result.point_fields.insert(result.point_fields.end(),
                             {density, velocity, pressure, mach, entropy_error});
}

void PictureBuilder::add_vector(const std::string &name, const Vector &vector)
{
  Picture::Field &field = result.point_fields.emplace_back(Picture::Field{name, 4, {}});
  for (const State<2> &value : sample(vector))
    field.values.insert(field.values.end(), value.begin(), value.end());
}

void PictureBuilder::add_cell_field(const std::string &name,
                                    const std::function<double(const SpaceCell<2> &)> &value)
{
  Picture::Field &field = result.triangle_fields.emplace_back(Picture::Field{name, 1, {}});
  for (const SpaceCell<2> &cell : space.cells())
    field.values.insert(field.values.end(), divisions[cell.index] * divisions[cell.index],
                        value(cell));
}
} // namespace fulmar::internal
