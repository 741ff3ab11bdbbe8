#include "adaptors.h"

#include "adaptation/forests/forest_refinement.h"
#include "adaptation/triangles/metric_remeshing.h"
#include "driver/case/geometries.h"

namespace fulmar::internal
{
Registry<SpaceAdaptor<2>, const AdaptorContext &> adaptors()
{
  Registry<SpaceAdaptor<2>, const AdaptorContext &> registry("adaptor");
  registry.add("remeshing",
               [](const AdaptorContext &context)
               {
                 return std::make_shared<MetricRemeshing>(
                     context.geometry.mesh, orthonormal_family(context.max_degree),
                     context.communicator, context.geometry.is_axisymmetric);
               });
  registry.add("forest",
               [](const AdaptorContext &context)
               {
                 return std::make_shared<ForestRefinement<2>>(
                     std::make_shared<BlockMesh<2>>(plane_blocks(context.geometry)),
                     context.max_degree, context.communicator, context.geometry.is_axisymmetric);
               });
  return registry;
}
} // namespace fulmar::internal
