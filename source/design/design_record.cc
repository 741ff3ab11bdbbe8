#include "design_record.h"

#include <nlohmann/json.hpp>

namespace fulmar::internal
{
namespace
{
constexpr unsigned int record_version = 1;

// Each of these visits the members of a struct, for writing and for reading alike.

template <typename Visit>
void visit_members(Measured &own, const Visit &visit)
{
  visit("value", own.value);
  visit("error", own.error);
  visit("gradient", own.gradient);
}

template <typename Visit>
void visit_members(Evaluation &own, const Visit &visit)
{
  visit("objective", own.objective);
  visit("bounded", own.bounded);
  visit("objective_accuracy", own.accuracy.objective);
  visit("bounded_accuracy", own.accuracy.bounded);
}

template <typename Visit>
void visit_members(std::array<Eigen::VectorXd, 2> &own, const Visit &visit)
{
  visit("step", own[0]);
  visit("change", own[1]);
}

template <typename Visit>
void visit_members(Trim &own, const Visit &visit)
{
  visit("alpha", own.alpha);
  visit("slope", own.slope);
  visit("by_lift", own.by_lift);
}

template <typename Visit>
void visit_members(AcceptedShape &own, const Visit &visit)
{
  visit("number", own.number);
  visit("variables", own.variables);
  visit("objective", own.objective);
  visit("feasible", own.is_feasible);
  visit("trims", own.trims);
}

template <typename Visit>
void visit_members(DesignStep::Flight &own, const Visit &visit)
{
  visit("alpha", own.alpha);
  visit("lift", own.lift);
  visit("drag", own.drag);
  visit("moment", own.moment);
}

template <typename Visit>
void visit_members(DesignStep &own, const Visit &visit)
{
  visit("number", own.number);
  visit("outcome", own.outcome);
  visit("objective", own.objective);
  visit("error", own.error);
  visit("tolerance", own.tolerance);
  visit("thickness", own.thickness);
  visit("area", own.area);
  visit("feasible", own.is_feasible);
  visit("flights", own.flights);
  visit("unknowns", own.n_unknowns);
  visit("seconds", own.seconds);
}

template <typename Visit>
void visit_members(DesignRecord &own, const Visit &visit)
{
  visit("parameters", own.parameters);
  visit("origin_x", own.start.origin[0]);
  visit("origin_y", own.start.origin[1]);
  visit("chord_x", own.start.chord[0]);
  visit("chord_y", own.start.chord[1]);
  visit("sharp_nose", own.start.has_sharp_nose);
  visit("ordinates", own.start.ordinates);
  visit("point", own.search.point);
  visit("present", own.search.present);
  visit("radius", own.search.radius);
  visit("penalty", own.search.penalty);
  visit("secants", own.search.secants);
  visit("shapes", own.shapes);
  visit("steps", own.steps);
}

template <typename Value>
constexpr bool is_plain_json = std::is_arithmetic_v<Value> || std::is_same_v<Value, std::string> ||
                               std::is_same_v<Value, std::map<std::string, std::string>>;

/// A number that is not finite, and an empty optional, are null.
struct RecordWriter
{
  template <typename Value>
  static nlohmann::json write(Value &value)
  {
    nlohmann::json json;
    if constexpr (is_plain_json<Value>)
      json = value;
    else
      visit_members(value, [&](const char *key, auto &member) { json[key] = write(member); });
    return json;
  }

  template <typename Value>
  static nlohmann::json write(std::vector<Value> &values)
  {
    nlohmann::json json = nlohmann::json::array();
    for (Value &value : values)
      json.push_back(write(value));
    return json;
  }

  static nlohmann::json write(std::optional<Evaluation> &value)
  {
    return value ? write(*value) : nullptr;
  }
  static nlohmann::json write(Eigen::VectorXd &values)
  {
    return std::vector(values.begin(), values.end());
  }
};

struct RecordReader
{
  template <typename Value>
  static void read(const nlohmann::json &json, Value &value)
  {
    if constexpr (is_plain_json<Value>)
      json.get_to(value);
    else
      visit_members(value, [&](const char *key, auto &member) { read(json.at(key), member); });
  }

  template <typename Value>
  static void read(const nlohmann::json &json, std::vector<Value> &values)
  {
    for (const nlohmann::json &entry : json.get_ref<const nlohmann::json::array_t &>())
      read(entry, values.emplace_back());
  }

  static void read(const nlohmann::json &json, double &value)
  {
    value = json.is_null() ? NAN : json.get<double>();
  }

  static void read(const nlohmann::json &json, std::optional<Evaluation> &value)
  {
    if (!json.is_null())
      read(json, value.emplace());
  }

  static void read(const nlohmann::json &json, Eigen::VectorXd &values)
  {
    const auto entries = json.get<std::vector<double>>();
    values = Eigen::VectorXd::Map(entries.data(), entries.size());
  }
};
} // namespace

const AcceptedShape *DesignRecord::best() const
{
  const auto highest = [](const AcceptedShape &shape)
  { return shape.objective.value + shape.objective.error; };
  const AcceptedShape *found = nullptr;
  for (const AcceptedShape &shape : shapes)
    if (shape.is_feasible && (found == nullptr || highest(shape) <= highest(*found)))
      found = &shape;
  return found;
}

std::string encode_record(const DesignRecord &record)
{
  DesignRecord copy = record;
  nlohmann::json json = RecordWriter::write(copy);
  json["version"] = record_version;
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

DesignRecord decode_record(const std::string &text)
try
{
  const nlohmann::json json = nlohmann::json::parse(text);
  if (json.at("version") != record_version)
    throw InputError("it is of a later version of Fulmar");
  DesignRecord record;
  RecordReader::read(json, record);
  if (record.start.ordinates.size() != SectionTable::n_points || !(record.start.chord.norm() > 0))
    throw InputError("it is damaged");
  return record;
}
catch (const nlohmann::json::exception &)
{
  throw InputError("it is damaged");
}

bool fits(const DesignRecord &record, const DesignCase &design)
{
  const SearchState &search = record.search;
  std::vector<const Eigen::VectorXd *> vectors = {&search.point};
  for (const auto &secant : search.secants)
    vectors.insert(vectors.end(), {&secant[0], &secant[1]});
  for (const AcceptedShape &shape : record.shapes)
  {
    vectors.push_back(&shape.variables);
    for (const Trim &trim : shape.trims)
      vectors.push_back(&trim.slope);
    if (shape.trims.size() != design.conditions.size())
      return false;
  }
  if (search.present)
  {
    vectors.push_back(&search.present->objective.gradient);
    for (const Measured &moment : search.present->bounded)
      vectors.push_back(&moment.gradient);
    if (!(search.radius > 0 && search.penalty > 0) || record.steps.empty() ||
        search.present->bounded.size() !=
            (design.has_moment_bounds() ? design.conditions.size() : 0))
      return false;
  }
  return search.present.has_value() != record.shapes.empty() &&
         std::all_of(vectors.begin(), vectors.end(),
                     [&](const Eigen::VectorXd *vector)
                     { return vector->size() == design.space.size(); });
}
} // namespace fulmar::internal
