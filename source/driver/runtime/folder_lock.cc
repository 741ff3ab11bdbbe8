#include "folder_lock.h"

#include <fulmar/algebra/shared_failure.h>
#include <fulmar/base/errors.h>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

namespace fulmar::internal
{
namespace
{
bool is_file_at(const int descriptor, const std::filesystem::path &path)
{
  struct stat opened = {};
  struct stat named = {};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino && opened.st_dev == named.st_dev;
}
} // namespace

FolderLock::FolderLock(std::filesystem::path folder, const MPI_Comm communicator)
    : file(std::move(folder /= ".lock")), communicator(communicator)
{
}

FolderLock::~FolderLock()
{
  if (descriptor < 0)
    return;
  unlink(file.c_str());
  close(descriptor);
}

void FolderLock::claim()
{
  with_shared_failure<InputError>(communicator,
                                  [&]
                                  {
                                    if (dealii::Utilities::MPI::this_mpi_process(communicator) == 0)
                                      claim_on_this_rank();
                                  });
}

void FolderLock::claim_on_this_rank()
{
  while (descriptor < 0)
  {
    // NFS locks only files that are open for writing. The first write reports a folder's faults.
    const int opened = open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (opened < 0)
      return;
    const bool is_taken = flock(opened, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;

    // A run that was just ending may have removed the file since it was opened.
    if (!is_taken && is_file_at(opened, file))
      descriptor = opened;
    else
      close(opened);
    if (is_taken)
      throw InputError("Another run is writing into '" + file.parent_path().string() +
                       "'. Wait until it ends, or choose another folder with --output.");
  }
}
} // namespace fulmar::internal
