#include "design_history.h"

#include "io/result_files.h"

namespace fulmar::internal
{
void write_design_history(std::ostream &stream, const std::vector<DesignStep> &steps,
                          const std::size_t n_flights)
{
  stream << "step,outcome,accepted,feasible,objective,objective_error,tolerance,thickness,area";
  for (std::size_t k = 1; k <= n_flights; ++k)
    for (const char *name : {"alpha", "lift", "drag", "moment"})
      stream << ',' << name << (n_flights == 1 ? "" : '_' + std::to_string(k));
  stream << ",unknowns,seconds\n";
  for (const DesignStep &step : steps)
  {
    stream << step.number << ',' << step.outcome << ','
           << int(step.outcome != "rejected" && step.outcome != "failed") << ','
           << int(step.is_feasible);
    std::vector<double> values = {step.objective, step.error, step.tolerance, step.thickness,
                                  step.area};
    const std::size_t n_values = values.size() + 4 * n_flights;
    for (const DesignStep::Flight &flight : step.flights)
      values.insert(values.end(), {flight.alpha, flight.lift, flight.drag, flight.moment});
    values.resize(n_values, NAN);
    for (const double value : values)
      stream << ',' << csv_number(value);
    stream << ',' << step.n_unknowns << ',' << exact_text(step.seconds) << '\n';
  }
}
} // namespace fulmar::internal
