#include "kernels/cuda/device/general.cuh"

namespace holdform::gpu {

template void launch_tiles<Half::windowed>(const math::Job&, const ShortCurves&, const Grid&);
template void launch_windows<Half::windowed>(const math::Job&, const LongCurves&, WindowPass,
                                             const Grid&);

}  // namespace holdform::gpu
