#include "host/cli/scales.hpp"

#include <cmath>
#include <optional>

#include "holdform/holdform.hpp"
#include "host/cli/arguments.hpp"
#include "host/engine/option_text.hpp"
#include "host/engine/scales.hpp"
#include "host/engine/settings.hpp"
#include "host/io/error.hpp"
#include "host/io/strings.hpp"
#include "host/io/text/number.hpp"

namespace holdform::cli {
namespace {

End parse_end(const std::string& word) {
  for (std::size_t i = 0; const std::string_view rule : names<Extrapolate>()) {
    if (word == rule) return static_cast<Extrapolate>(i);
    ++i;
  }
  if (const auto number = io::parse_number(word)) return *number;
  throw io::UsageError("{} is not a number, or one of {}", io::excerpt(word),
                       alternatives(names<Extrapolate>()));
}

std::optional<double> fill_of(const End& end) {
  return std::isnan(end.fill) ? std::nullopt : std::optional(end.fill);
}

}  // namespace

void set_ends(const std::string& argument, Query& query) {
  const std::vector<std::string> words = io::split(argument, ',');
  if (words.size() != 1 && words.size() != 2)
    throw io::UsageError("{} is not one rule or two, such as clamp,nan", io::excerpt(argument));
  const End below = parse_end(std::string(io::trim(words.front())));
  const End above = parse_end(std::string(io::trim(words.back())));
  query.extrapolate = below.rule;
  if (above.rule != below.rule) query.extrapolate_above = above.rule;
  query.fill_below = fill_of(below);
  query.fill_above = fill_of(above);
}

std::vector<double> fills_of(const Query& query) {
  std::vector<double> fills;
  for (const std::optional<double>& fill : {query.fill_below, query.fill_above}) {
    if (fill) fills.push_back(*fill);
  }
  return fills;
}

bool stays_within_ends(const Query& query) {
  return !engine::ends_of(query).has(Extrapolate::linear) && fills_of(query).empty();
}

void check_query(const Options& options, const Query& query) {
  engine::check(query);
  math::Job job{.task = math::Task::resample,
                .settings = engine::make_settings(options),
                .in = {.scales = scales_of({}, options)},
                .query = query};
  engine::complete_query(job);
}

void check_scales(const Options& options, const io::InputOptions& input,
                  const io::Metadata& metadata) {
  const io::Scale scale = metadata.axis.scale;
  if (options.log_x && (scale == io::Scale::date || scale == io::Scale::utc))
    throw io::UsageError("--log-x does not go with dates, which have no natural zero");
  if (options.y_period && input.y.empty() && metadata.y_names.size() > 1) {
    throw io::UsageError("--y-period would take each of {} as an angle; name the angles with --y",
                         io::excerpts(metadata.y_names));
  }
}

std::string describe_plane(const Options& options) {
  if (!options.log_x && !options.log_y) return {};
  return fmt::format("{}y against {}x", options.log_y ? "ln " : "", options.log_x ? "ln " : "");
}

std::string with_flags(std::string message) {
  for (const engine::OptionRow& option : engine::option_table()) {
    const std::string_view name = option.name;
    if (option.group != math::OptionGroup::scales && name != "crossing") continue;
    const std::size_t place = (' ' + message).find(' ' + std::string(name));
    if (place != std::string::npos) message.replace(place, name.size(), engine::flag(option));
  }
  return message;
}

}  // namespace holdform::cli
