/* Where and with what a sweep is made: date, machine, build and libraries. */
#pragma once

#include "base/failure.h"
#include "base/text.h"

bool environment_describe(struct pool *pool, struct settings *environment, struct failure *failure);
