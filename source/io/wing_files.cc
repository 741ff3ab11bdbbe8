#include "wing_files.h"

#include <boost/serialization/array.hpp>

#include "parallel/gather.h"
#include "result_files.h"

namespace fulmar::internal
{
namespace
{
/// A straight piece of a cut, which runs anticlockwise about the solid: x, height and cp at its
/// ends.
using CutPiece = std::array<double, 6>;

/// Of each face's edges.
constexpr unsigned int n_cut_divisions = 8;

class WallCuts
{
public:
  WallCuts(const HpSpace<3> &space, const Vector &w, const FreeStream<3> &free_stream,
           const BoundaryIds &walls)
      : communicator(space.communicator()), up(free_stream.up),
        patches(sample_walls(space, w, free_stream, walls, n_cut_divisions))
  {
    for (const auto &patch : patches)
      for (const PressureSample &sample : patch)
      {
        least = std::min(least, sample.point[3 - up]);
        most = std::max(most, sample.point[3 - up]);
      }
    least = dealii::Utilities::MPI::min(least, communicator);
    most = dealii::Utilities::MPI::max(most, communicator);
  }

  /// All ranks' pieces, on the first.
  std::vector<CutPiece> at(double station) const
  {
    // A plane of symmetry has a cut too.
    if (std::abs(station - least) < 1e-9 * (most - least))
      station = least + 1e-9 * (most - least);
    std::vector<CutPiece> own;
    const auto is_beyond = [&](const PressureSample &at) { return at.point[3 - up] > station; };
    for (const auto &patch : patches)
      if (std::any_of(patch.begin(), patch.end(), is_beyond) &&
          !std::all_of(patch.begin(), patch.end(), is_beyond))
        for (const auto &[a, b, c] : triangles)
          cut_triangle({{patch[a], patch[b], patch[c]}}, station, own);
    std::vector<CutPiece> all;
    for (const auto &part : gather_on_first(std::move(own), communicator))
      all.insert(all.end(), part.begin(), part.end());
    return all;
  }

  /// Along the span.
  double least = std::numeric_limits<double>::max();
  double most = std::numeric_limits<double>::lowest();

private:
  void cut_triangle(const std::array<PressureSample, 3> &corners, const double station,
                    std::vector<CutPiece> &pieces) const
  {
    std::optional<CutPiece> piece;
    for (unsigned int i = 0; i < 3; ++i)
    {
      const PressureSample &from = corners[i];
      const PressureSample &to = corners[(i + 1) % 3];
      const double before = from.point[3 - up] - station;
      const double after = to.point[3 - up] - station;
      if ((before > 0) == (after > 0))
        continue;
      const double share = before / (before - after);
      const dealii::Point<3> point = from.point + share * (to.point - from.point);
      piece = piece.value_or(CutPiece{});
      double *end = piece->data() + ((after > 0) == (up == 2) ? 0 : 3);
      end[0] = point[0];
      end[1] = point[up];
      end[2] = from.cp + share * (to.cp - from.cp);
    }
    if (piece)
      pieces.push_back(*piece);
  }

