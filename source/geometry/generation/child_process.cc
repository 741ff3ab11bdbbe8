#include "child_process.h"

#include <fulmar/base/errors.h>

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <string>

namespace fulmar::internal
{
namespace
{
/// The child sends this, and then the bytes of its numbers or of its error's message.
struct ReplyHeader
{
  std::uint64_t has_failed;
  std::uint64_t n_bytes;
};

/// Repeats read() or write() until all bytes have passed, and says whether they have.
template <typename Transfer, typename Byte>
bool transfer_all(const Transfer transfer, const int descriptor, Byte *bytes, std::size_t n_bytes)
{
  while (n_bytes > 0)
  {
    const ssize_t n_passed = transfer(descriptor, bytes, n_bytes);
    if (n_passed < 0 && errno == EINTR)
      continue;
    if (n_passed <= 0)
      return false;
    bytes += n_passed;
    n_bytes -= n_passed;
  }
  return true;
}

/// _exit() runs none of the parent's destructors and flushes none of its files.
[[noreturn]] void reply_and_exit(const int descriptor, const bool has_failed, const void *bytes,
                                 const std::size_t n_bytes)
{
  const ReplyHeader header{has_failed, n_bytes};
  const bool is_sent =
      transfer_all(::write, descriptor, reinterpret_cast<const char *>(&header), sizeof(header)) &&
      transfer_all(::write, descriptor, static_cast<const char *>(bytes), n_bytes);
  _exit(is_sent ? 0 : 1);
}

/// No exception may leave, or the child would go on with the parent's program.
[[noreturn]] void work_as_child(const int descriptor,
                                const std::function<std::vector<double>()> &work)
{
  try
  {
    const std::vector<double> numbers = work();
    reply_and_exit(descriptor, false, numbers.data(), numbers.size() * sizeof(double));
  }
  catch (const std::exception &error)
  {
    reply_and_exit(descriptor, true, error.what(), std::strlen(error.what()));
  }
  catch (...)
  {
    _exit(1);
  }
}
} // namespace

std::vector<double> in_child_process(const std::function<std::vector<double>()> &work)
{
  const auto cannot_start = [](const int code)
  { return ComputationError(std::string("No child process can start: ") + std::strerror(code)); };
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw cannot_start(errno);
  const auto [from_child, to_parent] = ends;
  const pid_t child = fork();
  const int fork_error = errno;
  if (child == 0)
  {
    close(from_child);
    work_as_child(to_parent, work);
  }
  close(to_parent);

  ReplyHeader header{};
  bool is_whole =
      transfer_all(::read, from_child, reinterpret_cast<char *>(&header), sizeof(header));
  std::vector<double> numbers((header.n_bytes + sizeof(double) - 1) / sizeof(double));
  char *const bytes = reinterpret_cast<char *>(numbers.data());
  is_whole = is_whole && transfer_all(::read, from_child, bytes, header.n_bytes);
  close(from_child);
  if (child < 0)
    throw cannot_start(fork_error);
  // The status is not used, since an application that handles SIGCHLD may have taken it.
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR)
    continue;

  if (!is_whole)
    throw ComputationError("A child process ended without a result.");
  if (header.has_failed != 0)
    throw ComputationError(std::string(bytes, header.n_bytes));
  return numbers;
}
} // namespace fulmar::internal
