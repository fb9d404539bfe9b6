! The calls that take real arrays. This is the body of a module, once for each kind `wp`.
! The arguments after `stat` are optional, and so are the x and y of view_knots.
private

public :: holdform_resample, holdform_fit, holdform_fit_into, holdform_evaluate
public :: holdform_view_knots, holdform_audit, holdform_error_bound, holdform_refine
public :: holdform_remap

interface holdform_resample
  module procedure resample, resample_evenly
end interface

interface holdform_fit
  module procedure fit
end interface

interface holdform_fit_into
  module procedure fit_into
end interface

interface holdform_evaluate
  module procedure evaluate, evaluate_evenly
end interface

interface holdform_view_knots
  module procedure view_knots
end interface

interface holdform_audit
  module procedure audit_curves
end interface

interface holdform_error_bound
  module procedure error_bound
end interface

interface holdform_refine
  module procedure refine
end interface

interface holdform_remap
  module procedure remap
end interface

contains

subroutine remap(edges, means, new_edges, out, stat, dim, options, status, errmsg, offsets, &
                 new_offsets, summary)
  real(wp), intent(in), target :: edges(..), means(..), new_edges(..)
  real(wp), intent(inout), target :: out(..)
  integer, intent(out) :: stat
  integer, intent(in), optional :: dim
  type(holdform_remap_options), intent(in), optional :: options
  type(holdform_status), intent(out), optional, contiguous, target :: status(..)
  character(len=*), intent(inout), optional :: errmsg
  integer(c_int64_t), intent(in), optional, contiguous, target :: offsets(:), new_offsets(:)
  type(holdform_summary), intent(out), optional :: summary

  call remap_arrays([array_of(edges), array_of(means), array_of(new_edges), array_of(out)], stat, &
                    dim, options, status, errmsg, offsets, new_offsets, summary)
end subroutine

subroutine resample(x, y, at, out, stat, dim, options, status, errmsg, tension, from, offsets, &
                    at_offsets, summary, dydx)
  real(wp), intent(in), target :: x(..), y(..), at(..)
  real(wp), intent(inout), target :: out(..)
  real(wp), intent(in), optional, target :: tension(..), dydx(..), from(..)
  integer(c_int64_t), intent(in), optional, contiguous, target :: offsets(:), at_offsets(:)
  include "holdform/batch_arguments.inc"

  call resample_arrays([array_of(x), array_of(tension), array_of(dydx), array_of(y), array_of(at), &
                        array_of(from), array_of(out)], stat, dim, options, status, errmsg, &
                       offsets, at_offsets, summary)
end subroutine

subroutine resample_evenly(x, y, at, out, stat, dim, options, status, errmsg, tension, from, &
                           offsets, summary, dydx)
  real(wp), intent(in), target :: x(..), y(..)
  type(holdform_evenly), intent(in) :: at
  real(wp), intent(inout), target :: out(..)
  real(wp), intent(in), optional, target :: tension(..), dydx(..), from(..)
  integer(c_int64_t), intent(in), optional, contiguous, target :: offsets(:)
  include "holdform/batch_arguments.inc"

  call resample_arrays([array_of(x), array_of(tension), array_of(dydx), array_of(y), &
                        evenly_array(at), array_of(from), array_of(out)], stat, dim, options, &
                       status, errmsg, offsets, summary=summary)
end subroutine

subroutine fit(x, y, splines, stat, dim, options, status, errmsg, tension, offsets, summary, dydx)
  real(wp), intent(in), target :: x(..), y(..)
  type(holdform_splines), intent(inout) :: splines
  real(wp), intent(in), optional, target :: tension(..), dydx(..)
  integer(c_int64_t), intent(in), optional, contiguous, target :: offsets(:)
  include "holdform/batch_arguments.inc"

  call fit_arrays([array_of(x), array_of(tension), array_of(dydx), array_of(y)], splines, &
                  stat, dim, options, status, errmsg, offsets, summary)
end subroutine

subroutine fit_into(x, y, splines, stat, dim, options, status, errmsg, tension, offsets, summary, &
                    dydx)
  real(wp), intent(in), target :: x(..), y(..)
  type(holdform_splines), intent(in) :: splines
  real(wp), intent(in), optional, target :: tension(..), dydx(..)
  integer(c_int64_t), intent(in), optional, contiguous, target :: offsets(:)
  include "holdform/batch_arguments.inc"

  call fit_arrays_into([array_of(x), array_of(tension), array_of(dydx), array_of(y)], splines, &
                       stat, dim, options, status, errmsg, offsets, summary)
