#pragma once

#include <map>

#include "cad_domain.h"

namespace fulmar::internal
{
/// The tags of one dimension in Gmsh's present model.
std::vector<int> gmsh_entities(int dimension);

/// Such as "face 3 near (1, 0, 0)".
std::string cad_face_name(int face);

/**
 * Builds the space about a solid as Gmsh's present model. Throws InputError, with a clause on what
 * is wrong and how to mend it.
 */
class CadModel
{
public:
  struct BoundaryFace
  {
    /// The pieces of one of the solid's faces have the same.
    int part = 0;

    dealii::types::boundary_id id = 0;
  };

  CadModel(const CadFile &file, const CadOptions &options);

  /// By tag. The model's other faces lie inside the space.
  std::map<int, BoundaryFace> faces;

  /// With its mirror image, and its largest side.
  dealii::BoundingBox<3> body;
  double size = 1;

  double radius = 0;
  unsigned int n_faces = 0;

  /// The sign of a half model's span coordinate, and otherwise zero.
  int side = 0;

  std::vector<std::pair<int, int>> bases;

private:
  void import(const CadFile &file);
  void require_closed() const;
  void survey();
  void cut_from_box();
  void cut_through_poles();

  bool is_point(int curve) const;
  bool lies_at(const dealii::BoundingBox<3> &box, unsigned int axis, double value) const;
  dealii::types::boundary_id boundary_of(int face) const;

  unsigned int span_axis;
};
} // namespace fulmar::internal
