#include "../../applications/fulmar/command_line.h"

#include "sample_case_files.h"

namespace fulmar
{
namespace
{
using Words = std::vector<std::string>;

Settings settings_of(const Words &arguments)
{
  return program::parse_command_line(arguments).settings;
}
} // namespace

using CommandLine = CaseFiles;

TEST_F(CommandLine, GivesHelpWhateverElseItHolds)
{
  for (const Words &arguments :
       {Words{"-h"}, Words{"missing.prm", "-h"}, Words{"--help", "--mach", "-1", "--check"}})
    EXPECT_EQ(program::parse_command_line(arguments).action, program::Command::Action::help);
  EXPECT_EQ(settings_of({"--output", "-h", "--alpha", "-2"}).output.folder, "-h");
}

TEST_F(CommandLine, GathersRepeatedListsAndWarnsOfOtherRepeats)
{
  const Settings both = settings_of(
      {"--target", "lift", "--target", "drag, lift", "--mach", "0.3", "--set", "Flow/Mach = 0.3"});
  EXPECT_EQ(both.goal.targets, (Words{"lift", "drag"}));
  EXPECT_TRUE(both.warnings.empty());

  const Settings last = settings_of({"--set", "Flow/Alpha=1", "--alpha", "2"});
  EXPECT_EQ(last.flow.alpha, 2);
  EXPECT_EQ(last.warnings,
            Words{"The options set Flow/Alpha to '1' and then to '2'. Only the last counts."});
}

TEST_F(CommandLine, KeepsEveryElementThatItNames)
{
  write("case.prm", "subsection Geometry\nset More elements = old.dat\nend\n");
  const std::string flap = "Geometry/More elements=b";
  EXPECT_EQ(settings_of({"case.prm", "--airfoil", "a"}).geometry.more_elements, Words{});
  for (const Words &arguments :
       {Words{"case.prm", "--set", flap, "--airfoil", "a", "--airfoil", "c,d"},
        Words{"--airfoil", "a", "--airfoil", "b", "--airfoil", "c,d"},
        Words{"--airfoil", "a", "--airfoil", "b", "--set", "Geometry/More elements=c\\,d"}})
  {
    const Settings settings = settings_of(arguments);
    EXPECT_EQ(settings.geometry.airfoil, "a");
    EXPECT_EQ(settings.geometry.more_elements, (Words{"b", "c,d"}));
    EXPECT_TRUE(settings.warnings.empty());
  }
}

TEST_F(CommandLine, OverrulesTheGeometryOfTheCase)
{
  write("case.prm", "subsection Geometry\nset Domain = channel\nset Mesh = a.msh\nend\n");
  for (const Words &arguments : {Words{"case.prm", "--airfoil", "naca2412"},
                                 Words{"--set", "Geometry/Airfoil=naca2412", "case.prm"}})
  {
    const Settings settings = settings_of(arguments);
    EXPECT_EQ(settings.geometry.domain, "airfoil");
    EXPECT_EQ(settings.geometry.mesh, "");
    EXPECT_TRUE(mentions(settings.warnings.at(0), "replaces the case's domain 'channel'"));
  }
  EXPECT_EQ(settings_of({"case.prm", "--set", "Geometry/Domain=annulus"}).geometry.mesh, "");
  EXPECT_EQ(settings_of({"case.prm", "--mesh", ""}).geometry.mesh, "");
  EXPECT_EQ(settings_of({"case.prm", "--mach", "2"}).geometry.mesh, "a.msh");
}

TEST_F(CommandLine, WarnsThatTheLiftOfTheCaseMovesAGivenAngle)
{
  write("case.prm", "subsection Flow\nset Lift = 0.5\nend\n");
  EXPECT_TRUE(mentions(settings_of({"case.prm", "--alpha", "2"}).warnings.at(0), "search starts"));
  const Settings fixed = settings_of({"case.prm", "--alpha", "2", "--set", "Flow/Lift="});
  EXPECT_TRUE(fixed.flow.lifts.empty());
  EXPECT_TRUE(fixed.warnings.empty());
}

TEST_F(CommandLine, RefusesWhatContradictsItself)
{
  for (const auto &[arguments, cause] :
       {std::pair(Words{"--mesh", ""}, "--mesh: the name is empty"),
        {Words{"--airfoil", "a", "--airfoil", ""}, "--airfoil: the name is empty"},
        {Words{"--airfoil", "a", "--mesh", "b"}, "--airfoil and --mesh each give the geometry"},
        {Words{"--check", "--print-parameters"}, "Give only one"},
        {Words{"-mach", "0.5"}, "'-mach' is no option"},
        {Words{"--mach", "{0.7}"}, "Variants in braces"}})
    try
    {
      settings_of(arguments);
      ADD_FAILURE() << "No error '" << cause << "'";
    }
    catch (const InputError &error)
    {
      EXPECT_TRUE(mentions(error.what(), cause));
    }
}
} // namespace fulmar
