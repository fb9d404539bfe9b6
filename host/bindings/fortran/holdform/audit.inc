! How well a method suits a batch, and how far a spline can be from the truth.
module holdform_auditing
  use holdform_context
  use holdform_fitting
  implicit none
  private

  public :: audit_arrays, error_bound_array, free_audit
  public :: holdform_measures, holdform_measure_index, holdform_add_totals

  type, public :: holdform_measure
    character(len=40) :: name, topic
    character(len=200) :: summary
    character(len=40) :: pooling
    logical :: lower_is_better
  end type

  ! Curve i has the knots offsets(i) + 1 to offsets(i + 1).
  type, public :: holdform_knots
    integer(c_int64_t), pointer, contiguous :: offsets(:) => null()
    real(c_double), pointer, contiguous :: x(:) => null(), y(:) => null(), slopes(:) => null()
    integer(c_int32_t), pointer, contiguous :: degrees(:) => null()
  end type

  ! Its pointers are valid until holdform_free. holdform_measures() describes the measures, and
  ! holdform_measure_index() finds one by name.
  type, public :: holdform_audit_result
    type(holdform_knots) :: knots  ! The fit.
    type(holdform_splines) :: splines  ! A view of those knots, ready to evaluate.
    ! For each knot, the criteria that the segment to its right breaks, as the bits holdform_sign,
    ! holdform_monotonicity and holdform_convexity.
    integer(c_int8_t), pointer, contiguous :: breaks(:) => null()
    ! values(measure, curve) is NaN if the curve failed.
    real(c_double), pointer, contiguous :: values(:, :) => null()
    ! For each measure. holdform_add_totals pools those of several batches.
    real(c_double), pointer, contiguous :: totals(:) => null()
    ! The degrees that occur, and how many segments have each.
    integer(c_int32_t), pointer, contiguous :: degrees(:) => null()
    integer(c_int64_t), pointer, contiguous :: degree_counts(:) => null()
    type(c_ptr), private :: handle = c_null_ptr
  end type

  type, bind(c) :: c_measure
    integer(c_int64_t) :: size
    type(c_ptr) :: name, topic, summary, pooling
    integer(c_int64_t) :: lower_is_better
  end type

  type, bind(c) :: c_audit_result
    integer(c_int64_t) :: size, curves
    type(c_knots) :: knots
    type(c_ptr) :: breaks
    integer(c_int64_t) :: measures
    type(c_ptr) :: values, totals
    integer(c_int64_t) :: distinct_degrees
    type(c_ptr) :: degrees, degree_counts
  end type

  interface
    type(c_ptr) function c_measure_at(index) bind(c, name="holdform_measure_at")
      import
      integer(c_int64_t), value :: index
    end function

    integer(c_int64_t) function c_measure_index(name) bind(c, name="holdform_measure_index")
      import
      character(kind=c_char), intent(in) :: name(*)
    end function

    integer(c_int) function c_audit(x, y, result, status, options, report) &
      bind(c, name="holdform_audit")
      import
      type(c_array), value :: x, y
      type(c_ptr), intent(out) :: result
      type(c_ptr), value :: status
      type(c_options), intent(in) :: options
      type(c_report), intent(out) :: report
    end function

    subroutine c_free_audit(result) bind(c, name="holdform_free_audit")
      import
      type(c_ptr), value :: result
    end subroutine

    integer(c_int) function c_add_totals(totals, other, measures, report) &
      bind(c, name="holdform_add_totals")
      import
      real(c_double), intent(inout) :: totals(*)
      real(c_double), intent(in) :: other(*)
      integer(c_int64_t), value :: measures
      type(c_report), intent(out) :: report
    end function

    integer(c_int) function c_error_bound(knots, out, report) bind(c, name="holdform_error_bound")
      import
      type(c_knots), value :: knots
      type(c_array), value :: out
      type(c_report), intent(out) :: report
    end function
  end interface

