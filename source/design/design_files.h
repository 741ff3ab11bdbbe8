#pragma once

#include "design_record.h"

namespace fulmar::internal
{
constexpr const char *record_name = "design_checkpoint.json";

/// The files of a design, which follow its record. All ranks call each function.
class DesignFiles
{
public:
  /// All that it is given must outlive it.
  DesignFiles(const DesignCase &design, const DesignRecord &record, Session &session);

  /// A new design sets an earlier optimized.dat aside, and removes the other results.
  void begin(bool is_new) const;

  /// Takes the results of the run in a folder as those of the first shape, or of the best one so
  /// far.
  void add_first_flow(const std::filesystem::path &run) const;
  void add_best_flow(const std::filesystem::path &run, Result result) const;

  /// The best shape, the history and the record.
  void save() const;

  /// The file of the shape that the design ends with: optimized.dat, or else closest.dat.
  std::filesystem::path last_shape() const;

  /// Takes over the files of the last shape's own run.
  void add_last_flow(const std::filesystem::path &run) const;

  /// Puts the design's outcome into result.json, and its steps into report.html.
  void finish(const DesignResult &result) const;

private:
  std::optional<std::string> read(const std::filesystem::path &file) const;
  void write(const std::string &name, const std::string &text) const;
  std::string history_text() const;
  std::string shapes_text() const;
  std::string wanted_pressures_text() const;

  const DesignCase &design;
  const DesignRecord &record;
  MPI_Comm communicator;
  std::filesystem::path path;
  OutputFolder folder;
};
} // namespace fulmar::internal
