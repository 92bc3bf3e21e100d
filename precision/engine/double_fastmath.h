/* C double, built with the compiler's fast-math. The flags are in mk/compile.mk. */
#pragma once

#include "precision/engine/double.h"

#undef ENGINE_LANES
