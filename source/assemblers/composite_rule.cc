#include <fulmar/assemblers/composite_rule.h>

#include <deal.II/base/quadrature_lib.h>

namespace fulmar::internal
{
namespace
{
/// A point of the unit line, square or cube. Coordinates beyond its axes are 0.
using UnitPoint = std::array<double, 3>;

/// It is flat along the axes where its size is 0.
struct UnitBox
{
  UnitPoint corner{};
  UnitPoint size{};
};

/// How far boxes are bisected: to a depth, or until too many of one depth are rough.
struct BisectionLimits
{
  unsigned int depth;
  std::size_t n_rough_boxes;
};

/// An edge's jumps are placed to 1e-12 of its length.
constexpr BisectionLimits edge_limits = {40, 1000};

/// A spot has few rough boxes at any depth, and a curve doubles them at each.
constexpr BisectionLimits box_limits = {30, 16};

/// The rule across the lines is far less exact than this.
constexpr BisectionLimits line_limits = {24, 16};

/// Calls `use` with the coordinates of each point of a tensor rule in a box, and with its weight.
template <typename Use>
void for_tensor_points(const UnitBox &box, const dealii::Quadrature<1> &rule, const Use &use)
{
  std::array<unsigned int, 3> counts{};
  for (unsigned int axis = 0; axis < 3; ++axis)
    counts[axis] = box.size[axis] > 0 ? rule.size() : 1;
  for (unsigned int index = 0; index < counts[0] * counts[1] * counts[2]; ++index)
  {
    UnitPoint point = box.corner;
    double weight = 1;
    for (unsigned int axis = 0, rest = index; axis < 3; rest /= counts[axis++])
      if (box.size[axis] > 0)
      {
        point[axis] += box.size[axis] * rule.point(rest % counts[axis])[0];
        weight *= box.size[axis] * rule.weight(rest % counts[axis]);
      }
    use(point, weight);
  }
}

const dealii::Quadrature<1> &gauss_rule(const unsigned int n_points)
{
  thread_local std::map<unsigned int, dealii::QGauss<1>> rules;
  return rules.try_emplace(n_points, n_points).first->second;
}

/// The shape of a face or a cell, as the polynomial through its nodes.
template <int dim>
class NodalShape
{
public:
  NodalShape(const std::vector<FacePoint<dim>> &nodes, const unsigned int n_axes)
      : nodes(nodes), n_axes(n_axes),
        gauss(gauss_rule(std::lround(std::pow(nodes.size(), 1. / n_axes))))
  {
    std::fill_n(whole.size.begin(), n_axes, 1.);
    for_tensor_points(whole, gauss,
                      [&](const UnitPoint & /*point*/, const double weight)
                      { densities.push_back(nodes[densities.size()].weight / weight); });
    Assert(densities.size() == nodes.size(), dealii::ExcMessage("The nodes are no tensor grid."));
  }

  /// The weight is that of a unit of the reference box. It leaves lagrange() at this point.
  FacePoint<dim> at(const UnitPoint &point)
  {
    set_lagrange(point);
    FacePoint<dim> sum{0, {}, {}};
    // Offsets keep a coordinate exact where it is constant.
    for (unsigned int q = 0; q < nodes.size(); ++q)
    {
      sum.weight += values[q] * densities[q];
      sum.normal += values[q] * (nodes[q].normal - nodes[0].normal);
      sum.position += values[q] * (nodes[q].position - nodes[0].position);
    }
    sum.position += nodes[0].position;
    sum.normal += nodes[0].normal;
    if (n_axes < dim)
      sum.normal /= sum.normal.norm();
    return sum;
  }

  const std::vector<double> &lagrange() const { return values; }

