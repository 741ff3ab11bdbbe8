#pragma once

#include "driver/case/flow_case.h"
#include "driver/runtime/console.h"
#include "driver/runtime/session.h"
#include "io/checkpoint.h"

namespace fulmar::internal
{
/// Where an adaptive run begins.
struct Origin
{
  /// Without one, it begins on the first mesh.
  std::optional<Checkpoint> checkpoint;

  /// Whether the checkpoint is of another flight condition or shape, and so only a guess.
  bool is_neighbour = false;

  /// Whether it is the newest in the run's own folder, which must then keep it.
  bool is_own = false;

  /// Whether the user chose it, so that nothing is known of what its mesh was made for.
  bool is_foreign = false;
};

template <int dim>
struct Run;
template <int dim>
class Level;

/**
 * Takes the reported level of a plane run, and may add to its result. It is called in place of the
 * other outputs' bars, the derivatives and the pictures, and only if the level's bars can be
 * trusted.
 */
using Inspection = std::function<void(const Run<2> &, Level<2> &, LevelResult &)>;

/// One adaptive run at one angle.
struct Task
{
  Settings settings;

  /// What the user gave, of which this may be one step.
  const Settings &asked;

  Session &session;
  Console &console;

  /// Optional: why a result that meets its tolerance is not yet the answer, or nothing if it is.
  std::function<std::optional<std::string>(const LevelResult &)> objection{};

  /// Optional.
  Inspection inspection{};
};

/**
 * The loop of algorithm.h, from a checkpoint to the files. A result that meets an objection has
 * Status::limit, and only its targets have bars and derivatives.
 */
template <int dim>
Result adapt_to_tolerance(const Task &task, const FlowCase<dim> &flow_case, Origin origin);
} // namespace fulmar::internal
