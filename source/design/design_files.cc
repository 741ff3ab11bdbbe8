#include "design_files.h"

#include <fulmar/driver/parameters.h>

#include "design_history.h"
#include "driver/run/checkpoint_files.h"
#include "io/report_page.h"
#include "io/result_files.h"

namespace fulmar::internal
{
namespace
{
constexpr const char *best_shape_name = "optimized.dat";
constexpr const char *closest_shape_name = "closest.dat";
constexpr const char *first_surface_name = "initial_surface.csv";

std::string parameters_text(const Settings &settings)
{
  std::ostringstream stream;
  write_parameters(stream, settings);
  return stream.str();
}

std::string result_text(const Result &result)
{
  std::ostringstream stream;
  write_result_json(stream, result);
  return stream.str();
}
} // namespace

DesignFiles::DesignFiles(const DesignCase &design, const DesignRecord &record, Session &session)
    : design(design), record(record), communicator(session.communicator),
      path(design.settings.output.folder), folder(path, communicator)
{
  session.claim_folder();
}

std::optional<std::string> DesignFiles::read(const std::filesystem::path &file) const
{
  return read_on_first_rank(file, communicator);
}

void DesignFiles::write(const std::string &name, const std::string &text) const
{
  folder.write(name, [&](std::ostream &stream) { stream << text; });
}

void DesignFiles::begin(const bool is_new) const
{
  // The record comes first, as it alone has a first shape that was read from optimized.dat.
  write(record_name, encode_record(record));
  write("parameters.prm", parameters_text(design.settings));
  folder.remove(R"(report\.html|polar\.csv|closest\.dat)");
  if (!is_new)
    return;
  folder.rename(best_shape_name, "optimized.previous.dat");
  folder.remove(std::string(result_file_pattern) + R"(|design_history\.csv|initial_surface\.csv)");
  folder.remove_folder(work_folder_name);
}

void DesignFiles::add_first_flow(const std::filesystem::path &run) const
{
  write(first_surface_name, read(run / "surface.csv").value_or(""));
}

void DesignFiles::add_best_flow(const std::filesystem::path &run, Result result) const
{
  // Until now, the design's own folder may have been its Solver/Start.
  remove_checkpoints(folder);
  folder.remove(result_file_pattern);
  for (const char *name : {"surface.csv", "history.csv"})
    write(name, read(run / name).value_or(""));
  result.status = Status::limit;
  result.message = "The design has not finished.";
  write("result.json", result_text(result));
}

std::string DesignFiles::history_text() const
{
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  write_design_history(stream, record.steps, design.conditions.size());
  return stream.str();
}

void DesignFiles::save() const
{
  if (const AcceptedShape *best = record.best())
    write(best_shape_name, design.space.shape(best->variables).text(shape_title));
  else if (!record.shapes.empty())
  {
    write(closest_shape_name, design.space.shape(record.search.point).text(shape_title));
    // A smaller bar may have shown that the only feasible shape was not.
    folder.remove(R"(optimized\.dat)");
  }
  if (record.best() != nullptr)
    folder.remove(R"(closest\.dat)");
  write("design_history.csv", history_text());
  write(record_name, encode_record(record));
}

std::filesystem::path DesignFiles::last_shape() const
{
  return path / (record.best() != nullptr ? best_shape_name : closest_shape_name);
}

void DesignFiles::add_last_flow(const std::filesystem::path &run) const
{
  OutputFolder(run, communicator).remove(R"(parameters\.prm)");
  folder.remove(result_file_pattern);
  folder.take_files_of(run);
}

std::string DesignFiles::shapes_text() const
{
  constexpr std::size_t most_shapes = 8;
  constexpr int stride = 2;
  std::string text = "step,x,y\n";
  const auto add = [&](const std::string &step, const SectionTable &shape)
  {
    for (int i = 0; i < SectionTable::n_points; i += stride)
      text +=
          step + ',' + exact_text(shape.point(i)[0]) + ',' + exact_text(shape.point(i)[1]) + '\n';
  };
  add("0", record.start);
  const std::size_t n_shapes =
      record.best() != nullptr ? record.best() - record.shapes.data() + 1 : record.shapes.size();
  for (std::size_t k = 0; k < n_shapes; ++k)
    if (const AcceptedShape &shape = record.shapes[k];
        shape.number > 0 && (n_shapes - 1 - k) % (n_shapes / most_shapes + 1) == 0)
      add(std::to_string(shape.number), design.space.shape(shape.variables));
  return text;
}

std::string DesignFiles::wanted_pressures_text() const
{
  std::string text = "x,cp\n";
  for (const SidePressures &side : design.pressures)
    for (std::size_t i = 0; i < side.stations.size(); ++i)
      text += exact_text(side.stations[i]) + ',' + exact_text(side.pressures[i]) + '\n';
  return text;
}

void DesignFiles::finish(const DesignResult &result) const
{
  std::istringstream earlier(read(path / "result.json").value_or(""));
  Result outcome =
      result.points.empty() ? read_result_json(earlier).value_or(Result()) : result.points[0];
  outcome.status = result.status;
  outcome.message = result.message;
  outcome.seconds = result.seconds;
  write("result.json", result_text(outcome));
  if (result.status == Status::converged)
    folder.remove_folder(work_folder_name);
  if (!design.settings.output.report)
    return;

  const std::optional<std::string> flow_page = read(path / "report.html");
  ReportPage page("Design");
  page.add_text("parameters.prm", parameters_text(design.settings));
  page.add_text("defaults.prm", parameters_text({}));
  page.add_text("result.json", result_text(outcome));
  page.add_text("design/description", design.description());
  page.add_text("design/objective", design.objective);
  page.add_text("design_history.csv", history_text());
  page.add_text("design/shapes.csv", shapes_text());

  constexpr std::size_t most_table_bytes = 150000;
  const std::size_t first = design.conditions[0].index;
  const std::filesystem::path last_run =
      first < result.folders.size() ? path / result.folders[first] : path;
  for (const auto &[name, table] :
       {std::pair("design/first.csv", read(path / first_surface_name).value_or("")),
        {"design/last.csv", read(last_run / "surface.csv").value_or("")},
        {"design/wanted.csv", wanted_pressures_text()}})
    page.add_text(name, ThinnedTable(table, most_table_bytes).text);
  folder.write("report.html", [&](std::ostream &stream)
               { flow_page ? page.write_into(stream, *flow_page) : page.write(stream); });
}
} // namespace fulmar::internal
