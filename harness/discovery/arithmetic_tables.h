// Writes what an arithmetic fit has found into a draft.
#pragma once

#include "harness/discovery/arithmetic_fit.h"
#include "harness/discovery/draft.h"

namespace cullcheck {

void describe_arithmetic(const ArithmeticFit& fit, const Program& program, Draft& draft);

}  // namespace cullcheck
