#include <deal.II/base/parameter_handler.h>

#include "sample_case_files.h"
#include "support/random_numbers.h"

namespace fulmar
{
namespace
{
std::string in_flow(const std::string &lines)
{
  return "subsection Flow\n" + lines + "\nend\n";
}
} // namespace

TEST_F(CaseFiles, IncludeTheFileBesideThemFirst)
{
  write("base.prm", in_flow("set Mach = 0.1"));
  write("only_here.prm", in_flow("set Alpha = 3"));
  write("cases/base.prm", in_flow("set Mach = 0.2") + "include parts/wing.prm\n");
  write("cases/parts/wing.prm", "subsection Geometry\nset Airfoil = wing.dat\nend\n");
  write("cases/gas.prm", "set Gamma = 1.3\n");
  write("cases/empty.prm", "");
  write("cases/goal.json", R"({"Goal": {"Max levels": 7}})");
  write("cases/case.prm", "include base.prm\nINCLUDE only_here.prm # found second\n"
                          "include empty.prm\ninclude goal.json\n" +
                              in_flow("include gas.prm"));
  const Settings settings = read("cases/case.prm");
  EXPECT_EQ(settings.flow.mach, 0.2);
  EXPECT_EQ(settings.flow.alpha, 3);
  EXPECT_EQ(settings.flow.gamma, 1.3);
  EXPECT_EQ(settings.goal.max_levels, 7U);
  EXPECT_EQ(settings.geometry.airfoil, "cases/parts/wing.dat");
  EXPECT_TRUE(settings.warnings.empty());

  write("other/base.prm", "include base.prm\n");
  EXPECT_EQ(read("other/base.prm").flow.mach, 0.1);
}

TEST_F(CaseFiles, NameTheirOwnLinesWhenIncluded)
{
  for (const auto &[text, message] :
       {std::pair("\n\nset Mach = {0.7}", "base.prm, line 3: Flow/Mach cannot be '{0.7}'"),
        {"set Mach = {{0.5|0.7}}", "Variants in braces are not expanded"},
        {"set Alfa = 1", "base.prm, line 1: 'Alfa' is not a known parameter here. Did you mean"},
        {"end", "base.prm, line 1: this 'end' closes no subsection"},
        {"subsection Goal", "base.prm, line 1: the subsection 'Goal' is not closed"},
        {"subsection Goal\nend", "'Goal' lies within 'Flow'"},
        {"Mach = 0.7", "base.prm, line 1: 'Mach = 0.7' is not a statement"},
        {"include none.prm", "base.prm, line 1: the included file 'none.prm' is neither"},
        {"include .", "the included file '.' is neither"},
        {"include base.prm", "base.prm, line 1: 'base.prm' would include itself"},
        {"\ninclude ./case.prm", "base.prm, line 2: './case.prm' would include itself"}})
  {
    write("base.prm", text);
    EXPECT_TRUE(is_refused(in_flow("include base.prm"), message));
  }
  EXPECT_TRUE(is_refused("set Mach = 1", "outside a subsection. Did you mean 'Flow/Mach'?"));
  EXPECT_TRUE(is_refused("subsection Flo\nend", "line 1: 'Flo' is not a known subsection. Did"));
}

TEST_F(CaseFiles, AreRefusedBeyondTheirLimits)
{
  std::string wide;
  std::string nested;
  for (unsigned int i = 0; i < 101; ++i)
  {
    write(std::to_string(i), "include " + std::to_string(i + 1));
    wide += "include empty\n";
    nested += "subsection Flow\n";
  }
  write("empty", "");
  EXPECT_TRUE(is_refused("include 0", "19, line 1: more than 100 files"));
  EXPECT_TRUE(is_refused(wide, "line 101: more than 100 files"));
  EXPECT_TRUE(is_refused(nested, "line 21: subsections nest"));
  EXPECT_TRUE(is_refused(std::string(1 << 21, '#'), "1 MB"));
  EXPECT_TRUE(is_refused(std::string(100000, '['), "more than 4000"));
  std::string many;
  for (unsigned int i = 0; i <= 10000; ++i)
    many += "set a=1\n";
  EXPECT_TRUE(is_refused(many, "line 10001: there are more than 10000"));
}

TEST_F(CaseFiles, WarnOfWhatHasNoEffectOrAnother)
{
  write("base.prm", in_flow("set Mach = 0.2"));
  write("more.prm", in_flow("set Mach = 0.3"));
  const std::string folder_is = "subsection Output\nset Folder = ";
  for (const auto &[text, warning] :
       {std::pair(in_flow("set Mach = 0.3\nset Mach = 0.4"),
                  "case.prm, line 2: Flow/Mach = '0.3' has no effect, since case.prm, line 3"),
        {in_flow("set Mach = 0.3") + "include base.prm", "since base.prm, line 2 sets it to '0.2'"},
        {in_flow("# from C:\\cases\\\nset Mach = 0.3"), "line 3: this line is part of the comment"},
        {folder_is + "run#2\nend", "line 2: the value ends before '#2'"},
        {folder_is + "run_{1|2}\nend", "variants in braces are not expanded"},
        {folder_is + "~/run\nend", "~ and $ are not expanded"},
        {folder_is + "\"my run\"\nend", "the quotes are part of it"}})
  {
    const std::vector<std::string> warnings = read_case(text).warnings;
    ASSERT_EQ(warnings.size(), 1U) << text;
    EXPECT_TRUE(mentions(warnings[0], warning));
  }
  for (const std::string &text : {in_flow("set Mach = 0.3 # first\nset Mach = .30"),
                                  "include base.prm\n" + in_flow("set Mach = 0.3"),
                                  std::string("include base.prm\ninclude more.prm"),
                                  in_flow("# a \\\n# b\nset Mach = 0.\\\n 3")})
  {
    EXPECT_EQ(read_case(text).flow.mach, 0.3) << text;
    EXPECT_TRUE(read_case(text).warnings.empty()) << text;
  }
}

TEST_F(CaseFiles, AreReadInEveryFormThatDealIIPrints)
{
  using Handler = dealii::ParameterHandler;
  tests::RandomNumbers random("printed forms");
  const std::string marks = "a/<>&\"'=,;_ ";
  for (unsigned int trial = 0; trial < 10; ++trial)
  {
    std::string name = "a";
    for (unsigned int k = 0; k < 6; ++k)
      name += marks[random.below(marks.size())];
    name += 'z';
    const std::string levels = std::to_string(1 + random.below(1000));
    Handler handler;
    for (const auto &[section, parameter, value] :
         {std::array<std::string, 3>{"Goal", "Max levels", levels},
          {"Goal", "Targets", "drag, moment"},
          {"Flow", "Lift", ""},
          {"Output", "Folder", name}})
    {
      handler.enter_subsection(section);
      handler.declare_entry(parameter, "1", dealii::Patterns::Anything(), "What it means.");
      handler.set(parameter, value);
      handler.leave_subsection();
    }
    for (const auto style : {Handler::PRM, Handler::ShortPRM, Handler::JSON, Handler::ShortJSON,
                             Handler::XML, Handler::ShortXML})
    {
      std::ostringstream text;
      handler.print_parameters(text, style);
      SCOPED_TRACE(text.str());
      const Settings settings = read_case(text.str());
      EXPECT_EQ(std::to_string(settings.goal.max_levels), levels);
      EXPECT_EQ(settings.goal.targets, (std::vector<std::string>{"drag", "moment"}));
      EXPECT_EQ(settings.output.folder, name);
      EXPECT_TRUE(settings.warnings.empty());
    }
  }
}

TEST_F(CaseFiles, AreReadInJsonAsPeopleWriteIt)
{
  write("cases/case.json", R"({"Flow": {"Mach": 0.7, "Alpha": [0, 2]}, "Solver": {},
    "Goal": {"Max_20levels": {"value": "4"}}, "Output": {"Fields": false},
    "Geometry": {"More elements": ["a,b.dat", "c.dat"]}})");
  const Settings settings = read("cases/case.json");
  EXPECT_EQ(settings.flow.mach, 0.7);
  EXPECT_EQ(settings.flow.alphas, (std::vector<double>{0, 2}));
  EXPECT_EQ(settings.goal.max_levels, 4U);
  EXPECT_FALSE(settings.output.fields);
  EXPECT_EQ(settings.geometry.more_elements,
            (std::vector<std::string>{"cases/a,b.dat", "cases/c.dat"}));
  EXPECT_EQ(read_case(R"({"Flow": {"Mach": 0.7, "Mach": 0.8}})").warnings.size(), 1U);

