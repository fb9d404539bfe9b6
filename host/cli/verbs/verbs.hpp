#pragma once

#include <array>

#include "host/cli/command.hpp"

namespace holdform::cli {

// Each declares its verb's arguments, and returns the action that uses them.
Action declare_resample(Command& command);
Action declare_remap(Command& command);
Action declare_fit(Command& command);
Action declare_eval(Command& command);
Action declare_check(Command& command);
Action declare_plot(Command& command);
Action declare_bench(Command& command);
Action declare_refine(Command& command);
Action declare_info(Command& command);

/// In the order of the help.
inline constexpr std::array verbs{
    Verb{"resample", "Fit each curve, and evaluate it at new points", declare_resample, true},
    Verb{"fit", "Fit each curve, and write its knots, slopes and degrees", declare_fit, true},
    Verb{"eval", "Evaluate a saved fit", declare_eval, true},
    Verb{"remap", "Move the means of layers onto new layers, and keep their total", declare_remap},
    Verb{"check", "Compare slope rules on these curves: shape, degrees, fairness, error",
         declare_check},
    Verb{"plot", "Draw curves, their splines and their degrees as SVG", declare_plot},
    Verb{"bench", "Time the CPU and each GPU on a standard batch", declare_bench},
    Verb{"refine", "Refine a grid of values so that its lines keep their shape", declare_refine},
    Verb{"info", "Show the version, the hardware in use, and the methods", declare_info},
};

}  // namespace holdform::cli
