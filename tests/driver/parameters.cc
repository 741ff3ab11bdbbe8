#include "sample_run.h"
#include "support/random_numbers.h"

namespace fulmar
{
namespace
{
Settings read_text(const tests::ScratchFolder &folder, const std::string &text)
{
  std::ofstream(folder.path / "case.prm", std::ios::binary) << text;
  Settings settings;
  read_parameter_file(folder.path / "case.prm", settings);
  return settings;
}

std::string text_of(const Settings &settings)
{
  std::ostringstream stream;
  write_parameters(stream, settings);
  return stream.str();
}
} // namespace

TEST(Parameters, ReadBackAsTheyWereWritten)
{
  const tests::ScratchFolder folder;
  tests::RandomNumbers random;
  const std::string marks = "a#{}|=,;\\ \"'$%";
  for (unsigned int trial = 0; trial < 200; ++trial)
  {
    Settings settings;
    settings.flow.mach = std::exp(random());
    settings.geometry.moment_centre = {random(), random()};
    for (unsigned int k = 0; k < 6; ++k)
      settings.output.folder += marks[random.below(marks.size())];
    settings.output.folder += 'z';
    const Settings copy = read_text(folder, text_of(settings));
    ASSERT_EQ(copy.output.folder, settings.output.folder);
    ASSERT_EQ(copy.flow.mach, settings.flow.mach);
    ASSERT_EQ(text_of(copy), text_of(settings));
  }
}

TEST(Parameters, TakeAnAirfoilFromBesideTheirFile)
{
  const tests::ScratchFolder folder;
  const auto airfoil = [&](const std::string &value)
  {
    return read_text(folder,
                     "\xEF\xBB\xBFsubsection Geometry\r\nset Airfoil = " + value + "\r\nend")
        .geometry.airfoil;
  };
  EXPECT_EQ(airfoil("naca2412"), "naca2412");
  EXPECT_EQ(airfoil("naca2412.dat"), folder.path / "naca2412.dat");
}

TEST(Parameters, NameTheLineTheValueAndTheFix)
{
  const tests::ScratchFolder folder;
  for (const auto &[line, advice] :
       {std::pair("set Mach = 0", "line 2: Flow/Mach cannot be '0'. It must be a number above 0"),
        {"set Mach = 0,5", "cannot be '0,5'"},
        {"set Mach = {1|2}", "cannot be '{1|2}'"},
        {"set Alfa = 1", "Did you mean 'Flow/Alpha'?"}})
    try
    {
      read_text(folder, std::string("subsection Flow\n") + line + "\nend\n");
      ADD_FAILURE() << line << " was accepted.";
    }
    catch (const InputError &error)
    {
      EXPECT_NE(std::string(error.what()).find(advice), std::string::npos) << error.what();
    }
}

TEST(Parameters, AreNotLeftAtTheirDefaultsByAnEmptyFile)
{
  EXPECT_THROW(read_text(tests::ScratchFolder(), "\n"), InputError);
}

TEST(Parameters, OfAllShippedCasesAreValid)
{
  unsigned int n_cases = 0;
  for (const auto &entry : std::filesystem::recursive_directory_iterator(FULMAR_SOURCE_DIR "/prm"))
    if (entry.path().extension() == ".prm")
    {
      Settings settings;
      std::ostringstream log;
      read_parameter_file(entry.path(), settings);
      EXPECT_NO_THROW(check_input(settings, MPI_COMM_WORLD, log)) << entry.path();
      ++n_cases;
    }
  EXPECT_GT(n_cases, 10u);
}
} // namespace fulmar
