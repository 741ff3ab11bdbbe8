#pragma once

#include <fulmar/geometry/curve.h>

#include <deal.II/base/scalar_polynomials_base.h>

#include <functional>

namespace fulmar::internal
{
/// Presents a function for values and gradients as deal.II polynomials, without higher derivatives.
class TrianglePolynomials : public dealii::ScalarPolynomialsBase<2>
{
public:
  /// Fills two vectors that have the right size.
  using Evaluate =
      std::function<void(const Point2 &, std::vector<double> &, std::vector<Vector2> &)>;

  TrianglePolynomials(const unsigned int degree, const unsigned int n_polynomials,
                      Evaluate function)
      : ScalarPolynomialsBase<2>(degree, n_polynomials), function(std::move(function))
  {
  }

  void evaluate(const Point2 &point, std::vector<double> &values, std::vector<Vector2> &gradients,
                std::vector<dealii::Tensor<2, 2>> &second, std::vector<dealii::Tensor<3, 2>> &third,
                std::vector<dealii::Tensor<4, 2>> &fourth) const override
  {
    AssertThrow(second.empty() && third.empty() && fourth.empty(), dealii::ExcNotImplemented());
    std::vector<double> spare_values(values.empty() ? n() : 0);
    std::vector<Vector2> spare_gradients(gradients.empty() ? n() : 0);
    function(point, values.empty() ? spare_values : values,
             gradients.empty() ? spare_gradients : gradients);
  }

  double compute_value(const unsigned int i, const Point2 &point) const override
  {
    return value_and_gradient(i, point).first;
  }

  Vector2 compute_grad(const unsigned int i, const Point2 &point) const override
  {
    return value_and_gradient(i, point).second;
  }

  Vector2 compute_1st_derivative(const unsigned int i, const Point2 &point) const override
  {
    return compute_grad(i, point);
  }

  dealii::Tensor<2, 2> compute_grad_grad(unsigned int, const Point2 &) const override
  {
    throw dealii::ExcNotImplemented();
  }

  dealii::Tensor<2, 2> compute_2nd_derivative(unsigned int, const Point2 &) const override
  {
    throw dealii::ExcNotImplemented();
  }

  dealii::Tensor<3, 2> compute_3rd_derivative(unsigned int, const Point2 &) const override
  {
    throw dealii::ExcNotImplemented();
  }

  dealii::Tensor<4, 2> compute_4th_derivative(unsigned int, const Point2 &) const override
  {
    throw dealii::ExcNotImplemented();
  }

  std::unique_ptr<ScalarPolynomialsBase<2>> clone() const override
  {
    return std::make_unique<TrianglePolynomials>(*this);
  }

  std::string name() const override { return "TrianglePolynomials"; }

private:
  std::pair<double, Vector2> value_and_gradient(const unsigned int i, const Point2 &point) const
  {
    std::vector<double> values(n());
    std::vector<Vector2> gradients(n());
    function(point, values, gradients);
    return {values[i], gradients[i]};
  }

  Evaluate function;
};
} // namespace fulmar::internal
