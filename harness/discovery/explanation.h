// The best manifest for a routine on one runner, which is to say after one choice of init.
#pragma once

#include <optional>

#include "harness/discovery/draft.h"
#include "harness/discovery/methods.h"
#include "harness/discovery/trial_runner.h"

namespace cullcheck {

struct Explanation {
  Draft draft;
  Score score;
  const Method* method = nullptr;

  bool is_confirmed() const;
};

// A later one must be clearly better, since the likelier are tried first.
void keep_better(std::optional<Explanation>& best, std::optional<Explanation> later);

// `bare` has the inits and the entries. None if nothing does better than chance.
std::optional<Explanation> explain_routine(TrialRunner& runner, const StartedProgram& started,
                                           const Draft& bare);

}  // namespace cullcheck
