#pragma once

#include <fulmar/base/errors.h>

#include <boost/endian/conversion.hpp>

#include <array>
#include <cstring>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace fulmar::internal
{
// Every number takes eight little-endian bytes, and a text, list or map starts with its length.
// Other types give their members to an overload of transfer(), which serves both directions.

class ByteWriter
{
public:
  template <typename... Values>
  void operator()(const Values &...values)
  {
    (put(values), ...);
  }

  std::string bytes;

private:
  template <typename Value>
  void put(const Value &value)
  {
    if constexpr (std::is_integral_v<Value>)
    {
      const std::uint64_t word = boost::endian::native_to_little(std::uint64_t(value));
      bytes.append(reinterpret_cast<const char *>(&word), sizeof(word));
    }
    else
      transfer(*this, const_cast<Value &>(value));
  }

  void put(const double &value)
  {
    std::uint64_t word = 0;
    std::memcpy(&word, &value, sizeof(word));
    put(word);
  }

  void put(const std::string &text)
  {
    put(text.size());
    bytes += text;
  }

  template <typename Value, std::size_t n>
  void put(const std::array<Value, n> &values)
  {
    for (const Value &value : values)
      put(value);
  }

  template <typename Value>
  void put(const std::vector<Value> &values)
  {
    put(values.size());
    for (const Value &value : values)
      put(value);
  }

  template <typename Value>
  void put(const std::optional<Value> &value)
  {
    put(value.has_value());
    if (value)
      put(*value);
  }

  template <typename Key, typename Value>
  void put(const std::map<Key, Value> &entries)
  {
    put(entries.size());
    for (const auto &[key, value] : entries)
      (*this)(key, value);
  }
};

/// Throws InputError where the bytes cannot be what is asked for.
class ByteReader
{
public:
  explicit ByteReader(const std::string_view bytes) : rest(bytes) {}

  template <typename... Values>
  void operator()(Values &...values)
  {
    (get(values), ...);
  }

  static void require(const bool holds)
  {
    if (!holds)
      throw InputError("its contents are not those of a checkpoint");
  }

  bool is_at_end() const { return rest.empty(); }
  bool has_only_zeros_left() const { return rest.find_first_not_of('\0') == rest.npos; }

private:
  std::string_view take(const std::uint64_t n)
  {
    require(n <= rest.size());
    const std::string_view taken = rest.substr(0, n);
    rest.remove_prefix(n);
    return taken;
  }

  std::uint64_t word()
  {
    std::uint64_t value = 0;
    std::memcpy(&value, take(sizeof(value)).data(), sizeof(value));
    return boost::endian::little_to_native(value);
  }

  template <typename Value>
  void get(Value &value)
  {
    if constexpr (std::is_integral_v<Value>)
    {
      const std::uint64_t read = word();
      require(read <= std::numeric_limits<Value>::max());
      value = read;
    }
    else
      transfer(*this, value);
  }

  void get(double &value)
  {
    const std::uint64_t read = word();
    std::memcpy(&value, &read, sizeof(value));
  }

  void get(std::string &text) { text = take(word()); }

  template <typename Value, std::size_t n>
  void get(std::array<Value, n> &values)
  {
    for (Value &value : values)
      get(value);
  }

  template <typename Value>
  void get(std::vector<Value> &values)
  {
    for (std::uint64_t n = word(); n > 0; --n)
      get(values.emplace_back());
  }

  template <typename Value>
  void get(std::optional<Value> &value)
  {
    bool has_value = false;
    get(has_value);
    if (has_value)
      get(value.emplace());
  }

  template <typename Key, typename Value>
  void get(std::map<Key, Value> &entries)
  {
    for (std::uint64_t n = word(); n > 0; --n)
    {
      Key key;
      get(key);
      require(entries.count(key) == 0);
      get(entries[key]);
    }
  }

  std::string_view rest;
};
} // namespace fulmar::internal
