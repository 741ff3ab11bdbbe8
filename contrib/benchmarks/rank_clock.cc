// A library to preload into an MPI run of one thread a rank, on one machine with too few cores. It
// replaces std::chrono::steady_clock by the time that the run would take with a core for each rank.
//
// A rank's clock runs with its processor time outside MPI. A message carries its sender's clock,
// and moves the receiver's forward, as in Lamport (1978). So the clocks follow the critical path.
//
// Each rank also adds up its own time, which has its messages but no waits for other ranks. It
// lists both times in the file clock.RANK.

#include <mpi.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cmath>
#include <ctime>
#include <fstream>
#include <map>
#include <string>
#include <vector>

namespace
{
// These two are assumed, in seconds and in bytes a second.
constexpr double latency = 2e-6;
constexpr double bandwidth = 10e9;

double processor_seconds()
{
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return 1e-9 * time.tv_nsec + time.tv_sec;
}

/// When the messages from one rank to another arrive, in the order in which they were sent.
struct Arrivals
{
  std::array<std::atomic<double>, 256> times;
};

class RankClock
{
public:
  void start()
  {
    PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
    PMPI_Comm_size(MPI_COMM_WORLD, &n_ranks);
    MPI_Aint size = rank == 0 ? sizeof(Arrivals) * n_ranks * n_ranks : 0;
    int unit = 1;
    PMPI_Win_allocate_shared(size, unit, MPI_INFO_NULL, MPI_COMM_WORLD, &arrivals, &window);
    PMPI_Win_shared_query(window, 0, &size, &unit, &arrivals);
    n_sent.resize(n_ranks);
    n_received.resize(n_ranks);

    // Reading the processor's time costs some of it.
    constexpr int n_readings = 1000;
    const double before = processor_seconds();
    for (int reading = 0; reading < n_readings; ++reading)
      left = processor_seconds();
    reading_cost = (left - before) / n_readings;
  }

  void stop()
  {
    std::ofstream file("clock." + std::to_string(rank));
    for (const auto &[with_waits, without] : readings)
      file << with_waits << ' ' << without << '\n';
    PMPI_Win_free(&window);
  }

  double now() const { return time + std::max(processor_seconds() - left - reading_cost, 0.); }

  /// Runs a call of MPI while the clock stands still.
  template <typename Call>
  int pause_for(const Call &call)
  {
    const double worked = now() - time;
    time += worked;
    own_time += worked;
    if (constexpr double interval = 1e-3; time > readings.back()[0] + interval)
      readings.push_back({{time, own_time}});
    const int status = call();
    left = processor_seconds();
    return status;
  }

  void send(const int to, const MPI_Comm communicator, const double bytes)
  {
    if (to == MPI_PROC_NULL)
      return;
    const int other = world_rank(to, communicator);
    slot(rank, other, n_sent[other]++) = time + latency + bytes / bandwidth;
    own_time += latency + bytes / bandwidth;
  }

  void receive(const int from, const MPI_Comm communicator)
  {
    if (from < 0)
      return;
    const int other = world_rank(from, communicator);
    time = std::max<double>(time, slot(other, rank, n_received[other]++));
  }

  /// All ranks wait for the last, and then for a tree of messages.
  void meet(const MPI_Comm communicator, const double bytes)
  {
    int size = 1;
    PMPI_Comm_size(communicator, &size);
    std::array<double, 2> largest = {{time, bytes}};
    PMPI_Allreduce(MPI_IN_PLACE, largest.data(), 2, MPI_DOUBLE, MPI_MAX, communicator);
    const double cost = std::log2(size) * (latency + largest[1] / bandwidth);
    time = largest[0] + cost;
    own_time += cost;
  }

  /// Takes the clocks of the receives among some requests that have ended.
  void complete(const MPI_Request request, const MPI_Status &status)
  {
    if (const auto entry = receives.extract(request))
      receive(status.MPI_SOURCE, entry.mapped());
  }

  std::map<MPI_Request, MPI_Comm> receives;

private:
  std::atomic<double> &slot(const int from, const int to, const std::size_t number)
  {
    auto &times = arrivals[from * n_ranks + to].times;
    return times[number % times.size()];
  }

