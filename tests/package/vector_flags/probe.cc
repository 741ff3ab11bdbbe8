#include <deal.II/base/vectorization.h>

static_assert(dealii::VectorizedArray<double>::size() == 4, "deal.II has another width.");
