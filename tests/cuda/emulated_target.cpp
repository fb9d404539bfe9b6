#include <cstdlib>

#include "tests/core/target.hpp"

namespace holdform::test {

Target target() {
  const char* const scale = std::getenv("HOLDFORM_TEST_SCALE");
  return {{{.backend = Backend::cuda}}, scale != nullptr ? std::atof(scale) : 0.25};
}

}  // namespace holdform::test
