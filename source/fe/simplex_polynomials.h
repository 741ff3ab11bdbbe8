#pragma once

#include <deal.II/base/scalar_polynomials_base.h>

#include <functional>

namespace fulmar::internal
{
/// Presents a function for values and gradients as deal.II polynomials, without higher derivatives.
template <int dim>
class SimplexPolynomials : public dealii::ScalarPolynomialsBase<dim>
{
public:
  using Point = dealii::Point<dim>;
  using Gradient = dealii::Tensor<1, dim>;

  /// Fills two vectors that have the right size.
  using Evaluate =
      std::function<void(const Point &, std::vector<double> &, std::vector<Gradient> &)>;

  SimplexPolynomials(const unsigned int degree, const unsigned int n_polynomials, Evaluate function)
      : dealii::ScalarPolynomialsBase<dim>(degree, n_polynomials), function(std::move(function))
  {
  }

  void evaluate(const Point &point, std::vector<double> &values, std::vector<Gradient> &gradients,
                std::vector<dealii::Tensor<2, dim>> &second,
                std::vector<dealii::Tensor<3, dim>> &third,
                std::vector<dealii::Tensor<4, dim>> &fourth) const override
  {
    AssertThrow(second.empty() && third.empty() && fourth.empty(), dealii::ExcNotImplemented());
    std::vector<double> spare_values(values.empty() ? this->n() : 0);
    std::vector<Gradient> spare_gradients(gradients.empty() ? this->n() : 0);
    function(point, values.empty() ? spare_values : values,
             gradients.empty() ? spare_gradients : gradients);
  }

  double compute_value(const unsigned int i, const Point &point) const override
  {
    return value_and_gradient(i, point).first;
  }

  Gradient compute_grad(const unsigned int i, const Point &point) const override
  {
    return value_and_gradient(i, point).second;
  }

  Gradient compute_1st_derivative(const unsigned int i, const Point &point) const override
  {
    return compute_grad(i, point);
  }

  dealii::Tensor<2, dim> compute_grad_grad(unsigned int, const Point &) const override
  {
    throw dealii::ExcNotImplemented();
  }

  dealii::Tensor<2, dim> compute_2nd_derivative(unsigned int, const Point &) const override
  {
    throw dealii::ExcNotImplemented();
  }

  dealii::Tensor<3, dim> compute_3rd_derivative(unsigned int, const Point &) const override
  {
    throw dealii::ExcNotImplemented();
  }

  dealii::Tensor<4, dim> compute_4th_derivative(unsigned int, const Point &) const override
  {
    throw dealii::ExcNotImplemented();
  }

  std::unique_ptr<dealii::ScalarPolynomialsBase<dim>> clone() const override
  {
    return std::make_unique<SimplexPolynomials>(*this);
  }

  std::string name() const override { return "SimplexPolynomials"; }

private:
  std::pair<double, Gradient> value_and_gradient(const unsigned int i, const Point &point) const
  {
    std::vector<double> values(this->n());
    std::vector<Gradient> gradients(this->n());
    function(point, values, gradients);
    return {values[i], gradients[i]};
  }

  Evaluate function;
};
} // namespace fulmar::internal