  static int world_rank(const int rank, const MPI_Comm communicator)
  {
    std::array<MPI_Group, 2> groups{};
    PMPI_Comm_group(communicator, groups.data());
    PMPI_Comm_group(MPI_COMM_WORLD, &groups[1]);
    int result = 0;
    PMPI_Group_translate_ranks(groups[0], 1, &rank, groups[1], &result);
    for (MPI_Group &group : groups)
      PMPI_Group_free(&group);
    return result;
  }

  int rank = 0;
  int n_ranks = 1;
  double time = 0;
  double own_time = 0;
  std::vector<std::array<double, 2>> readings = {{{0, 0}}};

  /// The processor's time when the last call of MPI ended.
  double left = 0;
  double reading_cost = 0;

  MPI_Win window = MPI_WIN_NULL;
  Arrivals *arrivals = nullptr;
  std::vector<std::size_t> n_sent;
  std::vector<std::size_t> n_received;
};

RankClock &rank_clock()
{
  static RankClock clock;
  return clock;
}

double bytes_of(const int count, const MPI_Datatype type)
{
  int size = 0;
  if (count > 0 && type != MPI_DATATYPE_NULL)
    PMPI_Type_size(type, &size);
  return 1. * count * size;
}

template <typename Function, typename... Arguments>
int collective(const MPI_Comm communicator, const double bytes, Function *function,
               Arguments... arguments)
{
  return rank_clock().pause_for(
      [&]
      {
        rank_clock().meet(communicator, bytes);
        return function(arguments...);
      });
}

template <typename Function, typename... Rest>
int sending(Function *function, const void *data, const int count, const MPI_Datatype type,
            const int to, const int tag, const MPI_Comm communicator, Rest... rest)
{
  return rank_clock().pause_for(
      [&]
      {
        rank_clock().send(to, communicator, bytes_of(count, type));
        return function(data, count, type, to, tag, communicator, rest...);
      });
}

/// `wait` ends some of the requests, and gives the index and the status of each to its argument.
template <typename Wait>
int completing(const int count, const MPI_Request *requests, const Wait &wait)
{
  return rank_clock().pause_for(
      [&]
      {
        const std::vector<MPI_Request> before(requests, requests + count);
        return wait([&](const int index, const MPI_Status &status)
                    { rank_clock().complete(before[index], status); });
      });
}
} // namespace

std::chrono::steady_clock::time_point std::chrono::steady_clock::now() noexcept
{
  return time_point(duration_cast<duration>(std::chrono::duration<double>(rank_clock().now())));
}

// The parameters of MPI's functions have other names in each of its libraries.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
int MPI_Init_thread(int *argc, char ***argv, int required, int *provided)
{
  const int status = PMPI_Init_thread(argc, argv, required, provided);
  rank_clock().start();
  return status;
}

int MPI_Finalize()
{
  rank_clock().stop();
  return PMPI_Finalize();
}

int MPI_Send(const void *data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm)
{
  return sending(PMPI_Send, data, count, type, to, tag, comm);
}

int MPI_Rsend(const void *data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm)
{
  return sending(PMPI_Rsend, data, count, type, to, tag, comm);
}

int MPI_Isend(const void *data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm,
              MPI_Request *request)
{
  return sending(PMPI_Isend, data, count, type, to, tag, comm, request);
}

int MPI_Issend(const void *data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm,
               MPI_Request *request)
{
  return sending(PMPI_Issend, data, count, type, to, tag, comm, request);
}

int MPI_Irecv(void *data, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm,
              MPI_Request *request)
{
  const int status = PMPI_Irecv(data, count, type, from, tag, comm, request);
  if (from != MPI_PROC_NULL)
    rank_clock().receives[*request] = comm;
  return status;
}

int MPI_Waitall(int count, MPI_Request *requests, MPI_Status *statuses)
{
  return completing(count, requests,
                    [&](const auto &complete)
                    {
                      std::vector<MPI_Status> own(count);
                      MPI_Status *const kept =
                          statuses == MPI_STATUSES_IGNORE ? own.data() : statuses;
                      const int status = PMPI_Waitall(count, requests, kept);
                      for (int k = 0; k < count; ++k)
                        complete(k, kept[k]);
                      return status;
                    });
}

