#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace fulmar
{
enum class Status
{
  /// The tolerance is met.
  converged,
  /// A limit was reached first. The result is the best so far.
  limit,
  failed
};

/// Where an error bar comes from. The parts add up to it.
struct ErrorParts
{
  double discretization = 0;

  /// The polynomial wall, and quadrature.
  double geometry = 0;

  /// Unfinished iterations, and round-off.
  double algebraic = 0;

  /// The finite domain. Zero where the user chose the domain.
  double far_field = 0;

  double sum() const { return discretization + geometry + algebraic + far_field; }
};

/// A force or moment coefficient, or another output.
struct Coefficient
{
  /// The best value.
  double value = std::numeric_limits<double>::quiet_NaN();

  /// The half-width of its error bar, where one was computed.
  std::optional<double> error;
  ErrorParts error_parts;

  /// \f$J_h(w_h)\f$, without the correction by the error estimate.
  double uncorrected = std::numeric_limits<double>::quiet_NaN();

  /// The signed estimate of the error of `uncorrected`, and its bound.
  std::optional<double> eta_I;
  std::optional<double> eta_II;

  /// The derivatives by the angle in degrees and by the Mach number, on the reported level.
  std::optional<double> d_alpha{};
  std::optional<double> d_mach{};
};

/// What was found on one mesh.
struct LevelResult
{
  /// "lift", "drag" and "moment"; "lift_1" and so on for several elements; and those asked for.
  std::map<std::string, Coefficient> coefficients = {{"lift", {}}, {"drag", {}}, {"moment", {}}};

  /// Of all components.
  std::uint64_t n_unknowns = 0;
  std::uint64_t n_cells = 0;
  unsigned int min_degree = 0;
  unsigned int max_degree = 0;
  unsigned int n_nonlinear_steps = 0;
  unsigned int n_linear_iterations = 0;

  /// Since the run began, or was last resumed.
  double seconds = 0;

  /// The largest of the ranks' work over their mean, less 1.
  double load_imbalance = 0;

  /// The largest of the ranks' matrices with their factors.
  double matrix_megabytes = 0;
};

/// What a run found, and how it ended.
struct Result
{
  Status status = Status::failed;

  /// Why the run ended.
  std::string message;

  std::vector<LevelResult> levels;

  /// The level that is reported: the last one, unless a run at its limit had a better one before.
  LevelResult best;

  double seconds = 0;

  /// Of those: "input", "flow", "adjoint", "estimate", "adaptation" and "output".
  std::map<std::string, double> phase_seconds;

  /// The airfoil's own title, or the name of the mesh or domain.
  std::string title{};

  double mach = 0;

  /// In degrees. Where a lift was asked for, it is the angle that was found.
  double alpha = 0;

  /// What the user should know before using the numbers, such as why one has no bar.
  std::vector<std::string> warnings{};

  /// Of a nozzle, whose `mach` is the 1 of its sonic reference state.
  std::optional<double> back_pressure{};
};

/// The outcome of several flight conditions.
struct SweepResult
{
  /// The worst of the points', or Status::limit if some were not reached.
  Status status = Status::failed;

  std::string message;

  /// Mach number by Mach number. Points that an earlier run had finished have no `levels`.
  std::vector<Result> points;

  /// Each point's folder within the sweep's.
  std::vector<std::string> folders;

  double seconds = 0;
};
} // namespace fulmar
