// Arithmetic routines against formulas, through every command.
#include <set>

#include "tests/end_to_end.h"

namespace cullcheck {
namespace {

constexpr const char* kTwoBytes = R"(
[[input]]
name = "a"
at = "A"
[[input]]
name = "b"
at = "work"
)";

class Arithmetic : public EndToEnd {
 protected:
  Arithmetic() { shell(fmt::format("cp '{}'/* .", (kSource / "tests/numbers").string())); }

  static std::string output(const std::string& name, const std::string& keys) {
    return fmt::format("[[output]]\nname = \"{}\"\n{}\n", name, keys);
  }
  void narrow_divide() const {
    edit("divide.toml", "type = \"u16\"", "type = \"u16\"\nrange = [0, 999]");
  }
};

using ArithmeticLong = Arithmetic;

TEST_F(ArithmeticLong, EveryRowOfTheIndependentFiguresMatches) {
  for (const Document& row : Document::parse(read("expected.json"))) {
    const Document got =
        result("certify " + row["args"][1].get<std::string>(), row["pass"] ? 0 : 1);
    EXPECT_EQ(got["calls"], row["calls"]);
    EXPECT_EQ(got["outputs"].size(), row["outputs"].size());
    for (const Document& each : got["outputs"]) {
      const Document& wanted = row["outputs"][each["name"].get<std::string>()];
      EXPECT_EQ(each["outside"], wanted["outside"]);
      for (const char* figure : {"min", "max", "mean", "rms"}) {
        EXPECT_NEAR(each["error"][figure].get<double>(), wanted[figure].get<double>(), 6e-7)
            << figure;
      }
    }
    if (got["routine"] == "mul16") {
      EXPECT_EQ(got["cycles"]["min"], 422);
      EXPECT_EQ(got["cycles"]["max"], 694);
      EXPECT_EQ(got["cycles"]["mean"], 558);
    }
  }
}

TEST_F(Arithmetic, AFailingRoutineIsGivenItsSafeRanges) {
  narrow_divide();
  // The remainder needs a ninth bit only if d is over 128 and n has one.
  const Document inputs = result("certify divide.toml", 1)["inputs"];
  EXPECT_EQ(inputs[0]["safe"], Document({0, 255}));
  EXPECT_EQ(inputs[1]["safe"], Document({1, 128}));
  EXPECT_THAT(prose("explain divide.toml"), HasSubstr("for all d up to 128"));
}

TEST_F(Arithmetic, ShardsMergeToTheSameCertificateWhichVerifies) {
  ASSERT_EQ(
      shell("cullcheck certify high8.toml --out whole.json --engine scalar && for i in 1 2 3; do "
            "cullcheck certify high8.toml --shard $i/3 --out s$i.json; done && "
            "cullcheck merge s3.json s1.json s2.json --out merged.json")
          .status,
      0);
  EXPECT_EQ(read("merged.json"), read("whole.json"));
  EXPECT_THAT(prose("verify merged.json --junit v.xml"), HasSubstr("nothing changed"));
  edit("merged.json", "\"max_error\": 1.0", "\"max_error\": 2.0");
  EXPECT_THAT(prose("verify merged.json", 1), HasSubstr("CHANGED"));
  edit("high8.a", "adc #1", "adc #0");
  EXPECT_THAT(prose("verify whole.json", 1), HasSubstr("outputs.0."));
}

TEST_F(Arithmetic, FlagsServeAsInputsAndOutputs) {
  add_routine("adc work\n rts",
              std::string(kTwoBytes) + "[[input]]\nname = \"c\"\nat = \"C\"\n" +
                  output("sum", "bytes = [\"A\", \"C\"]\nexpect = \"a + b + c\"") +
                  output("zero", "at = \"Z\"\nexpect = \"(a + b + c) % 256 == 0\""));
  const Document got = result("certify own.toml");
  EXPECT_EQ(got["calls"], 131072);
  EXPECT_EQ(got["assumptions"].size(), 0);
}

TEST_F(Arithmetic, AResultThatDoesNotMatterMayBeLeftUnset) {
  const std::string code = "clc\n adc work\n bcs +\n sta work+1\n+ rts";
  add_routine(
      code,
      kTwoBytes + output("sum", "at = \"work+1\"\nexpect = \"a + b\"\nwhen = \"a + b < 256\""));
  const Document sum = result("certify own.toml")["outputs"][0];
  EXPECT_EQ(sum["checked"], 256 * 257 / 2);
  EXPECT_EQ(sum["not_checked"], 65536 - 256 * 257 / 2);
  add_routine(code, kTwoBytes + output("sum", "at = \"work+1\"\nexpect = \"(a + b) % 256\""));
  EXPECT_EQ(result("certify own.toml", 1)["faults"]["state"], 65536 - 256 * 257 / 2);
  add_routine(code, kTwoBytes + output("sum", "at = \"A\"\nexpect = \"0\"\nwhen = \"a > 255\""));
  EXPECT_THAT(prose("certify own.toml", 1), HasSubstr("nothing was tested"));
}

TEST_F(Arithmetic, AnUnsetCarryIsHiddenStateAndExplainNamesItsLine) {
  add_routine("adc work\n rts",
              kTwoBytes + output("sum", "at = \"A\"\nexpect = \"(a + b) & 255\""));
  EXPECT_EQ(result("certify own.toml", 1)["faults"]["state"], 65536);
  EXPECT_THAT(prose("explain own.toml --patch mend.diff"), HasSubstr("Put CLC before ADC"));
  EXPECT_EQ(shell("patch -p0 < mend.diff && cullcheck certify own.toml").status, 0);
}

TEST_F(Arithmetic, ScaleAndOffsetApplyAndALimitThatIsJustMetHolds) {
  const std::string keys =
      "at = \"A\"\nexpect = \"(10 - a) / 10 + 0.3\"\nscale = -10\noffset = 10\nmax_error = ";
  add_routine("rts", "[[input]]\nname = \"a\"\nat = \"A\"\n" + output("same", keys + "0.3"));
  const Document same = result("certify own.toml")["outputs"][0];
  EXPECT_NEAR(same["error"]["max"].get<double>(), -0.3, 1e-12);
  edit("own.toml", "max_error = 0.3", "max_error = 0.2999999999999");
  EXPECT_EQ(result("certify own.toml", 1)["outputs"][0]["outside"], 256);
}

TEST_F(Arithmetic, SixtyFourBitsAreExactAndALargeSpaceIsSampledOrFuzzed) {
  // The two inputs lie side by side, and so are already the result. One value of x spoils its bit
  // 0.
  add_routine(
      "lda $44\n cmp #$5a\n bne +\n lda $45\n cmp #$c3\n bne +\n lda $46\n cmp #$17\n bne +\n"
      " lda $47\n cmp #$e9\n bne +\n lda $40\n eor #1\n sta $40\n+ rts",
      "[[input]]\nname = \"x\"\nat = 0x44\ntype = \"u32\"\n[[input]]\nname = \"y\"\nat = "
      "0x40\ntype = \"u32\"\n" +
          output("both", "at = 0x40\ntype = \"u64\"\nexpect = \"x * 2**32 + y\""));
  expect_refusal("certify own.toml", "Narrow an input");
  const Document swept = result("sweep own.toml --samples 20000");
  EXPECT_EQ(swept["calls"], 20000);
  EXPECT_EQ(swept["coverage"]["exhaustive"], false);
  EXPECT_THAT(prose("replay own.toml --set 'x=$e917c35a,y=2'", 1),
              HasSubstr("is 16796108126616027139 and should be 16796108126616027138"));
  const Document found = result("fuzz own.toml --runs 300 --seed 1 --jobs 1", 1)["findings"][0];
  EXPECT_THAT(read(found["case"]), HasSubstr("x = 3910648666\ny = 0\n"));
}

TEST_F(Arithmetic, TheNightlyRunKnowsItsCasesAndSeesThemFixed) {
  narrow_divide();
  const std::string fuzz = "fuzz divide.toml --runs 50 --seed 1 --jobs 1 --junit f.xml";
  const Document found = result(fuzz, 1)["findings"][0];
  EXPECT_THAT(prose("replay " + found["case"].get<std::string>(), 1), HasSubstr("should be"));
  EXPECT_EQ(result(fuzz)["findings"][0]["status"], "known");
  ASSERT_EQ(
      shell(
          "cullcheck certify high8.toml --out a.json; cullcheck certify divide.toml --out b.json; "
          "cullcheck report a.json b.json cullcheck-corpus")
          .status,
      0);
  EXPECT_THAT(
      read("report.html"),
      testing::AllOf(HasSubstr("1 of 2 arithmetic runs pass"), HasSubstr("Routines side by side"),
                     HasSubstr("class=\"error-map\""), HasSubstr("Arithmetic cases")));
  edit("divide.toml", "MENDED = 0", "MENDED = 1");
  EXPECT_EQ(result(fuzz)["findings"][0]["status"], "fixed");
}

// 500 runs make 7 million calls, so chance would find either once in 600 tries.
TEST_F(ArithmeticLong, TheFuzzerFindsAMultiplyThatIsWrongOnOneInput) {
  for (const auto& [manifest, inputs] : {std::pair{"needle16_inputs", "a = 14972, b = 51477,"},
                                         std::pair{"needle16_carry", "a = 27438, b = 40263,"}}) {
    for (const int seed : {1, 2, 3}) {
      const Document fuzzed = result(
          fmt::format("fuzz {0}.toml --runs 500 --jobs 1 --seed {1} --corpus c{1}", manifest, seed),
          1);
      ASSERT_EQ(fuzzed["findings"].size(), 1U) << manifest << seed;
      EXPECT_THAT(fuzzed["findings"][0]["summary"].get<std::string>(), HasSubstr(inputs));
    }
  }
}

TEST_F(Arithmetic, AReportSaysHowManyInputsFail) {
  add_routine("clc\n adc work\n rts", kTwoBytes + output("sum", "at = \"A\"\nexpect = \"a + b\""));
  ASSERT_EQ(run("certify own.toml --out own.json").status, 1);
  // The sum passes 255 for 1 + 2 + ... + 255 pairs.
  EXPECT_THAT(prose("report own.json"), HasSubstr("fails on 32,640 of 65,536 inputs"));
}

TEST_F(Arithmetic, BadInputIsRefusedByName) {
  expect_refusal("certify high8.toml --mesh cube", "--mesh does not apply");
  expect_refusal("envelope high8.toml", "has no mesh");
  expect_refusal("replay high8.toml --set a=1", "needs one value for b");
  expect_refusal("replay high8.toml --set a=1,b=256", "outside that input's range");
  expect_refusal("replay coarse_area.toml --set a=1", "no named inputs");
  edit("high8.toml", "a * b / 256", "a / (b - 7)");
  expect_refusal("certify high8.toml", "b = 7: it divides by zero at column 3");
  expect_refusal("fuzz high8.toml --runs 50", "b = 7: it divides by zero");
  edit("high8.toml", "a / (b - 7)", "a / (b - )");
  expect_refusal("certify high8.toml", "column 10");
  edit("divide.toml", "at = \"d\"", "at = \"n+1\"");
  expect_refusal("certify divide.toml", "overlaps the input n");
}

using Stages = EndToEnd;

TEST_F(Stages, ARoutineWithNoVerdictIsHeldToItsCorners) {
  // It copies the corners that it is given, which are rounded, and adds 1 to the first x.
  add_routine("ldx #2\n- lda xs,x\n sta work,x\n dex\n bpl -\n inc work\n rts",
              std::string(kScreenInputs) + "[[output]]\nvalue = \"screen.x\"\nat = \"work\"\n");
  const Document swept = result("sweep own.toml --steps 16");
  const Document& xs = swept["outputs"][0];
  EXPECT_EQ(xs["checked"], 4096 * 6 * 3);
  EXPECT_NEAR(xs["error"]["min"].get<double>(), -0.5, 0.01);
  EXPECT_NEAR(xs["error"]["max"].get<double>(), 1.5, 0.01);
  EXPECT_NEAR(xs["error"]["mean"].get<double>(), 1.0 / 3, 0.01);
  write("own.toml", read("own.toml") + "max_error = 1.4\n");
  const std::string replay =
      result("sweep own.toml --steps 16", 1)["outputs"][0]["worst"]["max"]["replay"];
  EXPECT_THAT(prose(replay.substr(replay.find(' ')) + " --png own.png", 1),
              HasSubstr("too high, and its limit is 1.4"));
  EXPECT_EQ(result("fuzz own.toml --runs 200 --seed 1 --jobs 1", 1)["findings"][0]["kind"],
            "error");
}

TEST_F(Stages, AnEmittedRoutineShowsTheValuesAndPictureOfItsModel) {
  const std::string scene = " --mesh wedge --zoom 200";
  ASSERT_EQ(run("emit signed-area --out copy.a" + scene).status, 0);
  const auto values = [&](const std::string& arguments) {
    std::multiset<std::pair<std::string, std::string>> rows;
    const Document replayed = result("replay " + arguments + " --angles 9,40,200 --face 1");
    for (const Document& row : replayed["values"]) {
      if (row["stage"] != "test") {
        rows.emplace(row["oracle"], row["assembly"]);
      }
    }
    return std::pair{rows, replayed["pixels"]};
  };
  EXPECT_EQ(values("copy.toml"), values("signed-area" + scene));
}

// The wedge's slope is given a better constant than the rounded one, and the margin holds it.
TEST_F(Stages, NormalsOfSeveralLengthsAreEachHeldToTheirOwn) {
  ASSERT_EQ(run("emit k-constant --mesh wedge --out copy.a").status, 0);
  const Document swept = result("sweep copy.toml --steps 16");
  const Document& normals = swept["outputs"].back();
  EXPECT_EQ(normals["name"], "view_normal.z");
  EXPECT_EQ(normals["checked"], 4096 * 6);
  // Two z are each rounded by half a unit, on normals at least 34 long, and so is the matrix.
  EXPECT_LT(normals["error"]["max"].get<double>(), 1.0 / 34 + 1.0 / 127);
  EXPECT_GT(normals["error"]["min"].get<double>(), -1.0 / 34 - 1.0 / 127);

  edit("copy.toml", "offset = [8, ", "offset = [");
  expect_refusal("sweep copy.toml", "must be a list of 6 numbers");
  edit("copy.toml", "scale = [-34.7265625, ", "scale = [");
  expect_refusal("sweep copy.toml", "has 6 faces");
}

using StagesLong = EndToEnd;

TEST_F(StagesLong, AnEmittedRoutineHasTheStagesAndOverflowsOfItsModel) {
  for (const char* what :
       {"signed-area --mesh cube --zoom 200", "signed-area --mesh slab --zoom 200",
        "signed-area --mesh ball --zoom 260", "signed-area-exact --mesh cube --zoom 300",
        "k-constant --mesh wedge", "k-constant --mesh ball",
        "k-constant --mesh house --distance 120", "axis-sum --mesh wedge", "axis-sum --mesh ball",
        "axis-sum --mesh steps --orthographic"}) {
    ASSERT_EQ(run(fmt::format("emit {} --out copy.a --plain-constants", what)).status, 0);
    const Document model = result(fmt::format("sweep {} --steps 32", what));
    const Document copy = result("sweep copy.toml --steps 32");
    const auto expect_near = [&](const Document::json_pointer& path) {
      EXPECT_NEAR(copy[path].get<double>(), model[path].get<double>(),
                  0.02 * model[path].get<double>())
          << what << path;
    };
    for (const char* path : {"/causes/overflow", "/stages/matrix", "/stages/vertices",
                             "/stages/projection", "/stages/test"}) {
      expect_near(Document::json_pointer(path));
    }
    EXPECT_EQ(copy["causes"]["unexplained"], 0) << what;
  }
}

}  // namespace
}  // namespace cullcheck