contains

  ! `arrays` are x, tension, dydx and y.
  subroutine audit_arrays(arrays, audit, stat, dim, options, status, errmsg, offsets, summary)
    type(c_array), intent(in) :: arrays(4)
    type(holdform_audit_result), intent(inout) :: audit
    integer(c_int64_t), intent(in), optional, contiguous, target :: offsets(:)
    include "holdform/batch_arguments.inc"
    type(call_context), target :: context
    type(c_array) :: a(4)
    type(c_audit_result), pointer :: c
    type(holdform_audit_result) :: earlier, empty

    a = arrays
    earlier = audit  ! The arguments may point into it.
    audit = empty
    call take_data(context, a, dim, options, offsets)
    call take_statuses(context, a(4), status)
    if (context%stat == holdform_ok) context%stat = &
      c_audit(a(1), a(4), audit%handle, context%statuses, context%options%c, context%report)
    call free_audit(earlier)
    call finish(context, stat, errmsg, summary)
    if (.not. c_associated(audit%handle)) return

    call c_f_pointer(audit%handle, c)
    associate (knots => c%knots%x%shape(2:2))
      call c_f_pointer(c%knots%x%offsets, audit%knots%offsets, [c%curves + 1])
      call c_f_pointer(c%knots%x%data, audit%knots%x, knots)
      call c_f_pointer(c%knots%y%data, audit%knots%y, knots)
      call c_f_pointer(c%knots%slopes%data, audit%knots%slopes, knots)
      call c_f_pointer(c%knots%degrees%data, audit%knots%degrees, knots)
      call c_f_pointer(c%breaks, audit%breaks, knots)
    end associate
    audit%splines = splines_viewing(c%knots)
    call c_f_pointer(c%values, audit%values, [c%measures, c%curves])
    call c_f_pointer(c%totals, audit%totals, [c%measures])
    call c_f_pointer(c%degrees, audit%degrees, [c%distinct_degrees])
    call c_f_pointer(c%degree_counts, audit%degree_counts, [c%distinct_degrees])
  end subroutine

  subroutine free_audit(audit)
    type(holdform_audit_result), intent(inout) :: audit
    type(holdform_audit_result) :: empty

    call c_free_audit(audit%handle)
    audit = empty
  end subroutine

  function holdform_measures() result(measures)
    type(holdform_measure), allocatable :: measures(:)
    type(holdform_measure) :: measure
    type(c_measure), pointer :: c

    allocate (measures(0))
    do while (c_associated(c_measure_at(size(measures, kind=c_int64_t))))
      call c_f_pointer(c_measure_at(size(measures, kind=c_int64_t)), c)
      call copy_c_text(c%name, measure%name)
      call copy_c_text(c%topic, measure%topic)
      call copy_c_text(c%summary, measure%summary)
      call copy_c_text(c%pooling, measure%pooling)
      measure%lower_is_better = c%lower_is_better /= 0
      measures = [measures, measure]
    end do
  end function

  ! A measure's place in holdform_measures() and in an audit; 0 if there is no such measure.
  integer function holdform_measure_index(name) result(place)
    character(len=*), intent(in) :: name

    place = int(c_measure_index(trim(name)//c_null_char)) + 1
  end function

  ! Pools the totals of another batch into `totals`, which start as zeros.
  subroutine holdform_add_totals(totals, other, stat, errmsg)
    real(c_double), intent(inout) :: totals(:)
    real(c_double), intent(in) :: other(:)
    integer, intent(out) :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(call_context) :: context

    associate (measures => size(totals, kind=c_int64_t))
      if (size(other, kind=c_int64_t) /= measures) then
        call refuse(context, "totals and other differ in size")
      else
        context%stat = c_add_totals(totals, other, measures, context%report)
      end if
    end associate
    call finish(context, stat, errmsg)
  end subroutine

  subroutine error_bound_array(splines, out, stat, dim, errmsg)
    type(holdform_splines), intent(in) :: splines
    type(c_array), intent(in) :: out
    integer, intent(out) :: stat
    integer, intent(in), optional :: dim
    character(len=*), intent(inout), optional :: errmsg
    type(call_context) :: context
    type(c_knots) :: knots
    type(c_array) :: a(1)
    integer(c_int64_t), pointer, contiguous :: offsets(:)

    a = out
    knots = knots_of(splines)
    if (is_ragged(knots%y)) then
      context%options%c%on_device = 0
      call c_f_pointer(knots%y%offsets, offsets, [knots%y%shape(1) + 1])
      call make_ragged(context, a, ["out"], offsets, "ragged splines")
    end if
    call arrange(context, a, ["out"], dim)
    if (context%stat == holdform_ok) context%stat = c_error_bound(knots, a(1), context%report)
    call finish(context, stat, errmsg)
  end subroutine

end module
