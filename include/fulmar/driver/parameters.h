#pragma once

#include <fulmar/driver/settings.h>

#include <deal.II/base/parameter_handler.h>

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

/**
 * Declares all parameters in the present subsection of an application's own handler. Those of the
 * plugins that `defaults` has are among them.
 */
void declare_parameters(dealii::ParameterHandler &handler, const Settings &defaults = {});

/**
 * Reads them from the present subsection, into settings that have the same plugins as those
 * defaults. Input paths are relative to the working directory. If it throws, nothing has changed.
 */
void parse_parameters(const dealii::ParameterHandler &handler, Settings &settings);
} // namespace fulmar
