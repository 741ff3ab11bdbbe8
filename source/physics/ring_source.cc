#include "ring_source.h"

namespace fulmar::internal
{
namespace
{
class RingSource : public SourceTerm<2>
{
public:
  RingSource(const Gas<2> &gas, std::shared_ptr<const SourceTerm<2>> other)
      : gas(gas), other(std::move(other))
  {
  }

  State<2> value(const State<2> &w, const dealii::Point<2> &position) const override
  {
    State<2> sum = other ? other->value(w, position) : State<2>{};
    sum[2] += gas.pressure(w) / position[1];
    return sum;
  }

  StateMatrix<2> linearize(const State<2> &w, const dealii::Point<2> &position) const override
  {
    StateMatrix<2> sum = other ? other->linearize(w, position) : StateMatrix<2>{};
    add(sum[2], 1 / position[1], gas.pressure_derivative(w));
    return sum;
  }

private:
  Gas<2> gas;
  std::shared_ptr<const SourceTerm<2>> other;
};
} // namespace

std::shared_ptr<const SourceTerm<2>> ring_source(const Gas<2> &gas,
                                                 std::shared_ptr<const SourceTerm<2>> source)
{
  return std::make_shared<RingSource>(gas, std::move(source));
}
} // namespace fulmar::internal