int MPI_Wait(MPI_Request *request, MPI_Status *status)
{
  return MPI_Waitall(1, request, status == MPI_STATUS_IGNORE ? MPI_STATUSES_IGNORE : status);
}

int MPI_Waitany(int count, MPI_Request *requests, int *index, MPI_Status *status)
{
  return completing(count, requests,
                    [&](const auto &complete)
                    {
                      MPI_Status own;
                      MPI_Status &kept = status == MPI_STATUS_IGNORE ? own : *status;
                      const int result = PMPI_Waitany(count, requests, index, &kept);
                      if (*index != MPI_UNDEFINED)
                        complete(*index, kept);
                      return result;
                    });
}

int MPI_Waitsome(int count, MPI_Request *requests, int *n_ended, int *indices, MPI_Status *statuses)
{
  const int status = MPI_Waitany(count, requests, indices,
                                 statuses == MPI_STATUSES_IGNORE ? MPI_STATUS_IGNORE : statuses);
  *n_ended = *indices == MPI_UNDEFINED ? MPI_UNDEFINED : 1;
  return status;
}

int MPI_Recv(void *data, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm,
             MPI_Status *status)
{
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Irecv(data, count, type, from, tag, comm, &request);
  return MPI_Wait(&request, status);
}

int MPI_Sendrecv(const void *sent, int n_sent, MPI_Datatype sent_type, int to, int sent_tag,
                 void *data, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm,
                 MPI_Status *status)
{
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Isend(sent, n_sent, sent_type, to, sent_tag, comm, &request);
  MPI_Recv(data, count, type, from, tag, comm, status);
  return MPI_Wait(&request, MPI_STATUS_IGNORE);
}

int MPI_Sendrecv_replace(void *data, int count, MPI_Datatype type, int to, int sent_tag, int from,
                         int tag, MPI_Comm comm, MPI_Status *status)
{
  return rank_clock().pause_for(
      [&]
      {
        rank_clock().send(to, comm, bytes_of(count, type));
        const int result =
            PMPI_Sendrecv_replace(data, count, type, to, sent_tag, from, tag, comm, status);
        rank_clock().receive(from, comm);
        return result;
      });
}

int MPI_Probe(int from, int tag, MPI_Comm comm, MPI_Status *status)
{
  return rank_clock().pause_for([&] { return PMPI_Probe(from, tag, comm, status); });
}

int MPI_Iprobe(int from, int tag, MPI_Comm comm, int *flag, MPI_Status *status)
{
  return rank_clock().pause_for([&] { return PMPI_Iprobe(from, tag, comm, flag, status); });
}

int MPI_Test(MPI_Request *request, int *flag, MPI_Status *status)
{
  return completing(1, request,
                    [&](const auto &complete)
                    {
                      MPI_Status own;
                      MPI_Status &kept = status == MPI_STATUS_IGNORE ? own : *status;
                      const int result = PMPI_Test(request, flag, &kept);
                      if (*flag != 0)
                        complete(0, kept);
                      return result;
                    });
}

int MPI_Barrier(MPI_Comm comm)
{
  return collective(comm, 0, PMPI_Barrier, comm);
}

int MPI_Comm_dup(MPI_Comm comm, MPI_Comm *copy)
{
  return collective(comm, 0, PMPI_Comm_dup, comm, copy);
}

int MPI_Comm_split(MPI_Comm comm, int colour, int key, MPI_Comm *part)
{
  return collective(comm, 0, PMPI_Comm_split, comm, colour, key, part);
}

int MPI_Comm_create(MPI_Comm comm, MPI_Group group, MPI_Comm *part)
{
  return collective(comm, 0, PMPI_Comm_create, comm, group, part);
}

int MPI_Bcast(void *data, int count, MPI_Datatype type, int root, MPI_Comm comm)
{
  return collective(comm, bytes_of(count, type), PMPI_Bcast, data, count, type, root, comm);
}

