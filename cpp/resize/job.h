#pragma once

#include "resize/holds.h"
#include "resize/zone.h"

namespace meshwright {

/// What stays the same over all attempts at one resize.
struct ResizeJob {
  const Mesh& mesh;
  const Shape& shape;
  const Design& design;
  const ResizeOptions& options;
  std::vector<uint8_t> changed;  ///< By face.
  Zone zone;
  const Holds& holds;
};

}  // namespace meshwright
