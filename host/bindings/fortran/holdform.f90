! Shape-preserving splines through the columns of Fortran arrays, with no copy.
! docs/c-and-fortran.md is the manual. Programs use only the last module here, holdform.
!
! The parts are included, so that a program's build lists two sources however many there are.

include "holdform/arrays.inc"
include "holdform/context.inc"
include "holdform/splines.inc"
include "holdform/audit.inc"
include "holdform/bezier.inc"
include "holdform/surface.inc"
include "holdform/remap.inc"
include "holdform/info.inc"

module holdform_real64
  use holdform_context
  use holdform_fitting
  use holdform_auditing
  use holdform_refinement
  use holdform_remapping
  implicit none
  integer, parameter :: wp = c_double
  include "holdform/generic.inc"
end module

module holdform_real32
  use holdform_context
  use holdform_fitting
  use holdform_auditing
  use holdform_refinement
  use holdform_remapping
  implicit none
  integer, parameter :: wp = c_float
  include "holdform/generic.inc"
end module

module holdform
  use holdform_context, only: holdform_options, holdform_status, holdform_summary, holdform_ok, &
    holdform_invalid_argument, holdform_backend_error, holdform_curves_failed, &
    holdform_out_of_memory, holdform_internal_error
  use holdform_fitting, only: holdform_splines, holdform_evenly, holdform_knot_capacity, &
    free_splines
  use holdform_auditing, only: holdform_audit_result, holdform_knots, holdform_measure, &
    holdform_measures, holdform_measure_index, holdform_add_totals, free_audit
  use holdform_bezier_export
  use holdform_refinement, only: holdform_surface, free_surface
  use holdform_remapping, only: holdform_remap_options
  use holdform_information
  use holdform_real64
  use holdform_real32
  implicit none

  private :: free_splines, free_audit, free_beziers, free_surface

  ! The values of status%failure, and the bits of status%warnings.
  integer, parameter :: holdform_too_few_points = 1, holdform_unsorted_x = 2, &
    holdform_repeated_x = 3, holdform_infinite_value = 4, holdform_overflow = 5, &
    holdform_out_of_range = 6, holdform_negative_tension = 7, &
    holdform_infeasible_convexity = 8, holdform_infeasible_c2 = 9, holdform_not_positive = 10, &
    holdform_exceeds_period = 11, holdform_underflow = 12, holdform_unsorted_edges = 13
  integer, parameter :: holdform_degree_limit = 1, holdform_end_slope = 2, &
    holdform_not_converged = 4, holdform_rounded_knot = 8

  ! The criteria of shape, as bits.
  integer, parameter :: holdform_sign = 1, holdform_monotonicity = 2, holdform_convexity = 4

  interface holdform_free
    module procedure free_splines, free_audit, free_beziers, free_surface
  end interface
end module
