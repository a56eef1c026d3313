#include "harness/discovery/discovery.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "harness/discovery/accesses.h"
#include "harness/discovery/arithmetic_tables.h"
#include "harness/discovery/draft.h"
#include "harness/discovery/explanation.h"
#include "harness/discovery/guesswork.h"
#include "harness/discovery/init_routines.h"
#include "harness/discovery/label_hints.h"
#include "harness/manifest/addresses.h"
#include "support/error.h"
#include "support/text.h"

namespace cullcheck {
namespace {

constexpr std::size_t kCommentColumns = 96;

std::vector<Address> addresses_of(const std::vector<std::string>& names, const char* key,
                                  const StarterRequest& request, const Program& program) {
  const std::string option = fmt::format("--{}", key);
  try {
    return read_addresses(
        Field::parse(fmt::format("{} = {}", option, toml_names(names)), "")[option],
        program.labels);
  } catch (const InputError& error) {
    // There is no line of a file to point at.
    const std::string_view message = error.what();
    throw InputError(fmt::format("{}: {}", request.program.string(),
                                 message.substr(std::min(message.find(option), message.size()))));
  }
}

std::vector<std::string> names_of(std::span<const Address> addresses, const Program& program) {
  std::vector<std::string> names(addresses.size());
  std::ranges::transform(addresses, names.begin(),
                         [&](Address address) { return name_of(byte_at(address), program); });
  return names;
}

std::string as_comment(std::string_view sentences) {
  std::string text;
  std::string line = "#";
  for (const std::string_view word : split_words(sentences)) {
    if (line.size() + word.size() > kCommentColumns) {
      text += std::exchange(line, "#") + '\n';
    }
    line += fmt::format(" {}", word);
  }
  return text + line + '\n';
}

void drop_needless_inits(const StartedProgram& started, Explanation& best) {
  for (std::size_t i = best.draft.inits.size(); i-- > 0;) {
    Draft without = best.draft;
    without.inits.erase(without.inits.begin() + static_cast<std::ptrdiff_t>(i));
    const Score score = score_of(without, started);
    if (score.error() <= best.score.error() &&
        (best.score.touches_hidden_state || !score.touches_hidden_state)) {
      best.draft = std::move(without);
      best.score = score;
    }
  }
}

std::string score_sentence(const Score& score) {
  return fmt::format("On a sample of the {}, {} of {} verdicts are wrong{}.", score.mesh,
                     score.wrong, score.verdicts,
                     score.lost > 0 ? fmt::format(" and {} are lost to faults", score.lost) : "");
}

Discovery finished(Draft draft, const std::string& finding, const StartedProgram& started) {
  draft.heading = as_comment(finding + " The manual's manifest.md lists every key.");
  return {
      draft.text(started), finding,
      (draft.program_keys + draft.inputs + draft.verdict).find("# GUESS") != std::string::npos ||
          draft.are_places_guesses};
}

struct ArithmeticAfter {
  std::vector<Address> inits;
  ArithmeticFit fit;
};

std::optional<ArithmeticAfter> best_arithmetic(const Program& program,
                                               std::span<const std::vector<Address>> init_choices,
                                               std::span<const Address> entries) {
  std::optional<ArithmeticAfter> best;
  for (const std::vector<Address>& inits : init_choices) {
    TrialRunner runner(program, inits, entries);
    std::optional<ArithmeticFit> fit = fit_arithmetic(runner);
    if (fit && (!best || std::pair{fit->merit, best->inits.size()} >
                             std::pair{best->fit.merit, inits.size()})) {
      best = {inits, std::move(*fit)};
    }
  }
  return best;
}

Discovery of_arithmetic(const ArithmeticFit& fit, TrialRunner& runner, Draft draft,
                        const StartedProgram& started) {
  describe_arithmetic(fit, started.program, draft);
  draft.are_places_guesses = fit.wrong > 0;
  if (accesses_of(runner).strays_from_ram()) {
    draft.program_keys =
        "machine = \"plain\"  # GUESS: it uses addresses that need not be RAM on a C64\n";
  }
  const std::string_view name = fit.results[0].calculation->name;
  return finished(
      draft,
      fit.wrong == 0
          ? fmt::format("The routine acts as a {}: it gave that on all of {} random inputs.", name,
                        fit.trials)
          : fmt::format("The routine is most like a {}, but differs on {} of {} random inputs: a "
                        "guess is wrong, it is approximate, or the code has a bug.",
                        name, fit.wrong, fit.trials),
      started);
}

}  // namespace

Discovery discover(const StartedProgram& started, const StarterRequest& request) {
  const Program& program = started.program;
  const LabelHints hints(program);
  Draft bare{.entries = request.entries};
  if (bare.entries.empty()) {
    bare.entries = {hints.entry.value_or(name_of(byte_at(program.segments[0].start), program))};
  }
  const std::vector<Address> entries = addresses_of(bare.entries, "entry", request, program);
  const bool seeks_init = request.inits.empty();
  const std::vector<std::vector<Address>> choices =
      seeks_init ? init_choices(program, entries)
                 : std::vector<std::vector<Address>>{
                       addresses_of(request.inits, "init", request, program)};
  const auto names_for = [&](const std::vector<Address>& inits) {
    return seeks_init ? names_of(inits, program) : request.inits;
  };

  std::optional<Explanation> best;
  for (const std::vector<Address>& inits : choices) {
    TrialRunner runner(program, inits, entries);
    bare.inits = names_for(inits);
    keep_better(best, explain_routine(runner, started, bare));
    if (best && best->is_confirmed()) {
      break;
    }
  }
  // With its other input at rest, a multiply can pass for a test of one or two values.
  if (!best || best->method->size() < corner_method().size()) {
    if (const auto found = best_arithmetic(program, choices, entries)) {
      TrialRunner runner(program, found->inits, entries);
      bare.inits = names_for(found->inits);
      bare.is_init_a_guess = seeks_init && found->fit.wrong > 0;
      return of_arithmetic(found->fit, runner, bare, started);
    }
  }
  if (best && seeks_init) {
    drop_needless_inits(started, *best);
  }
  if (best && best->is_confirmed()) {
    return finished(best->draft,
                    fmt::format("The routine acts as a test of {}. {}", best->method->description,
                                score_sentence(best->score)),
                    started);
  }

  Draft draft = best ? best->draft : bare;
  draft.is_init_a_guess = seeks_init;
  draft.is_entry_a_guess = request.entries.empty();
  if (best) {
    draft.are_places_guesses = true;
    return finished(draft,
                    fmt::format("The routine is most like a test of {}. {} That is too many: a "
                                "guess is wrong, or the code has a bug.",
                                best->method->description, score_sentence(best->score)),
                    started);
  }
  draft.inits = names_for(choices[0]);
  if (draft.inits.empty() && hints.init) {
    draft.inits = {*hints.init};
  }
  TrialRunner runner(program, choices[0], entries);
  guess_the_rest(runner, program, draft);
  return finished(
      draft,
      "No way of calling the routine that was tried agrees with the oracles, so its "
      "inputs and verdict are guesses. What a call reads and writes is listed at the "
      "end of the manifest. If it is arithmetic and no test of a face, see the manual's "
      "arithmetic.md.",
      started);
}

}  // namespace cullcheck
