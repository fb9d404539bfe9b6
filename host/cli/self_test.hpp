#pragma once

namespace holdform::cli {

/// Runs every method on each instruction set and each GPU, and compares the results with those of
/// the portable CPU code. Prints a line for each, and returns whether all agree.
bool self_test();

}  // namespace holdform::cli
