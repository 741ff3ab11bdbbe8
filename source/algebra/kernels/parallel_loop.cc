#include "parallel_loop.h"

#include <deal.II/base/multithread_info.h>
#include <deal.II/base/parallel.h>

#include <atomic>

namespace fulmar::internal
{
void parallel_loop(const unsigned int n, const std::function<void(unsigned int)> &worker,
                   const unsigned int chunk)
{
  std::atomic<unsigned int> next = 0;
  const auto work = [&](unsigned int /*first_thread*/, unsigned int /*end*/)
  {
    for (unsigned int first = next.fetch_add(chunk); first < n; first = next.fetch_add(chunk))
      for (unsigned int i = first; i < std::min(first + chunk, n); ++i)
        worker(i);
  };

  const unsigned int n_threads = dealii::MultithreadInfo::n_threads();
  if (n_threads == 1 || n <= chunk)
    work(0, 1);
  else
    dealii::parallel::apply_to_subranges(0u, n_threads, work, 1);
}
} // namespace fulmar::internal
