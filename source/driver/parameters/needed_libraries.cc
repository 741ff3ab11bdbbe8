#include "needed_libraries.h"

#include <elf.h>

#include <cstring>
#include <fstream>

namespace fulmar::internal
{
namespace
{
/// Entry `index` of the table at `offset`. Past the end of the file, the stream fails.
template <typename Entry>
Entry read_elf_entry(std::istream &stream, const std::size_t offset, const std::size_t index)
{
  Entry entry{};
  stream.seekg(offset + index * sizeof(Entry))
      .read(reinterpret_cast<char *>(&entry), sizeof(Entry));
  return entry;
}
} // namespace

std::vector<std::string> needed_libraries(const std::string &file)
{
  std::ifstream stream(file, std::ios::binary);
  const auto header = read_elf_entry<Elf64_Ehdr>(stream, 0, 0);
  if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || header.e_ident[EI_CLASS] != ELFCLASS64)
    return {};

  std::vector<std::string> names;
  for (unsigned int s = 0; s < header.e_shnum; ++s)
  {
    const auto section = read_elf_entry<Elf64_Shdr>(stream, header.e_shoff, s);
    if (section.sh_type != SHT_DYNAMIC)
      continue;
    const auto strings = read_elf_entry<Elf64_Shdr>(stream, header.e_shoff, section.sh_link);
    for (std::size_t k = 0; stream && k < section.sh_size / sizeof(Elf64_Dyn); ++k)
    {
      const auto entry = read_elf_entry<Elf64_Dyn>(stream, section.sh_offset, k);
      if (entry.d_tag == DT_NEEDED)
        std::getline(stream.seekg(strings.sh_offset + entry.d_un.d_val), names.emplace_back(),
                     '\0');
    }
  }
  return names;
}
} // namespace fulmar::internal