int MPI_Allreduce(const void *sent, void *data, int count, MPI_Datatype type, MPI_Op op,
                  MPI_Comm comm)
{
  return collective(comm, bytes_of(count, type), PMPI_Allreduce, sent, data, count, type, op, comm);
}

int MPI_Reduce(const void *sent, void *data, int count, MPI_Datatype type, MPI_Op op, int root,
               MPI_Comm comm)
{
  return collective(comm, bytes_of(count, type), PMPI_Reduce, sent, data, count, type, op, root,
                    comm);
}

int MPI_Scan(const void *sent, void *data, int count, MPI_Datatype type, MPI_Op op, MPI_Comm comm)
{
  return collective(comm, bytes_of(count, type), PMPI_Scan, sent, data, count, type, op, comm);
}

int MPI_Exscan(const void *sent, void *data, int count, MPI_Datatype type, MPI_Op op, MPI_Comm comm)
{
  return collective(comm, bytes_of(count, type), PMPI_Exscan, sent, data, count, type, op, comm);
}

int MPI_Reduce_scatter(const void *sent, void *data, const int *counts, MPI_Datatype type,
                       MPI_Op op, MPI_Comm comm)
{
  return collective(comm, bytes_of(counts[0], type), PMPI_Reduce_scatter, sent, data, counts, type,
                    op, comm);
}

int MPI_Reduce_scatter_block(const void *sent, void *data, int count, MPI_Datatype type, MPI_Op op,
                             MPI_Comm comm)
{
  return collective(comm, bytes_of(count, type), PMPI_Reduce_scatter_block, sent, data, count, type,
                    op, comm);
}

int MPI_Allgather(const void *sent, int n_sent, MPI_Datatype sent_type, void *data, int count,
                  MPI_Datatype type, MPI_Comm comm)
{
  return collective(comm, bytes_of(count, type), PMPI_Allgather, sent, n_sent, sent_type, data,
                    count, type, comm);
}

int MPI_Alltoall(const void *sent, int n_sent, MPI_Datatype sent_type, void *data, int count,
                 MPI_Datatype type, MPI_Comm comm)
{
  return collective(comm, bytes_of(count, type), PMPI_Alltoall, sent, n_sent, sent_type, data,
                    count, type, comm);
}

int MPI_Gather(const void *sent, int n_sent, MPI_Datatype sent_type, void *data, int count,
               MPI_Datatype type, int root, MPI_Comm comm)
{
  return collective(comm, bytes_of(n_sent, sent_type), PMPI_Gather, sent, n_sent, sent_type, data,
                    count, type, root, comm);
}

int MPI_Scatter(const void *sent, int n_sent, MPI_Datatype sent_type, void *data, int count,
                MPI_Datatype type, int root, MPI_Comm comm)
{
  return collective(comm, bytes_of(count, type), PMPI_Scatter, sent, n_sent, sent_type, data, count,
                    type, root, comm);
}

int MPI_Gatherv(const void *sent, int n_sent, MPI_Datatype sent_type, void *data, const int *counts,
                const int *starts, MPI_Datatype type, int root, MPI_Comm comm)
{
  return collective(comm, bytes_of(n_sent, sent_type), PMPI_Gatherv, sent, n_sent, sent_type, data,
                    counts, starts, type, root, comm);
}

int MPI_Allgatherv(const void *sent, int n_sent, MPI_Datatype sent_type, void *data,
                   const int *counts, const int *starts, MPI_Datatype type, MPI_Comm comm)
{
  return collective(comm, bytes_of(n_sent, sent_type), PMPI_Allgatherv, sent, n_sent, sent_type,
                    data, counts, starts, type, comm);
}

int MPI_Alltoallv(const void *sent, const int *n_sent, const int *sent_starts,
                  MPI_Datatype sent_type, void *data, const int *counts, const int *starts,
                  MPI_Datatype type, MPI_Comm comm)
{
  return collective(comm, bytes_of(counts[0], type), PMPI_Alltoallv, sent, n_sent, sent_starts,
                    sent_type, data, counts, starts, type, comm);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