  /// The hull of the corners, and twice what the points midway between them bulge beyond it.
  Region<dim> region(const UnitBox &box)
  {
    static const dealii::QTrapezoid<1> ends;
    static const dealii::QSimpson<1> ends_and_middle;
    Region<dim> inner = hull(box, ends);
    Region<dim> outer = hull(box, ends_and_middle);
    for (const auto part : {&Region<dim>::position, &Region<dim>::normal})
      for (unsigned int d = 0; d < dim; ++d)
      {
        Interval &range = (outer.*part)[d];
        const double bulge = range.width() - (inner.*part)[d].width();
        range = {range.lower - bulge, range.upper + bulge};
      }
    return outer;
  }

  unsigned int n_nodes_per_axis() const { return gauss.size(); }

  UnitBox whole;

private:
  void set_lagrange(const UnitPoint &point)
  {
    const unsigned int n = gauss.size();
    values.assign(nodes.size(), 1.);
    for (unsigned int axis = 0, stride = 1; axis < n_axes; ++axis, stride *= n)
      for (unsigned int i = n; i-- > 0;)
      {
        double factor = 1;
        for (unsigned int j = 0; j < n; ++j)
          if (j != i)
            factor *= (point[axis] - gauss.point(j)[0]) / (gauss.point(i)[0] - gauss.point(j)[0]);
        for (unsigned int k = 0; k < stride; ++k)
          values[i * stride + k] = factor * values[k];
      }
  }

  Region<dim> hull(const UnitBox &box, const dealii::Quadrature<1> &samples)
  {
    Region<dim> result;
    result.position.fill({INFINITY, -INFINITY});
    result.normal = result.position;
    const auto widen = [](Interval &range, const double x) {
      range = {std::min(range.lower, x), std::max(range.upper, x)};
    };
    for_tensor_points(box, samples,
                      [&](const UnitPoint &unit_point, double /*weight*/)
                      {
                        const FacePoint<dim> point = at(unit_point);
                        for (unsigned int d = 0; d < dim; ++d)
                        {
                          widen(result.position[d], point.position[d]);
                          widen(result.normal[d], point.normal[d]);
                        }
                      });
    return result;
  }

