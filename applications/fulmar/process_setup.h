#pragma once

namespace fulmar::program
{
/// Settings of the whole process, which a library must leave to the program. Call it before MPI.
void set_up_process();
} // namespace fulmar::program
