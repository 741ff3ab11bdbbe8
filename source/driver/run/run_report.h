#pragma once

#include "driver/level/level.h"
#include "io/report_views.h"

namespace fulmar::internal
{
/// Collects what report.html shows, as a run goes. All ranks call each function.
template <int dim>
class RunReport
{
public:
  /// Both must outlive it.
  RunReport(const Settings &settings, const FlowCase<dim> &flow_case);

  void add_level(unsigned int index, const Level<dim> &level);

  /// The level that is reported. After an interruption it has only the targets' adjoints.
  void set_flow(const Level<dim> &level);

  /// It comes after surface.csv and the fields, which it looks for in the folder.
  void write(const OutputFolder &folder, const Result &result) const;

private:
  ReportPage page(const Result &result) const;

  const Settings &settings;
  const FlowCase<dim> &flow_case;

  /// Those that the mesh is adapted to, which may not be those of the settings.
  std::vector<std::string> targets;

  ReportViews views;
};

void write_sweep_report(const OutputFolder &folder, const Settings &settings,
                        const SweepResult &sweep);
} // namespace fulmar::internal
