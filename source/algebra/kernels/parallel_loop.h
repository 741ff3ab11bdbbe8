#pragma once

#include <functional>

namespace fulmar::internal
{
/**
 * Calls a worker for 0 ... n - 1, on as many threads as dealii::MultithreadInfo allows. Indices are
 * handed out in order, `chunk` at a time, so a worker may wait for the end of an earlier one.
 */
void parallel_loop(unsigned int n, const std::function<void(unsigned int)> &worker,
                   unsigned int chunk = 8);
} // namespace fulmar::internal
