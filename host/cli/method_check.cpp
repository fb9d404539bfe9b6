#include "host/cli/method_check.hpp"

#include <algorithm>

#include "host/cli/console.hpp"
#include "host/cli/scales.hpp"
#include "host/engine/methods.hpp"
#include "host/engine/option_text.hpp"
#include "host/engine/settings.hpp"
#include "host/io/error.hpp"

namespace holdform::cli {

bool takes(const Options& options, math::Extra extra) {
  return engine::method_rows()[engine::make_settings(options).method].takes.has(extra);
}

void check_method(const Options& options, const io::InputOptions& input,
                  const io::Communicator& comm) {
  for (std::size_t kind = 0; kind < io::extra_kinds; ++kind) {
    if (!input.extras[kind].is_given() || takes(options, static_cast<math::Extra>(kind))) continue;
    throw io::UsageError("{} is given, but the rule {} takes none{}", io::extra_name(kind),
                         method(options).slopes,
                         options.smoothing != Smoothing::off ? " with --smoothing" : "");
  }
  note_ignored({options}, engine::Purpose::fit, comm);
}

void note_ignored(const std::vector<Options>& rules, engine::Purpose purpose,
                  const io::Communicator& comm) {
  if (!comm.is_root()) return;
  const auto as_flag = [](std::string_view option, std::string_view value) {
    return fmt::format("--{} {}", option, value);
  };
  std::uint32_t by_all = ~0U;
  for (const Options& options : rules)
    by_all &= engine::with_note({}, options, engine::make_settings(options), purpose).ignored;
  for (const auto& [option, needs] : engine::ignored_options(rules.front(), as_flag, purpose)) {
    if ((by_all & option.ignored_bit) != 0)
      say(fmt::format("note: {} has no effect without {}", engine::flag(option), needs));
  }
}

bool is_bounded(const Options& options, const Query& query, const io::InputOptions& input) {
  const auto& rule = engine::method_rows()[engine::make_settings(options).method];
  const bool keeps_monotonicity =
      rule.keeps >= math::Keeps::monotonicity && options.monotonicity == Monotonicity::strict &&
      !options.as_published && options.smoothing == Smoothing::off && !options.left_slope &&
      !options.right_slope && !options.flat_tolerance && !options.collinear_tolerance &&
      std::ranges::none_of(input.extras, &io::ExtraSource::is_given);
  const bool stays_within = stays_within_ends(query) && !options.y_period;
  return query.quantity == Quantity::value && keeps_monotonicity && stays_within;
}

}  // namespace holdform::cli
