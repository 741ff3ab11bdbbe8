#pragma once

#include "level.h"

namespace fulmar::internal
{
/// Collects what report.html shows, as a run goes. All ranks call each function.
template <int dim>
class RunReport
{
public:
  RunReport(const Settings & /*settings*/, const FlowCase<dim> & /*flow_case*/) {}

  void add_level(unsigned int /*index*/, const Level<dim> & /*level*/) {}

  /// The level that is reported. After an interruption it has only the targets' adjoints.
  void set_flow(const Level<dim> & /*level*/) {}

  void write(const OutputFolder & /*folder*/, const Result & /*result*/) const {}
};

inline void write_sweep_report(const OutputFolder & /*folder*/, const Settings & /*settings*/,
                               const SweepResult & /*sweep*/)
{
}
} // namespace fulmar::internal
