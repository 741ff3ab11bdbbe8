#include "boundary_tags.h"

#include "geometry/curves/message_text.h"

namespace fulmar::internal
{
namespace
{
const char *name_of_faces(const unsigned int dimension)
{
  return dimension == 2 ? "edges" : "faces";
}
} // namespace

std::vector<int> TaggedFaces::choose_tags(const MeshFile &file, const std::size_t n_faces,
                                          std::vector<std::string> &notes,
                                          std::vector<std::string> &warnings) const
{
  std::vector<int> tags(n_faces);
  std::set<std::array<int, 2>> overlaps;
  for (const auto &[tag, members] : faces_of_tag)
    for (const unsigned int member : members)
    {
      int &chosen = tags[member];
      if (chosen != 0 && overlaps.size() < 5)
        overlaps.insert({{chosen, tag}});
      if (chosen == 0 || members.size() < faces_of_tag.at(chosen).size())
        chosen = tag;
    }
  const char *faces = name_of_faces(file.dimension);
  for (const auto &[a, b] : overlaps)
    warnings.push_back(file.file_name + ": some " + faces + " have both tag " + std::to_string(a) +
                       " and tag " + std::to_string(b) + ". They count for the one with fewer " +
                       faces + ", or else the first.");

  const std::string noun = file.dimension == 2 ? "line" : "face";
  if (n_interior > 0)
    notes.push_back(
        counted(n_interior, "tagged interior " + noun, "tagged interior " + noun + "s") +
        " ignored");
  if (n_stray > 0)
    warnings.push_back(file.file_name + ": " + std::to_string(n_stray) + " tagged " + noun +
                       "s belong to no cell, and are ignored.");
  return tags;
}

std::vector<MeshBoundary> gather_boundaries(const MeshFile &file,
                                            std::vector<BoundaryPatch> &patches)
{
  // Tags sort before the loops of untagged faces.
  const auto key = [](const BoundaryPatch &patch)
  { return patch.tag != 0 ? std::pair(false, patch.tag) : std::pair(true, int(patch.loop)); };
  std::map<std::pair<bool, int>, dealii::types::boundary_id> ids;
  for (const BoundaryPatch &patch : patches)
    ids[key(patch)] = 0;

  std::vector<MeshBoundary> boundaries;
  for (auto &[kind, id] : ids)
  {
    id = boundaries.size();
    MeshBoundary &boundary = boundaries.emplace_back();
    boundary.boundary_id = id;
    boundary.is_closed = true;
    boundary.dimension = file.dimension;
    if (kind.first)
      continue;
    boundary.tag = kind.second;
    if (const auto name = file.names.find(kind.second); name != file.names.end())
      boundary.name = name->second;
  }

  std::map<unsigned int, std::set<dealii::types::boundary_id>> ids_of_loop;
  for (BoundaryPatch &patch : patches)
  {
    patch.boundary_id = ids.at(key(patch));
    boundaries[patch.boundary_id].n_edges += patch.n_faces;
    ids_of_loop[patch.loop].insert(patch.boundary_id);
  }
  for (const auto &[loop, present] : ids_of_loop)
    for (const dealii::types::boundary_id id : present)
    {
      MeshBoundary &boundary = boundaries[id];
      boundary.is_closed = boundary.is_closed && present.size() == 1;
      if (loop == 0)
        boundary.is_on_outer_loop = true;
      else
        boundary.holes.push_back(loop - 1);
    }
  return boundaries;
}

std::string MeshBoundary::label() const
{
  if (!tag)
    return std::string("the untagged ") + name_of_faces(dimension) + " of " +
           (holes.empty() ? "the outer boundary" : "hole " + std::to_string(holes[0] + 1));
  const std::string number = "tag " + std::to_string(*tag);
  return name.empty() ? number : "\"" + name + "\" (" + number + ")";
}
} // namespace fulmar::internal
