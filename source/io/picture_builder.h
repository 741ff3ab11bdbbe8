#pragma once

#include <fulmar/internal/hp_space.h>
#include <fulmar/physics/free_stream.h>

#include "vtu_file.h"

namespace fulmar::internal
{
/// Divides each cell of a space finely enough to show its degree and its curved edges.
template <int dim>
class PictureBuilder
{
public:
  /// Starts with the fields "cell" and "degree".
  explicit PictureBuilder(const HpSpace<dim> &space);

  /// Density, velocity, pressure coefficient, Mach number and entropy error.
  void add_flow(const Vector &w, const FreeStream<dim> &free_stream);

  /// All components of a vector, as one field.
  void add_vector(const std::string &name, const Vector &vector);

  void add_cell_field(const std::string &name,
                      const std::function<double(const SpaceCell<dim> &)> &value);

  const Picture &picture() const { return result; }

private:
  std::vector<State<dim>> sample(const Vector &vector);

  const HpSpace<dim> &space;
  std::vector<unsigned int> divisions;

  /// By degree and division.
  std::map<std::pair<unsigned int, unsigned int>, ShapeTable> tables;

  Picture result;
};
} // namespace fulmar::internal
