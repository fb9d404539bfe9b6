#pragma once

#include "holdform/options.hpp"
#include "host/engine/ignored_options.hpp"
#include "host/io/communicator.hpp"
#include "host/io/input_options.hpp"

namespace holdform::cli {

/// Whether the method that these options select takes this input.
bool takes(const Options& options, math::Extra extra);

/// For a verb that fits with one rule, before a long read. Throws for a wrong option, and notes
/// each that was set but has no effect on that rule.
void check_method(const Options& options, const io::InputOptions& input,
                  const io::Communicator& comm);

/// Notes each option that has no effect under any of these rules.
void note_ignored(const std::vector<Options>& rules, engine::Purpose purpose,
                  const io::Communicator& comm);

/// Whether every result is sure to lie between the least and the greatest y of its curve.
bool is_bounded(const Options& options, const Query& query, const io::InputOptions& input);

}  // namespace holdform::cli
