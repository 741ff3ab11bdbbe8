#include <fulmar/geometry/load_section.h>
#include <fulmar/geometry/naca_section.h>

namespace fulmar::internal
{
LoadedSection load_section(const std::string &name_or_file)
{
  const Section section = naca_section(name_or_file);
  return {section, section.title + ", from its formula", {}};
}
} // namespace fulmar::internal