  for (const auto &[text, message] :
       {std::pair("{\"Flow\":\n{\"Alpha\": 1,\n\"Mach\": -1}}", "line 3: Flow/Mach cannot be '-1'"),
        {"{\"Flow\":\n{\"Mach\": 1,}}", "line 2: this is not valid JSON"},
        {R"({"Flow": {"Mach": "{0.7}"}})", "Variants in braces"},
        {R"({"Output": {"Folder": null}})", "null or nested"},
        {R"({"Flow": {"Mach": {"value": 1, "Alpha": 2}}})", "has 'Alpha' beside its value"},
        {R"({"Goal": {"Max_20level": 1}})", "Did you mean 'Goal/Max levels'?"},
        {R"({"Flow": 1})", "'Flow' is not a known parameter"},
        {"[1]", "a value has no name"},
        {"<case/>", "not one element <ParameterHandler>"},
        {"<ParameterHandler>\n<Flow>", "not valid XML"},
        {"<ParameterHandler>\n<Flow>1<Mach>2</Mach></Flow></ParameterHandler>",
         "line 2: '1' belongs to no parameter"}})
    EXPECT_TRUE(is_refused(text, message));
}

TEST_F(CaseFiles, AreReadAsDealIIReadsThem)
{
  tests::RandomNumbers random("statements");
  const std::array lines = {"set Folder = a",
                            "SET  Folder=b  c\t# d",
                            "\tset Folder = e = f \\",
                            "set Folder = g\\",
                            "# h \\",
                            "",
                            "include other.prm",
                            "end\nsubsection Output",
                            "END  "};
  write("other.prm", "set Folder = other\n");
  unsigned int n_valid = 0;
  for (unsigned int trial = 0; trial < 200; ++trial)
  {
    std::string text = "subsection Output\n";
    for (unsigned int k = 0; k < 4; ++k)
      text += lines[random.below(lines.size())] + std::string("\n");
    text += "end\n";
    dealii::ParameterHandler handler;
    std::string expected = "output";
    handler.enter_subsection("Output");
    handler.add_parameter("Folder", expected);
    handler.leave_subsection();
    try
    {
      handler.parse_input_from_string(text);
    }
    catch (const dealii::ExceptionBase &)
    {
      EXPECT_THROW(read_case(text), InputError) << text;
      continue;
    }
    ++n_valid;
    EXPECT_EQ(read_case(text).output.folder, expected) << text;
  }
  EXPECT_GT(n_valid, 50U);
}
} // namespace fulmar
