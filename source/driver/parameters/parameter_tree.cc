// Without this, the JSON parser of Boost 1.74 prints a note about its own use of Boost.Bind.
#ifndef BOOST_BIND_GLOBAL_PLACEHOLDERS
#define BOOST_BIND_GLOBAL_PLACEHOLDERS
#endif

#include <boost/algorithm/string.hpp>
#include <boost/property_tree/json_parser.hpp>
#include <boost/property_tree/xml_parser.hpp>

#include <set>

#include "parameter_entries.h"

namespace fulmar::internal
{
namespace
{
using boost::property_tree::ptree;

/**
 * Walks the tree that ParameterHandler::print_parameters() writes. A parameter is a leaf in the
 * short form, and in the full form a node with the leaf "value".
 */
class TreeWalker
{
public:
  TreeWalker(const std::string &text, const bool is_xml) : text(text), is_xml(is_xml) {}

  void walk(const ptree &section, const ParameterEntry &parent)
  {
    if (!boost::all(section.data(), boost::is_space()))
      throw parent.place.error(quoted_excerpt(boost::trim_copy(section.data())) +
                               " belongs to no parameter. Remove it.");
    for (const auto &[key, node] : section)
    {
      ParameterEntry entry = parent;
      entry.place.line = line_of(key);
      if (key.empty())
        throw entry.place.error("a value has no name. Write {\"Section\": {\"Name\": value}}.");
      if (node.empty() || node.count("") == node.size() || node.count("value") > 0)
      {
        entry.name = key;
        entry.value = value_of(node, entry.place);
        entries.push_back(entry);
        continue;
      }
      check_section(entry, key);
      entry.sections.push_back(key);
      entries.push_back(entry);
      walk(node, entry);
    }
  }

  std::vector<ParameterEntry> entries;

private:
  /// Boost keeps no places, but it keeps the order. So each key is sought after the last.
  std::size_t line_of(const std::string &key)
  {
    const std::size_t found = text.find(is_xml ? '<' + key : '"' + key + '"', position);
    if (found != std::string::npos)
    {
      line += std::count(text.begin() + position, text.begin() + found, '\n');
      position = found + 1;
    }
    return line;
  }

  std::string value_of(const ptree &node, const FilePlace &place) const
  {
    if (node.count("value") == 0)
      return plain_value(node, place);
    static const std::set<std::string> keys = {
        "value",   "default_value",       "documentation",     "pattern",
        "actions", "pattern_description", "deprecation_status"};
    for (const auto &[key, child] : node)
      if (keys.count(key) == 0 || node.count(key) > 1)
        throw place.error("this parameter has " + quoted_excerpt(key) +
                          " beside its value. Remove that, or move it out.");
    return plain_value(node.get_child("value"), place);
  }

  /// An array of JSON becomes a comma list.
  std::string plain_value(const ptree &node, const FilePlace &place) const
  {
    const auto leaf = [&](const ptree &item)
    {
      if (!item.empty() || (!is_xml && item.data() == "null"))
        throw place.error(
            "the value is null or nested. Write a text, a number, or a list of them.");
      return boost::trim_copy(item.data());
    };
    if (node.empty() || node.count("") < node.size())
      return leaf(node);
    std::vector<std::string> items;
    for (const auto &[key, item] : node)
      items.push_back(boost::replace_all_copy(leaf(item), ",", "\\,"));
    return boost::join(items, ", ");
  }

  const std::string &text;
  bool is_xml;
  std::size_t position = 0;
  std::size_t line = 1;
};

ptree read_tree(const std::string &text, const bool is_xml, const std::string &file)
{
  // Boost's parsers recurse, so this bounds the stack that they need.
  constexpr std::ptrdiff_t most_marks = 4000;
  if (std::count_if(text.begin(), text.end(), boost::is_any_of(is_xml ? "<" : "{[:")) > most_marks)
    throw InputError("'" + file + "' has more than " + std::to_string(most_marks) +
                     (is_xml ? " tags." : " brackets and colons.") + " Give a parameter file.");
  std::istringstream stream(text);
  ptree tree;
  try
  {
    if (is_xml)
      read_xml(stream, tree, boost::property_tree::xml_parser::no_comments);
    else
      read_json(stream, tree);
  }
  catch (const boost::property_tree::file_parser_error &error)
  {
    throw FilePlace{file, error.line()}.error(std::string("this is not valid ") +
                                              (is_xml ? "XML: " : "JSON: ") + error.message() +
                                              ". Correct it.");
  }
  if (!is_xml)
    return tree;
  if (tree.size() != 1 || tree.front().first != "ParameterHandler")
    throw InputError("'" + file + "' is XML, but not one element <ParameterHandler>, as deal.II " +
                     "writes it. Give a parameter file.");
  return tree.front().second;
}
} // namespace

std::vector<ParameterEntry> parse_parameter_tree(const std::string &text,
                                                 const ParameterEntry &parent)
{
  const bool is_xml = text[text.find_first_not_of(" \t\n")] == '<';
  ParameterEntry root = parent;
  root.place.line = 1;
  TreeWalker walker(text, is_xml);
  walker.walk(read_tree(text, is_xml, parent.place.file), root);
  return std::move(walker.entries);
}
} // namespace fulmar::internal
