#include "sample_run.h"
#include "support/csv_table.h"

namespace fulmar
{
namespace
{
const std::vector<std::string> force_names = {"lift", "drag", "moment"};

/// The NACA0012, with a Hicks-Henne bump on one side.
void write_bumped_section(const std::filesystem::path &path, const double side, const double peak,
                          const double height)
{
  std::ofstream file(path);
  file << std::setprecision(15);
  constexpr int n = 150;
  for (int k = n; k >= -n; --k)
  {
    const double x = (1 - std::cos(k * M_PI / n)) / 2;
    const double sign = k < 0 ? -1 : 1;
    const double thickness =
        0.6 * (0.2969 * std::sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x))));
    const double bump = std::pow(std::sin(M_PI * std::pow(x, std::log(0.5) / std::log(peak))), 3);
    file << x << ' ' << sign * (thickness + (sign == side ? height * bump : 0)) << '\n';
  }
}
} // namespace

TEST(Derivatives, ByAngleAndMachNumberMatchDifferencesOfRuns)
{
  const auto run_at = [](const std::string &change) {
    return SampleRun({"Goal/Tolerance=1e-5", change}).result.best.coefficients;
  };
  const auto centre = run_at("Flow/Alpha=1.25");
  const auto steeper = run_at("Flow/Alpha=1.5");
  const auto flatter = run_at("Flow/Alpha=1");
  const auto faster = run_at("Flow/Mach=0.51");
  const auto slower = run_at("Flow/Mach=0.49");
  for (const std::string &name : force_names)
  {
    const double by_alpha = (steeper.at(name).value - flatter.at(name).value) / 0.5;
    EXPECT_NEAR(*centre.at(name).d_alpha, by_alpha, std::max(1e-3 * std::abs(by_alpha), 1e-5))
        << name;
    // The runs' own errors, over this small step.
    const double noise = (*faster.at(name).error + *slower.at(name).error) / 0.02;
    const double by_mach = (faster.at(name).value - slower.at(name).value) / 0.02;
    EXPECT_NEAR(*centre.at(name).d_mach, by_mach, noise) << name;
  }
}

TEST(DerivativesParallel, ByShapeMatchDifferencesOfRuns)
{
  const SampleRun centre(
      {"Goal/Targets=lift, moment", "Goal/Tolerance=2e-7", "Output/Shape modes=3"});
  const std::vector<tests::CsvRow> rows =
      tests::parse_csv(centre.folder.read("shape_derivatives.csv"));
  ASSERT_EQ(rows.size(), 6u);
  const tests::CsvRow &row =
      rows[dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) == 1 ? 0 : 5];

  const auto run_with = [&](const double height)
  {
    const std::filesystem::path file =
        centre.folder.path /
        (std::to_string(dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD)) + ".dat");
    write_bumped_section(file, row.at("side") == "upper" ? 1 : -1, std::stod(row.at("peak")),
                         height);
    return SampleRun({"Goal/Tolerance=3e-6", "Geometry/Airfoil=" + file.string()})
        .result.best.coefficients;
  };
  constexpr double height = 2e-3;
  const auto thicker = run_with(height);
  const auto thinner = run_with(-height);
  for (const char *name : {"lift", "moment"})
  {
    const double slope = (thicker.at(name).value - thinner.at(name).value) / (2 * height);
    EXPECT_NEAR(std::stod(row.at(std::string("d_") + name)), slope, 0.01 * std::abs(slope)) << name;
  }
}
} // namespace fulmar
