#pragma once

#include <fulmar/driver/settings.h>

#include <ostream>

namespace fulmar
{
// Each of these throws InputError, with the place, the value and the fix.

/**
 * Overrides the settings that a file in one of deal.II's forms names: .prm, JSON or XML. Input
 * paths are relative to the file that gives them. What is doubtful is added to Settings::warnings.
 */
void read_parameter_file(const std::string &file, Settings &settings);

/// Sets one parameter, whose path is like "Flow/Mach".
void set_parameter(const std::string &path, const std::string &value, Settings &settings);

/// Checks every value's range.
void validate(const Settings &settings);

/// Writes a complete, commented .prm file that reads back as the same settings.
void write_parameters(std::ostream &stream, const Settings &settings);
} // namespace fulmar