  MPI_Comm communicator;
  unsigned int up;
  std::vector<std::vector<PressureSample>> patches;
  std::vector<std::array<unsigned int, 3>> triangles = lattice_triangles(n_cut_divisions);
};

/// The foremost point of a cut, and the rearmost, as x + i height.
std::pair<std::complex<double>, std::complex<double>> ends_of(const std::vector<CutPiece> &cut)
{
  const auto [nose, tail] = std::minmax_element(cut.begin(), cut.end());
  return {{(*nose)[0], (*nose)[1]}, {(*tail)[0], (*tail)[1]}};
}

std::string csv_row(const std::vector<double> &values, const unsigned int element)
{
  std::string row;
  for (const double value : values)
    row += exact_text(value) + ',';
  return row + std::to_string(element) + '\n';
}

/// The station, the chord, and the loading, lift, drag and moment of the section.
std::vector<double> section_loads(const std::vector<CutPiece> &cut, const double station,
                                  const FreeStream<3> &free_stream)
{
  const auto [nose, tail] = ends_of(cut);
  const double chord = (tail - nose).real();
  std::complex<double> force;
  double moment = 0;
  for (const CutPiece &piece : cut)
  {
    const std::complex<double> from(piece[0], piece[1]);
    const std::complex<double> to(piece[3], piece[4]);
    const std::complex<double> part = std::complex(0., (piece[2] + piece[5]) / 2) * (to - from);
    force += part;
    moment -= (std::conj((from + to) / 2. - 0.75 * nose - 0.25 * tail) * part).imag();
  }
  force *= std::polar(1., -free_stream.angle);
  return {station,
          chord,
          force.imag() / free_stream.reference_length,
          force.imag() / chord,
          force.real() / chord,
          moment / (chord * chord)};
}

std::string loading_rows(const WallCuts &cuts, const FreeStream<3> &free_stream,
                         const unsigned int element)
{
  // They crowd toward the tips, where the loading falls like a square root.
  constexpr unsigned int n_stations = 60;
  const bool is_half = std::abs(cuts.least) < 1e-9 * cuts.most;
  std::string rows;
  for (unsigned int k = 0; k < n_stations; ++k)
  {
    const double sine = std::sin(dealii::numbers::PI / 2 * (k + 0.5) / n_stations);
    const double station = cuts.least + (cuts.most - cuts.least) * (is_half ? sine : sine * sine);
    if (const std::vector<CutPiece> cut = cuts.at(station); cut.size() > 2)
      rows += csv_row(section_loads(cut, station, free_stream), element);
  }
  return rows;
}

/// From the trailing edge along the upper side to the nose, and back along the lower.
std::string station_rows(std::vector<CutPiece> cut, const double station,
                         const unsigned int element)
{
  if (cut.size() < 3)
    return "";
  const auto [nose, tail] = ends_of(cut);
  const auto side = [](const CutPiece &piece) { return piece[3] < piece[0] ? 1. : -1.; };
  const auto place = [&](const CutPiece &piece)
  { return std::pair(-side(piece), -side(piece) * (piece[0] + piece[3])); };
  std::sort(cut.begin(), cut.end(),
            [&](const CutPiece &a, const CutPiece &b) { return place(a) < place(b); });
  std::string rows;
  for (const CutPiece &piece : cut)
  {
    const double x = (piece[0] + piece[3]) / 2;
    rows +=
        csv_row({station, x, (piece[1] + piece[4]) / 2, (x - nose.real()) / (tail - nose).real(),
                 (piece[2] + piece[5]) / 2, side(piece)},
                element);
  }
  return rows;
}
} // namespace

void write_wing_files(const OutputFolder &folder, const HpSpace<3> &space, const Vector &w,
                      const FreeStream<3> &free_stream, const std::vector<BoundaryIds> &elements,
                      std::vector<double> stations)
{
  std::string loading = "span,chord,loading,lift,drag,moment,element\n";
  std::string pressures = "span,x,height,x_over_chord,cp,side,element\n";
  for (unsigned int k = 0; k < elements.size(); ++k)
  {
    const WallCuts cuts(space, w, free_stream, elements[k]);
    if (!(cuts.least < cuts.most))
      continue;
    loading += loading_rows(cuts, free_stream, k + 1);
    if (stations.empty())
      for (const double share : {0.2, 0.4, 0.6, 0.8, 0.95})
        stations.push_back(share * (cuts.most > -cuts.least / 2 ? cuts.most : cuts.least));
    for (const double station : stations)
      pressures += station_rows(cuts.at(station), station, k + 1);
  }
  folder.write("loading.csv", [&](std::ostream &stream) { stream << loading; });
  folder.write("stations.csv", [&](std::ostream &stream) { stream << pressures; });
}
} // namespace fulmar::internal
