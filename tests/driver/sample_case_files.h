#pragma once

#include "sample_run.h"

namespace fulmar
{
/// Works in an empty folder, so that paths are as a user would give them.
class CaseFiles : public testing::Test
{
protected:
  CaseFiles() { std::filesystem::current_path(folder.path); }

  void TearDown() override { std::filesystem::current_path(start); }

  void write(const std::string &name, const std::string &text) const
  {
    std::filesystem::create_directories((folder.path / name).parent_path());
    std::ofstream(folder.path / name, std::ios::binary) << text;
  }

  static Settings read(const std::string &name)
  {
    Settings settings;
    read_parameter_file(name, settings);
    return settings;
  }

  Settings read_case(const std::string &text) const
  {
    write("case.prm", text);
    return read("case.prm");
  }

  testing::AssertionResult is_refused(const std::string &text, const std::string &message) const
  {
    try
    {
      read_case(text);
    }
    catch (const InputError &error)
    {
      return mentions(error.what(), message);
    }
    return testing::AssertionFailure() << "Accepted, and not '" << message << "'";
  }

private:
  std::filesystem::path start = std::filesystem::current_path();
  tests::ScratchFolder folder;
};
} // namespace fulmar
