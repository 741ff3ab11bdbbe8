#pragma once

#include <functional>

namespace fulmar::program
{
/// Settings of the whole process, which a library must leave to the program. Call it before MPI.
void set_up_process();

/// Catches SIGTERM, SIGINT and SIGUSR1, and gives a function that says whether one has come.
std::function<bool()> catch_stop_signals();
} // namespace fulmar::program
