#pragma once

#include <fulmar/driver/plugins.h>

namespace fulmar::internal
{
/// The values of Adaptation/Adaptor.
Registry<SpaceAdaptor<2>, const AdaptorContext &> adaptors();
} // namespace fulmar::internal
