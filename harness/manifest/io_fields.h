// The [[input]], [verdict] and [order] tables of a manifest.
#pragma once

#include "harness/manifest/routine.h"
#include "harness/manifest/toml_field.h"

namespace cullcheck {

// An error is divided by its scale.
inline constexpr double kLeastScale = 1e-12;

// A table with a `value`, be it an input or an output.
Input read_quantity(const Field& table, const Routine& routine);
// Its `scale` and `offset`.
void read_scaling(const Field& table, Input& input);

// Those with a `value`. Each needs routine.program and routine.per_face; the last two need
// routine.inputs as well.
std::vector<Input> read_inputs(const Field& tables, const Routine& routine);
VerdictRule read_verdict(const Field& table, const Routine& routine);
OrderRule read_order(const Field& table, const Routine& routine);
// Sets the tap of a call that has been read, and the verdict and order that go with it.
void read_drawn(const Field& table, Routine& routine);

}  // namespace cullcheck
