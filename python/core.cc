// The module fulmar._core, whose types _core.pyi gives. Texts pass as bytes, as paths may be any.

#include <fulmar/algebra/shared_failure.h>
#include <fulmar/design/optimize.h>
#include <fulmar/driver/signals.h>

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>

#include "command_line.h"
#include "design/design_history.h"
#include "io/result_files.h"
#include "mpi_world.h"
#include "process_setup.h"

namespace fulmar::python
{
namespace
{
namespace py = pybind11;

/// What a call tells its caller, and the flag that stops it.
class Observer
{
public:
  Observer(py::object on_line, py::object on_progress)
      : on_line(std::move(on_line)), on_progress(std::move(on_progress))
  {
  }

  bool wants_lines() const { return !on_line.is_none(); }
  bool wants_progress() const { return !on_progress.is_none(); }

  void line(const std::string &text) const { tell(on_line, text); }

  template <typename... Numbers>
  void progress(const std::string &text, const Numbers... numbers) const
  {
    tell(on_progress, text, numbers...);
  }

  mutable std::atomic<bool> should_stop = false;

private:
  /// An exception must not pass through the solver on one rank alone, so Python catches its own.
  template <typename... Numbers>
  void tell(const py::object &function, const std::string &text, const Numbers... numbers) const
  {
    const py::gil_scoped_acquire lock;
    if (py::bool_(function(py::bytes(text), numbers...)))
      should_stop = true;
  }

  py::object on_line;
  py::object on_progress;
};

/// Hands on what has been written whenever it is flushed.
class LogBuffer : public std::stringbuf
{
public:
  explicit LogBuffer(const Observer &observer) : observer(observer) {}

protected:
  int sync() override
  {
    if (observer.wants_lines())
      observer.line(str());
    str({});
    return 0;
  }

private:
  const Observer &observer;
};

template <typename Write, typename... Contents>
std::string text_of(const Write &write, const Contents &...contents)
{
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  write(stream, contents...);
  return stream.str();
}

/// What any call has found.
struct Outcome
{
  std::vector<Result> points;
  std::vector<std::string> folders;
  std::vector<std::array<double, 2>> coordinates{};
};

Result failure(const Settings &settings, const std::string &message)
{
  Result result;
  result.message = message;
  result.mach = settings.flow.mach;
  result.alpha = settings.flow.alpha;
  if (fulmar::is_nozzle(settings))
    result.back_pressure = settings.nozzle.back_pressure;
  return result;
}

void require_fitting_function(const std::string &function, const Settings &settings)
{
  if (is_design(settings) != (function == "optimize"))
    throw InputError(is_design(settings)
                         ? "The options ask for a design. Call fulmar.optimize() for them."
                         : "A design needs an objective. Give minimize, maximize or pressures.");
  if (function == "solve" && is_sweep(settings))
    throw InputError("The options have several flight conditions. Call fulmar.polar() for them.");
}

Outcome compute(const std::string &function, const Settings &settings, const MPI_Comm communicator,
                const Observer &observer)
{
  LogBuffer buffer(observer);
  std::ostream log(&buffer);
  if (function == "check")
  {
    (is_design(settings) ? check_design : check_input)(settings, communicator, log);
    return {};
  }
  require_fitting_function(function, settings);
  Signals signals;
  signals.should_stop = [&] { return observer.should_stop.load(); };
  if (function == "optimize")
  {
    DesignSignals of_design{{}, signals.should_stop};
    if (observer.wants_progress())
      of_design.step_finished = [&](const DesignStep &step)
      {
        observer.progress(
            text_of(internal::write_design_history, std::vector{step}, step.flights.size()));
      };
    const DesignResult design = optimize(settings, communicator, log, of_design);
    return {design.points, design.folders, design.coordinates};
  }

  if (observer.wants_progress())
    signals.level_finished.connect(
        [&](const unsigned int number, const LevelResult &level)
        {
          Result so_far;
          so_far.best = level;
          so_far.seconds = level.seconds;
          observer.progress(text_of(internal::write_result_json, so_far), number);
        });
  if (function == "solve")
    return {{simulate(settings, communicator, log, signals)}, {""}};
  const SweepResult swept = sweep(settings, communicator, log, signals);
  return {swept.points, swept.folders};
}

py::tuple run(const std::string &function, const std::vector<std::string> &arguments,
              const Ranks &ranks, const Observer &observer)
{
  Outcome outcome;
  std::optional<std::string> refusal;
  {
    const py::gil_scoped_release unlocked;
    program::Command command;
    try
    {
      internal::with_shared_failure<InputError>(
          ranks.communicator,
          [&] { command = program::parse_command_line(arguments, program::cores_of_task()); });
      outcome = compute(function, command.settings, ranks.communicator, observer);
    }
    catch (const InputError &error)
    {
      refusal = error.what();
    }
    catch (const ComputationError &error)
    {
      outcome = {{failure(command.settings, error.what())}, {""}};
    }
  }
  py::list points;
  for (std::size_t k = 0; k < outcome.points.size(); ++k)
    points.append(py::make_tuple(py::bytes(text_of(internal::write_result_json, outcome.points[k])),
                                 py::bytes(outcome.folders[k])));
  return py::make_tuple(refusal ? py::object(py::bytes(*refusal)) : py::none(), points,
                        outcome.coordinates);
}

py::list gather(const Ranks &ranks, const std::string &bytes)
{
  std::vector<std::string> parts;
  {
    const py::gil_scoped_release unlocked;
    parts = ranks.gather(bytes);
  }
  py::list all;
  for (const std::string &part : parts)
    all.append(py::bytes(part));
  return all;
}
} // namespace
} // namespace fulmar::python

PYBIND11_MODULE(_core, module)
{
  using namespace fulmar::python;
  py::register_local_exception<fulmar::InputError>(module, "BadCommunicator");
  module.attr("version") = FULMAR_VERSION;
  module.def("start_mpi", start_mpi);
  module.def("finish_mpi", finish_mpi);
  module.def("allows_threads", allows_threads);
  module.def("run", run);
  py::class_<Ranks>(module, "Ranks")
      .def(py::init(
          [](const std::optional<MPI_Fint> handle, const bool alone)
          {
            const py::gil_scoped_release unlocked;
            return std::make_unique<Ranks>(handle, alone);
          }))
      .def_property_readonly("rank", &Ranks::rank)
      .def_property_readonly("size", &Ranks::size)
      .def("gather", gather);
  py::class_<Observer>(module, "Observer")
      .def(py::init<py::object, py::object>())
      .def("stop", [](Observer &observer) { observer.should_stop = true; });
}
