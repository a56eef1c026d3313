// Manifests that cullcheck writes for people to go on with.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "harness/manifest/routine.h"

namespace cullcheck {

struct StarterRequest {
  std::filesystem::path program;   // Source or a binary.
  std::filesystem::path manifest;  // Where it will be saved.
  std::string assembler;           // Guessed if empty.
  std::filesystem::path labels;    // For a binary; looked for beside it if empty.
  std::optional<Address> load;
  std::vector<std::string> defines;  // NAME=VALUE, or NAME for 1.
  std::vector<std::string> include_paths;
  // As a manifest writes addresses. They are looked for if there are none.
  std::vector<std::string> entries;
  std::vector<std::string> inits;
};

struct StartedProgram {
  Program program;
  std::string name;
  std::string keys;  // The lines of [program] that build it.
};

// Builds or loads it. Throws an InputError that says what to give, if cullcheck cannot.
StartedProgram start_program(const StarterRequest& request);

inline constexpr std::string_view kEmittedMark =
    "# Written by `cullcheck emit`, which may replace it.\n";

// A built-in routine's manifest for its emitted source, which holds one scene's tables.
std::string emitted_manifest(const Routine& routine, const std::string& source_name,
                             const Model& model, const Mesh& mesh, const Camera& camera);
// Such a manifest less its [[output]] tables. Other text is left as it is.
std::string without_stages(std::string text);

}  // namespace cullcheck
