#include "graph_partition.h"

#include <fulmar/base/errors.h>

#include <zoltan.h>

#include <memory>
#include <optional>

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

ZoltanPointer make_zoltan(ZoltanGraph &graph, const unsigned int n_parts,
                          const MPI_Comm communicator)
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
  Zoltan_Set_Num_Obj_Fn(zoltan.get(), ZoltanGraph::count_nodes, &graph);
  Zoltan_Set_Obj_List_Fn(zoltan.get(), ZoltanGraph::list_nodes, &graph);
  Zoltan_Set_HG_Size_CS_Fn(zoltan.get(), ZoltanGraph::count_edges, &graph);
  Zoltan_Set_HG_CS_Fn(zoltan.get(), ZoltanGraph::list_edges, &graph);
  return zoltan;
}

/// Gives nothing on any rank if Zoltan fails.
std::optional<std::vector<unsigned int>>
zoltan_parts(const GraphShare &share, const unsigned int n_parts, const MPI_Comm communicator)
{
  ZoltanGraph graph{share, count_before(share.costs.size(), communicator),
                    count_before(share.edges.size(), communicator)};
  int has_changes = 0;
  int id_length = 0;
  int local_id_length = 0;
  PartList unused;
  PartList all;
  const int status = Zoltan_LB_Partition(
      make_zoltan(graph, n_parts, communicator).get(), &has_changes, &id_length, &local_id_length,
      &unused.size, &unused.ids, &unused.local_ids, &unused.ranks, &unused.parts, &all.size,
      &all.ids, &all.local_ids, &all.ranks, &all.parts);
  if (dealii::Utilities::MPI::logical_or(status != ZOLTAN_OK && status != ZOLTAN_WARN,
                                         communicator))
    return std::nullopt;
  std::vector<unsigned int> parts(share.costs.size());
  for (int k = 0; k < all.size; ++k)
    parts[all.ids[k] - graph.first_node] = all.parts[k];
  return parts;
}

/// The same by the first rank alone.
std::optional<std::vector<unsigned int>> parts_by_first_rank(const GraphShare &share,
                                                             const unsigned int n_parts,
                                                             const MPI_Comm communicator)
{
  const GraphShare whole{gather_everywhere(share.costs, communicator),
                         gather_everywhere(share.edges, communicator)};
  std::vector<unsigned int> parts;
  if (dealii::Utilities::MPI::this_mpi_process(communicator) == 0)
    parts = zoltan_parts(whole, n_parts, MPI_COMM_SELF).value_or(parts);
  parts = gather_everywhere(parts, communicator);
  if (parts.empty())
    return std::nullopt;
  const auto first = parts.begin() + count_before(share.costs.size(), communicator);
  return std::vector(first, first + share.costs.size());
}
} // namespace

std::vector<unsigned int> partition_graph(const GraphShare &share, const MPI_Comm communicator)
{
  // One rank splits a graph of this size in milliseconds, where all would send thousands of
  // messages.
  constexpr std::size_t most_gathered_nodes = 2000;

  const unsigned int n_parts = dealii::Utilities::MPI::n_mpi_processes(communicator);
  const std::size_t n_nodes = dealii::Utilities::MPI::sum(share.costs.size(), communicator);
  std::vector<unsigned int> parts(share.costs.size(), 0);
  if (n_parts == 1)
    return parts;
  if (n_nodes <= n_parts)
  {
    std::iota(parts.begin(), parts.end(), count_before(parts.size(), communicator));
    return parts;
  }
  if (auto found = (n_nodes <= most_gathered_nodes ? parts_by_first_rank
                                                   : zoltan_parts)(share, n_parts, communicator))
    return std::move(*found);
  throw ComputationError("Zoltan could not split the mesh into " + std::to_string(n_parts) +
                         " parts.");
}
} // namespace fulmar::internal
