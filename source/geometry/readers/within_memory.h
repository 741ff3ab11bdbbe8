#pragma once

#include <fulmar/base/errors.h>

#include <new>
#include <string>

namespace fulmar::internal
{
/// Does some work on a mesh file, and refuses a file for which the memory runs out.
template <typename Work>
auto within_memory(const std::string &file_name, const Work &work)
{
  try
  {
    return work();
  }
  catch (const std::bad_alloc &)
  {
    throw InputError(file_name + ": the mesh does not fit in the memory. Use a coarser one, " +
                     "which Fulmar refines itself, or allow more memory.");
  }
}
} // namespace fulmar::internal
