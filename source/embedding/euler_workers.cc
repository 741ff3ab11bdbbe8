#include <fulmar/embedding/euler_workers.h>

#include "local_forms.h"

namespace fulmar
{
template <int dim>
EulerWorkers<dim>::EulerWorkers(std::shared_ptr<const internal::LocalForm<dim>> form)
    : form(std::move(form))
{
}

template <int dim>
void EulerWorkers<dim>::cell_worker(const Cell &cell, WorkerScratch &scratch,
                                    WorkerCopy &copy) const
{
  if (!cell->is_locally_owned())
    return;
  const internal::HpSpace<dim> &space = form->space().inner();
  const internal::SpaceCell<dim> &own = form->space().inner_cell(cell);
  form->cell(own, scratch, copy);
  for (const internal::FaceSide &side : own.faces)
    if (const internal::SpaceFace<dim> &face = space.faces()[side.face];
        !face.at_boundary() && face.cells[1 - side.side] >= space.cells().size())
      form->face(face, scratch, copy);
}

template <int dim>
void EulerWorkers<dim>::boundary_worker(const Cell &cell, const unsigned int face,
                                        WorkerScratch &scratch, WorkerCopy &copy) const
{
  if (!cell->is_locally_owned())
    return;
  for (const internal::FaceSide &side : form->space().inner_cell(cell).faces)
    if (const internal::SpaceFace<dim> &found = form->space().inner().faces()[side.face];
        found.at_boundary() && found.number == face)
      form->boundary(found, scratch, copy);
}

template <int dim>
void EulerWorkers<dim>::face_worker(const Cell &cell, const unsigned int face,
                                    const unsigned int subface, const Cell &neighbor,
                                    const unsigned int neighbor_face,
                                    const unsigned int neighbor_subface, WorkerScratch &scratch,
                                    WorkerCopy &copy) const
{
  // A loop that takes each face once comes from its finer cell, or else from the earlier one.
  constexpr unsigned int whole = dealii::numbers::invalid_unsigned_int;
  const bool is_first_visit = subface == whole && (neighbor_subface != whole || cell < neighbor);
  if (!is_first_visit || !cell->is_locally_owned() || !neighbor->is_locally_owned())
    return;

  const unsigned int other = form->space().inner_cell(neighbor).index;
  for (const internal::FaceSide &side : form->space().inner_cell(cell).faces)
    if (const internal::SpaceFace<dim> &found = form->space().inner().faces()[side.face];
        !found.at_boundary() && found.cells[1 - side.side] == other &&
        found.number == (side.side == 0 ? face : neighbor_face))
      form->face(found, scratch, copy);
}

template class EulerWorkers<2>;
template class EulerWorkers<3>;
} // namespace fulmar
