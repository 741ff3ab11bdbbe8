#include "partition.h"

#include <fulmar/base/errors.h>

#include <zoltan.h>

#include <map>
#include <memory>
#include <numeric>

namespace fulmar::internal
{
namespace
{
/// Triangles are Zoltan's objects, and each interior edge is a hyperedge with two pins.
struct CellGraph
{
  CellGraph(const TriangleMesh &mesh, const std::vector<unsigned int> &costs)
      : weights(costs.begin(), costs.end())
  {
    weights.resize(mesh.triangles.size(), 1);
    std::map<std::pair<unsigned int, unsigned int>, unsigned int> first_triangles;
    for (unsigned int k = 0; k < mesh.triangles.size(); ++k)
      for (unsigned int v = 0; v < 3; ++v)
      {
        const auto edge = std::minmax(mesh.triangles[k][v], mesh.triangles[k][(v + 1) % 3]);
        if (const auto [first, is_new] = first_triangles.try_emplace(edge, k); !is_new)
          pins.insert(pins.end(), {first->second, k});
      }
  }

  static const CellGraph &from(void *data, int *status)
  {
    *status = ZOLTAN_OK;
    return *static_cast<const CellGraph *>(data);
  }

  static int count_cells(void *data, int *status) { return from(data, status).weights.size(); }

  static void list_cells(void *data, int /*id_length*/, int /*local_id_length*/, ZOLTAN_ID_PTR ids,
                         ZOLTAN_ID_PTR /*local_ids*/, int /*n_weights*/, float *result, int *status)
  {
    const std::vector<float> &weights = from(data, status).weights;
    std::iota(ids, ids + weights.size(), 0);
    std::copy(weights.begin(), weights.end(), result);
  }

  static void count_edges(void *data, int *n_edges, int *n_pins, int *format, int *status)
  {
    *n_pins = from(data, status).pins.size();
    *n_edges = *n_pins / 2;
    *format = ZOLTAN_COMPRESSED_EDGE;
  }

  static void list_edges(void *data, int /*id_length*/, const int n_edges, const int n_pins,
                         int /*format*/, ZOLTAN_ID_PTR ids, int *starts, ZOLTAN_ID_PTR result,
                         int *status)
  {
    std::iota(ids, ids + n_edges, 0);
    for (int edge = 0; edge < n_edges; ++edge)
      starts[edge] = 2 * edge;
    std::copy_n(from(data, status).pins.begin(), n_pins, result);
  }

  std::vector<float> weights;
  std::vector<ZOLTAN_ID_TYPE> pins;
};

/// Objects with their new parts, in Zoltan's memory.
struct PartList
{
  PartList() = default;
  ~PartList() { Zoltan_LB_Free_Part(&ids, &local_ids, &ranks, &parts); }
  PartList(const PartList &) = delete;
  PartList &operator=(const PartList &) = delete;

  int size = 0;
  ZOLTAN_ID_PTR ids = nullptr;
  ZOLTAN_ID_PTR local_ids = nullptr;
  int *ranks = nullptr;
  int *parts = nullptr;
};

using ZoltanPointer = std::unique_ptr<Zoltan_Struct, void (*)(Zoltan_Struct *)>;

ZoltanPointer make_zoltan(CellGraph &graph, const unsigned int n_parts)
{
  float version = 0;
  Zoltan_Initialize(0, nullptr, &version);
  ZoltanPointer zoltan(Zoltan_Create(MPI_COMM_SELF),
                       [](Zoltan_Struct *ended) { Zoltan_Destroy(&ended); });
  // The seed makes the parts the same whatever Zoltan has done before.
  const std::vector<std::pair<const char *, std::string>> parameters = {
      {"DEBUG_LEVEL", "0"},
      {"LB_METHOD", "HYPERGRAPH"},
      {"LB_APPROACH", "PARTITION"},
      {"NUM_GLOBAL_PARTS", std::to_string(n_parts)},
      {"NUM_LID_ENTRIES", "0"},
      {"OBJ_WEIGHT_DIM", "1"},
      {"IMBALANCE_TOL", "1.02"},
      {"RETURN_LISTS", "PARTS"},
      {"REMAP", "0"},
      {"PHG_EDGE_SIZE_THRESHOLD", "1"},
      {"SEED", "1"}};
  for (const auto &[name, value] : parameters)
    Zoltan_Set_Param(zoltan.get(), name, value.c_str());
  Zoltan_Set_Num_Obj_Fn(zoltan.get(), CellGraph::count_cells, &graph);
  Zoltan_Set_Obj_List_Fn(zoltan.get(), CellGraph::list_cells, &graph);
  Zoltan_Set_HG_Size_CS_Fn(zoltan.get(), CellGraph::count_edges, &graph);
  Zoltan_Set_HG_CS_Fn(zoltan.get(), CellGraph::list_edges, &graph);
  return zoltan;
}
} // namespace

std::vector<unsigned int> partition_triangles(const TriangleMesh &mesh,
                                              const std::vector<unsigned int> &costs,
                                              const unsigned int n_parts)
{
  std::vector<unsigned int> parts(mesh.triangles.size(), 0);
  if (n_parts == 1)
    return parts;
  if (parts.size() <= n_parts)
  {
    std::iota(parts.begin(), parts.end(), 0);
    return parts;
  }

  CellGraph graph(mesh, costs);
  int has_changes = 0;
  int id_length = 0;
  int local_id_length = 0;
  PartList unused;
  PartList all;
  const int status = Zoltan_LB_Partition(make_zoltan(graph, n_parts).get(), &has_changes,
                                         &id_length, &local_id_length, &unused.size, &unused.ids,
                                         &unused.local_ids, &unused.ranks, &unused.parts, &all.size,
                                         &all.ids, &all.local_ids, &all.ranks, &all.parts);
  if (status != ZOLTAN_OK && status != ZOLTAN_WARN)
    throw ComputationError("Zoltan could not split the mesh into " + std::to_string(n_parts) +
                           " parts.");
  for (int k = 0; k < all.size; ++k)
    parts[all.ids[k]] = all.parts[k];
  return parts;
}
} // namespace fulmar::internal
