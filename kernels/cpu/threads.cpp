#include "kernels/cpu/threads.hpp"

#include <exception>
#include <mutex>

#include "holdform/options.hpp"
#include "kernels/cpu/float_mode.hpp"

#if defined(_OPENMP)
#include <omp.h>
#endif

namespace holdform {

int thread_count([[maybe_unused]] const Execution& execution) {
#if defined(_OPENMP)
  if (omp_get_active_level() >= omp_get_max_active_levels()) return 1;
  return std::min(execution.threads > 0 ? execution.threads : omp_get_max_threads(),
                  omp_get_thread_limit());
#else
  return 1;
#endif
}

void cpu::on_threads(int threads, const std::function<void()>& body) {
  std::exception_ptr error;
  std::mutex guard;
  const auto run = [&] {
    const DefaultFloatMode mode;
    try {
      body();
    } catch (...) {
      const std::scoped_lock lock(guard);
      error = std::current_exception();
    }
  };
  if (threads == 1) {
    run();
  } else {
#if defined(_OPENMP)
#pragma omp parallel num_threads(threads)
#endif
    run();
  }
  if (error) std::rethrow_exception(error);
}

}  // namespace holdform
