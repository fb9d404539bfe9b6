#include "host/bindings/python/settings.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <string>
#include <type_traits>

#include "host/engine/ignored_options.hpp"
#include "host/engine/option_text.hpp"

namespace nb = nanobind;

namespace holdform::bindings {
namespace {

template <class T>
constexpr const char* kind_of() {
  if (std::is_same_v<T, bool>) return "True or False";
  if (std::is_integral_v<T>) return "a 32-bit integer";
  if (std::is_same_v<T, std::string>) return "a string";
  return std::is_same_v<T, std::vector<int>> ? "a list of integers" : "a number";
}

template <class T>
void assign(std::string_view keyword, nb::handle value, T& field) {
  if constexpr (std::is_enum_v<engine::ValueOf<T>>) {
    std::string word;
    assign(keyword, value, word);
    field = parse<engine::ValueOf<T>>(word);
  } else if constexpr (std::is_same_v<T, View>) {
    throw nb::type_error((std::string(keyword) + " belongs among the arrays").c_str());
  } else if (!nb::try_cast(value, field)) {
    const std::string found = nb::repr(value).c_str();
    throw nb::type_error(
        (std::string(keyword) + " must be " + kind_of<T>() + ", not " + found).c_str());
  }
}

const engine::OptionRow& find_option(std::string_view keyword) {
  const std::string_view name = keyword.substr(0, keyword.find_last_not_of('_') + 1);
  for (const engine::OptionRow& option : engine::option_table()) {
    if (name.starts_with(option.name[0]) && option.name == name) return option;
  }
  throw nb::type_error(("unknown option '" + std::string(keyword) + "'").c_str());
}

}  // namespace

Request read_settings(const nb::dict& settings) {
  Request request;
  for (const auto item : settings) {
    const auto keyword = nb::cast<std::string_view>(item.first);
    const engine::OptionRow& option = find_option(keyword);
    if (item.second.is_none()) continue;
    const auto set = [&](auto& field) { assign(keyword, item.second, field); };
    engine::visit_field(option, request.options, set);
    engine::visit_field(option, request.query, set);
    engine::visit_field(option, request.execution, set);
  }
  return request;
}

nb::dict ignored_settings(const nb::dict& settings, bool for_audit) {
  const auto as_keyword = [](std::string_view option, std::string_view value) {
    return std::string(option) + "='" + std::string(value) + "'";
  };
  const auto purpose = for_audit ? engine::Purpose::audit : engine::Purpose::fit;
  const Options options = read_settings(settings).options;
  nb::dict messages;
  for (const auto& [option, needs] : engine::ignored_options(options, as_keyword, purpose)) {
    const std::string keyword = engine::python_keyword(option);
    messages[keyword.c_str()] = (keyword + " has no effect without ").append(needs);
  }
  return messages;
}

}  // namespace holdform::bindings
