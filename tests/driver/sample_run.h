#pragma once

#include <fulmar/driver/parameters.h>
#include <fulmar/driver/signals.h>
#include <fulmar/driver/simulation.h>

#include <gtest/gtest.h>

#include "support/scratch_folder.h"

namespace fulmar
{
/// At Mach 0.5 and 1.25 degrees, from the full potential equation.
constexpr double true_lift = 0.17896176;
constexpr double true_moment = -0.00190873;

/// A whole run of the NACA0012 in that flow, or of what "Section/Name=value" texts make of it.
struct SampleRun
{
  static Settings usual_settings()
  {
    Settings usual;
    usual.flow.alpha = 1.25;
    return usual;
  }

  static Settings shipped(const std::string &name)
  {
    Settings read;
    read_parameter_file(FULMAR_SOURCE_DIR "/prm/" + name, read);
    return read;
  }

  explicit SampleRun(const std::vector<std::string> &changes,
                     const MPI_Comm communicator = MPI_COMM_WORLD,
                     Settings start = usual_settings(), const Signals &signals = {})
      : settings(std::move(start))
  {
    settings.output.fields = false;
    settings.output.report = false;
    settings.output.folder = folder.path;
    if (communicator != MPI_COMM_WORLD)
      settings.output.folder +=
          "/" + std::to_string(dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD));
    for (const std::string &change : changes)
      set_parameter(change.substr(0, change.find('=')), change.substr(change.find('=') + 1),
                    settings);
    std::ostringstream stream;
    result = simulate(settings, communicator, stream, signals);
    log = stream.str();
  }

  const Coefficient &operator[](const std::string &name) const
  {
    return result.best.coefficients.at(name);
  }

  /// Whether a coefficient's bar holds its true value.
  testing::AssertionResult holds(const std::string &name, const double truth) const
  {
    const Coefficient &coefficient = (*this)[name];
    if (std::abs(coefficient.value - truth) <= coefficient.error.value_or(-1))
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << name << " misses " << truth << ":\n" << log;
  }

  /// Whether the tolerance is met too.
  testing::AssertionResult meets(const std::string &name, const double truth) const
  {
    if (result.status != Status::converged || !((*this)[name].error <= settings.goal.tolerance))
      return testing::AssertionFailure() << result.message << '\n' << log;
    return holds(name, truth);
  }

  /// Whether a warning with some words is in the result and in its file.
  testing::AssertionResult warns(const std::string &words) const
  {
    const auto has_words = [&](const std::string &text)
    { return text.find(words) != std::string::npos; };
    if (std::any_of(result.warnings.begin(), result.warnings.end(), has_words) &&
        has_words(folder.read(std::filesystem::path(settings.output.folder) / "result.json")))
      return testing::AssertionSuccess() << log;
    return testing::AssertionFailure() << "No warning says '" << words << "':\n" << log;
  }

  /// Whether the run ends unconverged, with such a warning and with no bar for a coefficient.
  testing::AssertionResult claims_no_bar(const std::string &name, const std::string &words) const
  {
    if (result.status != Status::limit || (*this)[name].error || (*this)[name].d_mach)
      return testing::AssertionFailure() << log;
    return warns(words);
  }

  tests::ScratchFolder folder;
  Settings settings;
  Result result;
  std::string log;
};

/// The message with which a SampleRun is refused.
inline std::string refusal(const std::vector<std::string> &changes)
{
  try
  {
    const SampleRun run(changes);
  }
  catch (const InputError &error)
  {
    return error.what();
  }
  return "It was accepted.";
}

inline testing::AssertionResult mentions(const std::string &text, const std::string &part)
{
  return text.find(part) != std::string::npos ? testing::AssertionSuccess()
                                              : testing::AssertionFailure() << text;
}
} // namespace fulmar
