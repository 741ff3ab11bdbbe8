#include "graph_partition.h"

#include <fulmar/base/errors.h>

#include <zoltan.h>

#include <memory>

#include "exchange.h"

namespace fulmar::internal
{
namespace
{
/// Zoltan's view of a graph, in which each edge is a hyperedge with two pins.
struct ZoltanGraph
{
  static const ZoltanGraph &from(void *data, int *status)
  {
    *status = ZOLTAN_OK;
    return *static_cast<const ZoltanGraph *>(data);
  }

  static int count_nodes(void *data, int *status) { return from(data, status).share.costs.size(); }

  static void list_nodes(void *data, int /*id_length*/, int /*local_id_length*/, ZOLTAN_ID_PTR ids,
                         ZOLTAN_ID_PTR /*local_ids*/, int /*n_weights*/, float *result, int *status)
  {
    const ZoltanGraph &graph = from(data, status);
    std::iota(ids, ids + graph.share.costs.size(), graph.first_node);
    std::copy(graph.share.costs.begin(), graph.share.costs.end(), result);
  }

  static void count_edges(void *data, int *n_edges, int *n_pins, int *format, int *status)
  {
    *n_edges = from(data, status).share.edges.size();
    *n_pins = 2 * *n_edges;
    *format = ZOLTAN_COMPRESSED_EDGE;
  }

  static void list_edges(void *data, int /*id_length*/, const int n_edges, int /*n_pins*/,
                         int /*format*/, ZOLTAN_ID_PTR ids, int *starts, ZOLTAN_ID_PTR result,
                         int *status)
  {
    const ZoltanGraph &graph = from(data, status);
    std::iota(ids, ids + n_edges, graph.first_edge);
    for (int edge = 0; edge < n_edges; ++edge)
    {
      starts[edge] = 2 * edge;
      std::copy_n(graph.share.edges[edge].begin(), 2, result + starts[edge]);
    }
  }

  const GraphShare &share;
  std::uint64_t first_node;
  std::uint64_t first_edge;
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

ZoltanPointer make_zoltan(ZoltanGraph &graph, const MPI_Comm communicator)
{
  float version = 0;
  Zoltan_Initialize(0, nullptr, &version);
  ZoltanPointer zoltan(Zoltan_Create(communicator),
                       [](Zoltan_Struct *ended) { Zoltan_Destroy(&ended); });
  // The seed makes the parts the same whatever Zoltan has done before.
  const std::vector<std::pair<const char *, std::string>> parameters = {
      {"DEBUG_LEVEL", "0"},
      {"LB_METHOD", "HYPERGRAPH"},
      {"LB_APPROACH", "PARTITION"},
      {"NUM_LID_ENTRIES", "0"},
      {"OBJ_WEIGHT_DIM", "1"},
      {"IMBALANCE_TOL", "1.02"},
      {"RETURN_LISTS", "PARTS"},
      {"REMAP", "0"},
      {"PHG_EDGE_SIZE_THRESHOLD", "1"},
      {"SEED", "1"}};
  for (const auto &[name, value] : parameters)
    Zoltan_Set_Param(zoltan.get(), name, value.c_str());
  Zoltan_Set_Num_Obj_Fn(zoltan.get(), ZoltanGraph::count_nodes, &graph);
  Zoltan_Set_Obj_List_Fn(zoltan.get(), ZoltanGraph::list_nodes, &graph);
  Zoltan_Set_HG_Size_CS_Fn(zoltan.get(), ZoltanGraph::count_edges, &graph);
  Zoltan_Set_HG_CS_Fn(zoltan.get(), ZoltanGraph::list_edges, &graph);
  return zoltan;
}
} // namespace

std::vector<unsigned int> partition_graph(const GraphShare &share, const MPI_Comm communicator)
{
  namespace mpi = dealii::Utilities::MPI;
  const unsigned int n_parts = mpi::n_mpi_processes(communicator);
  ZoltanGraph graph{share, count_before(share.costs.size(), communicator),
                    count_before(share.edges.size(), communicator)};
  std::vector<unsigned int> parts(share.costs.size(), 0);
  if (n_parts == 1)
    return parts;
  if (mpi::sum(parts.size(), communicator) <= n_parts)
  {
    std::iota(parts.begin(), parts.end(), graph.first_node);
    return parts;
  }

  int has_changes = 0;
  int id_length = 0;
  int local_id_length = 0;
  PartList unused;
  PartList all;
  const int status = Zoltan_LB_Partition(make_zoltan(graph, communicator).get(), &has_changes,
                                         &id_length, &local_id_length, &unused.size, &unused.ids,
                                         &unused.local_ids, &unused.ranks, &unused.parts, &all.size,
                                         &all.ids, &all.local_ids, &all.ranks, &all.parts);
  if (mpi::logical_or(status != ZOLTAN_OK && status != ZOLTAN_WARN, communicator))
    throw ComputationError("Zoltan could not split the mesh into " + std::to_string(n_parts) +
                           " parts.");
  for (int k = 0; k < all.size; ++k)
    parts[all.ids[k] - graph.first_node] = all.parts[k];
  return parts;
}
} // namespace fulmar::internal