  const std::vector<FacePoint<dim>> &nodes;
  unsigned int n_axes;
  const dealii::Quadrature<1> &gauss;
  std::vector<double> densities;
  std::vector<double> values;
};

using BoxTest = std::function<bool(const UnitBox &)>;

struct Bisection
{
  std::vector<UnitBox> smooth;
  std::vector<UnitBox> rough;
};

Bisection bisect(const UnitBox &whole, const BoxTest &is_rough, const BisectionLimits &limits)
{
  static const dealii::Quadrature<1> halves({dealii::Point<1>(0.), dealii::Point<1>(0.5)},
                                            {.5, .5});
  Bisection result;
  (is_rough(whole) ? result.rough : result.smooth).push_back(whole);
  for (unsigned int depth = 0; depth < limits.depth && result.rough.size() <= limits.n_rough_boxes;
       ++depth)
    for (const UnitBox &box : std::exchange(result.rough, {}))
      for_tensor_points(box, halves,
                        [&](const UnitPoint &corner, double /*weight*/)
                        {
                          const UnitBox child{corner, scaled(0.5, box.size)};
                          (is_rough(child) ? result.rough : result.smooth).push_back(child);
                        });
  return result;
}

/// The fewest pieces of a line along an axis that are smooth, and the rough ones between them.
std::vector<UnitBox> line_pieces(const UnitBox &line, const unsigned int axis,
                                 const BoxTest &is_rough, const BisectionLimits &limits)
{
  auto [smooth, pieces] = bisect(line, is_rough, limits);
  std::sort(smooth.begin(), smooth.end(),
            [&](const UnitBox &a, const UnitBox &b) { return a.corner[axis] < b.corner[axis]; });
  for (auto piece = smooth.begin(); piece != smooth.end();)
  {
    UnitBox &joined = pieces.emplace_back(*piece);
    while (++piece != smooth.end() &&
           joined.corner[axis] + joined.size[axis] == piece->corner[axis])
    {
      UnitBox longer = joined;
      longer.size[axis] += piece->size[axis];
      if (is_rough(longer))
        break;
      joined = longer;
    }
  }
  return pieces;
}

/// Calls `use` with the lines along an axis through a rule's points in a box, and their weights.
template <typename Use>
void for_lines(const UnitBox &box, const unsigned int axis, const dealii::Quadrature<1> &rule,
               const Use &use)
{
  UnitBox section = box;
  section.size[axis] = 0;
  UnitPoint length{};
  length[axis] = box.size[axis];
  for_tensor_points(section, rule,
                    [&](const UnitPoint &start, const double weight) {
                      use(UnitBox{start, length}, weight);
                    });
}

/// The axis along which most lines meet the feature.
unsigned int crossing_axis(const UnitBox &box, const unsigned int n_axes, const BoxTest &is_rough)
{
  static const dealii::QSimpson<1> ends_and_middle;
  std::array<unsigned int, 3> counts{};
  for (unsigned int axis = 0; axis < n_axes; ++axis)
    for_lines(box, axis, ends_and_middle,
              [&](const UnitBox &line, double /*weight*/) { counts[axis] += is_rough(line); });
  return std::max_element(counts.begin(), counts.end()) - counts.begin();
}

/// The boxes that tile the unit box, each with a factor on its weights. None, if it is smooth.
template <int dim>
std::vector<std::pair<UnitBox, double>>
resolving_boxes(const RoughnessTest<dim> &test, NodalShape<dim> &shape, const unsigned int n_axes,
                const dealii::Quadrature<1> &gauss)
{
  const BoxTest is_rough = [&](const UnitBox &box)
  { return test(shape.region(box)).needs_division(); };
  if (!is_rough(shape.whole))
    return {};

  std::vector<std::pair<UnitBox, double>> result;
  const Bisection boxes =
      n_axes == 1 ? Bisection{{}, {shape.whole}} : bisect(shape.whole, is_rough, box_limits);
  for (const UnitBox &box : boxes.smooth)
    result.emplace_back(box, 1);
  for (const UnitBox &box : boxes.rough)
  {
    const unsigned int axis = crossing_axis(box, n_axes, is_rough);
    for_lines(box, axis, gauss,
              [&](const UnitBox &line, const double weight)
              {
                for (const UnitBox &piece :
                     line_pieces(line, axis, is_rough, n_axes == 1 ? edge_limits : line_limits))
                  result.emplace_back(piece, weight);
              });
  }
  return result;
}

template <int dim>
void add_rule_points(const RoughnessTest<dim> &test, NodalShape<dim> shape,
                     const unsigned int n_axes, std::vector<FacePoint<dim>> &points,
                     std::vector<double> &lagrange)
{
  // Spaces of different degrees get different rules, so that the estimate sees what these leave.
  const dealii::Quadrature<1> &gauss = gauss_rule(shape.n_nodes_per_axis() + (n_axes == 1 ? 3 : 1));
  for (const auto &[box, factor] : resolving_boxes(test, shape, n_axes, gauss))
    for_tensor_points(box, gauss,
                      [&, factor = factor](const UnitPoint &point, const double weight)
                      {
                        points.emplace_back(shape.at(point)).weight *= factor * weight;
                        lagrange.insert(lagrange.end(), shape.lagrange().begin(),
                                        shape.lagrange().end());
                      });
}
} // namespace

template <int dim>
std::optional<CompositeRule<dim>>
CompositeRule<dim>::resolving(const RoughnessTest<dim> &test,
                              const std::vector<FacePoint<dim>> &nodes, const unsigned int n_axes)
{
  CompositeRule rule;
  rule.n_nodes = nodes.size();
  if (test)
    add_rule_points<dim>(test, {nodes, n_axes}, n_axes, rule.fine_points, rule.lagrange);
  return rule.fine_points.empty() ? std::nullopt : std::optional(std::move(rule));
}

template class CompositeRule<2>;
template class CompositeRule<3>;
} // namespace fulmar::internal
