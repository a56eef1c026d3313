// The search of conventions that follows a run with many wrong verdicts.
#include <algorithm>
#include <string>

#include "tests/end_to_end.h"

namespace cullcheck {
namespace {

class ConventionSearch : public EndToEnd {
 protected:
  ConventionSearch() {
    std::filesystem::copy(kSource / "tests/faults/shapes/conventions-no-hint", path(""));
  }

  std::string advice(const std::string& arguments) const {
    const Document warnings = result(arguments)["warnings"];
    return warnings.empty() ? "" : warnings.back().get<std::string>();
  }

  // From the first table's header on.
  static std::string lines_in(const std::string& text) {
    return text.substr(std::min(text.find("\n["), text.size())) + '\n';
  }
};

TEST_F(ConventionSearch, NamesTheOrderAndItsLinesCanBePasted) {
  const std::string lines = "\n[conventions]\nrotation_order = \"yxz\"\n";
  EXPECT_EQ(lines_in(advice("sweep r.toml --steps 8")), lines);
  EXPECT_THAT(run("sweep r.toml --steps 8").out, HasSubstr(lines));
  write("r.toml", read("r.toml") + lines);
  const Document mended = result("sweep r.toml --steps 8");
  EXPECT_EQ(mended["culled_front"].get<int>() + mended["drawn_back"].get<int>(), 0);
  EXPECT_FALSE(mended.contains("convention_advice"));
}

TEST_F(ConventionSearch, IsTheSameOnAnyEngineAndFromShards) {
  const std::string whole = advice("sweep r.toml --steps 8 --engine scalar --jobs 1");
  for (const char* shard : {"1", "2"}) {
    ASSERT_EQ(run(fmt::format("sweep r.toml --steps 8 --shard {0}/2 --out {0}.json", shard)).status,
              0);
  }
  std::filesystem::remove(path("r.a"));
  EXPECT_THAT(whole, HasSubstr("yxz"));
  EXPECT_EQ(advice("merge 1.json 2.json"), whole);
}

// The top face's normal has a z of -sin(x) if x turns the other way, and of sin(x) if it does not.
TEST_F(ConventionSearch, TakesBackWhatTheManifestShouldNotSay) {
  write("r.toml", read("r.toml") +
                      "[conventions]\nrotation_order = \"yxz\"\n"
                      "reversed_angles = [\"x\"]\n");
  const std::string said = advice("sweep r.toml --steps 8");
  EXPECT_THAT(said, HasSubstr("reversed_angles = []"));
  EXPECT_THAT(said, Not(HasSubstr("rotation_order")));
}

TEST_F(ConventionSearch, OffersEachOneLineCureOfAnInvertedTest) {
  edit("coarse_area.toml", "\"clear\"", "\"set\"");
  for (const char* command : {"sweep coarse_area.toml --steps 4",
                              "certify coarse_area.toml --deltas 12 --out triangles.json"}) {
    const std::string said = advice(command);
    EXPECT_THAT(said, HasSubstr("[verdict]\nvisible_when = \"clear\"")) << command;
    EXPECT_THAT(said, HasSubstr("winding = \"clockwise\""));
    EXPECT_THAT(said, HasSubstr("screen_y = \"up\""));
  }
  EXPECT_EQ(run("verify triangles.json").status, 0);
}

TEST_F(ConventionSearch, SaysSoWhenNoneFits) {
  add_routine("lda xs+1\n sec\n sbc xs\n rts");
  const std::string said = advice("sweep own.toml --steps 8");
  EXPECT_THAT(said, HasSubstr("None explains it"));
  EXPECT_EQ(lines_in(said), "\n");
}

TEST_F(ConventionSearch, IsNotMadeForARoutineThatAlwaysSaysTheSame) {
  add_routine("lda #$80\n rts");
  const std::string said = prose("sweep own.toml --steps 8");
  EXPECT_THAT(said, HasSubstr("it culled every face"));
  EXPECT_THAT(said, Not(HasSubstr("sets of conventions")));
}

}  // namespace
}  // namespace cullcheck
