// A manifest in the making, and its trial against the oracles.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/manifest/starter.h"
#include "oracles/mesh.h"

namespace cullcheck {

struct Draft {
  std::string heading;  // Comments.
  std::vector<std::string> inits;
  std::vector<std::string> entries;
  bool per_face = true;
  bool is_arithmetic = false;
  std::string program_keys;
  std::string inputs;   // Whole tables.
  std::string verdict;  // A whole table, or those of an arithmetic routine's outputs.
  bool clockwise = false;
  std::string camera_keys;
  std::optional<Mesh> mesh;
  std::string ending;  // Comments.

  bool is_init_a_guess = false;
  bool is_entry_a_guess = false;
  bool are_places_guesses = false;

  std::string text(const StartedProgram& started) const;
};

struct Score {
  int verdicts = 0;
  int wrong = 0;
  int lost = 0;  // To faults, or to inputs out of range.
  bool touches_hidden_state = false;
  std::string mesh;

  double error() const { return verdicts == 0 ? 1 : static_cast<double>(wrong + lost) / verdicts; }
  bool is_mostly_inverted() const { return 2 * wrong > verdicts - lost; }
};

// Runs it as `sweep` would, on a sample. One that is refused has no verdicts.
Score score_of(const Draft& draft, const StartedProgram& started);

// As a manifest writes it, without the quotes: "X", "xs+1" or "$c000".
std::string name_of(Place place, const Program& program);
// One name as a string of TOML, or several as a list.
std::string toml_names(std::span<const std::string> names);
std::string toml_names(std::span<const Place> places, const Program& program);
inline std::string toml_names(Place place, const Program& program) {
  return toml_names(std::span(&place, 1), program);
}

}  // namespace cullcheck
