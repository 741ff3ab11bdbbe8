#include "adaptors.h"

#include <fulmar/adaptation/metric_remeshing.h>

namespace fulmar::internal
{
Registry<SpaceAdaptor<2>, const AdaptorContext &> adaptors()
{
  Registry<SpaceAdaptor<2>, const AdaptorContext &> registry("adaptor");
  registry.add("remeshing",
               [](const AdaptorContext &context)
               {
                 return std::make_shared<MetricRemeshing>(context.geometry.mesh,
                                                          orthonormal_family(context.max_degree),
                                                          context.communicator);
               });
  return registry;
}
} // namespace fulmar::internal
