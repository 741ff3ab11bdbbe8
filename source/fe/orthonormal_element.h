#pragma once

#include "modal_element.h"

namespace fulmar::internal
{
/**
 * The discontinuous element of any degree on simplices, with the basis of orthonormal_values().
 * It is hierarchical: the first functions of a degree are those of the degree below.
 */
template <int dim = 2>
ModalElement<dim> orthonormal_element(unsigned int degree);
} // namespace fulmar::internal