end subroutine

subroutine evaluate(splines, at, out, stat, dim, options, status, errmsg, from, at_offsets, summary)
  type(holdform_splines), intent(in) :: splines
  real(wp), intent(in), target :: at(..)
  real(wp), intent(inout), target :: out(..)
  real(wp), intent(in), optional, target :: from(..)
  integer(c_int64_t), intent(in), optional, contiguous, target :: at_offsets(:)
  include "holdform/batch_arguments.inc"

  call evaluate_arrays(splines, [array_of(at), array_of(from), array_of(out)], stat, dim, options, &
                       status, errmsg, at_offsets, summary)
end subroutine

subroutine evaluate_evenly(splines, at, out, stat, dim, options, status, errmsg, from, summary)
  type(holdform_splines), intent(in) :: splines
  type(holdform_evenly), intent(in) :: at
  real(wp), intent(inout), target :: out(..)
  real(wp), intent(in), optional, target :: from(..)
  include "holdform/batch_arguments.inc"

  call evaluate_arrays(splines, [evenly_array(at), array_of(from), array_of(out)], stat, dim, &
                       options, status, errmsg, summary=summary)
end subroutine

! The view outlives the call. Pointer arguments make the compiler insist on arrays that are targets.
subroutine view_knots(splines, x, y, slopes, degrees, stat, dim, errmsg, offsets, on_device)
  type(holdform_splines), intent(inout) :: splines
  real(wp), intent(in), optional, pointer :: x(..), y(..)
  real(wp), intent(in), pointer :: slopes(..)
  integer(c_int32_t), intent(in), pointer :: degrees(..)
  integer, intent(out) :: stat
  integer, intent(in), optional :: dim
  character(len=*), intent(inout), optional :: errmsg
  integer(c_int64_t), intent(in), optional, pointer, contiguous :: offsets(:)
  logical, intent(in), optional :: on_device
  type(c_array) :: arrays(4)

  if (present(x)) arrays(1) = array_of(x)
  if (present(y)) arrays(2) = array_of(y)
  arrays(3:) = [array_of_degrees(degrees), array_of(slopes)]
  if (present(offsets)) then
    call view_arrays(splines, arrays, stat, dim, errmsg, offsets, on_device)
  else
    call view_arrays(splines, arrays, stat, dim, errmsg, on_device=on_device)
  end if
end subroutine

subroutine audit_curves(x, y, audit, stat, dim, options, status, errmsg, tension, offsets, &
                        summary, dydx)
  real(wp), intent(in), target :: x(..), y(..)
  type(holdform_audit_result), intent(inout) :: audit
  real(wp), intent(in), optional, target :: tension(..), dydx(..)
  integer(c_int64_t), intent(in), optional, contiguous, target :: offsets(:)
  include "holdform/batch_arguments.inc"

  call audit_arrays([array_of(x), array_of(tension), array_of(dydx), array_of(y)], audit, &
                    stat, dim, options, status, errmsg, offsets, summary)
end subroutine

subroutine error_bound(splines, out, stat, dim, errmsg)
  type(holdform_splines), intent(in) :: splines
  real(wp), intent(inout), target :: out(..)
  integer, intent(out) :: stat
  integer, intent(in), optional :: dim
  character(len=*), intent(inout), optional :: errmsg

  call error_bound_array(splines, array_of(out), stat, dim, errmsg)
end subroutine

subroutine refine(x, y, z, surface, stat, levels, slopes, as_published, backend, threads, errmsg, &
                  summary)
  real(wp), intent(in), target :: x(:), y(:), z(:, :)
  type(holdform_surface), intent(inout) :: surface
  integer, intent(out) :: stat
  integer, intent(in), optional :: levels, threads
  character(len=*), intent(in), optional :: slopes, backend
  logical, intent(in), optional :: as_published
  character(len=*), intent(inout), optional :: errmsg
  type(holdform_summary), intent(out), optional :: summary

  call refine_arrays(array_of(x), array_of(y), array_of(z), surface, stat, levels, slopes, &
                     as_published, backend, threads, errmsg, summary)
end subroutine

type(c_array) function array_of(a) result(array)
  real(wp), intent(in), optional, target :: a(..)
  integer, parameter :: element = merge(float64, float32, wp == c_double)
  include "holdform/array_of.inc"
end function
