/* C double, with products and sums contracted into fused multiply-adds. The flags are in
 * mk/compile.mk. */
#pragma once

#include "precision/engine/double.h"

#undef ENGINE_LANES
