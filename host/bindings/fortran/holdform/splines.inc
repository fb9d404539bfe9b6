! Fits and evaluates arrays that have been described for C, whatever their kind.
module holdform_fitting
  use holdform_context
  implicit none
  private

  public :: resample_arrays, fit_arrays, fit_arrays_into, evaluate_arrays, view_arrays
  public :: splines_viewing, knots_of, evenly_array, free_splines, holdform_knot_capacity

  ! A handle to the library's memory, or a view of the caller's. A copy refers to the same splines,
  ! and one of them goes to holdform_free.
  type, public :: holdform_splines
    private
    type(c_ptr) :: handle = c_null_ptr
    type(c_knots) :: view
  end type

  ! For `at`: so many points in equal steps from each curve's first knot to its last.
  type, public :: holdform_evenly
    integer(c_int64_t) :: count
  end type

  interface
    integer(c_int) function c_resample(x, y, at, out, status, options, report) &
      bind(c, name="holdform_resample")
      import
      type(c_array), value :: x, y, at, out
      type(c_ptr), value :: status
      type(c_options), intent(in) :: options
      type(c_report), intent(out) :: report
    end function

    integer(c_int) function c_fit(x, y, splines, status, options, report) &
      bind(c, name="holdform_fit")
      import
      type(c_array), value :: x, y
      type(c_ptr), intent(out) :: splines
      type(c_ptr), value :: status
      type(c_options), intent(in) :: options
      type(c_report), intent(out) :: report
    end function

    integer(c_int) function c_fit_into(x, y, out, status, options, report) &
      bind(c, name="holdform_fit_into")
      import
      type(c_array), value :: x, y
      type(c_knots), value :: out
      type(c_ptr), value :: status
      type(c_options), intent(in) :: options
      type(c_report), intent(out) :: report
    end function

    integer(c_int) function c_evaluate(splines, at, out, status, options, report) &
      bind(c, name="holdform_evaluate")
      import
      type(c_ptr), value :: splines, status
      type(c_array), value :: at, out
      type(c_options), intent(in) :: options
      type(c_report), intent(out) :: report
    end function

    integer(c_int) function c_evaluate_knots(knots, at, out, status, options, report) &
      bind(c, name="holdform_evaluate_knots")
      import
      type(c_knots), value :: knots
      type(c_array), value :: at, out
      type(c_ptr), value :: status
      type(c_options), intent(in) :: options
      type(c_report), intent(out) :: report
    end function

    integer(c_int) function c_knot_capacity(points, capacity, options, report) &
      bind(c, name="holdform_knot_capacity")
      import
      integer(c_int64_t), value :: points
      integer(c_int64_t), intent(inout) :: capacity
      type(c_options), intent(in) :: options
      type(c_report), intent(out) :: report
    end function

    type(c_knots) function c_knots_of(splines) bind(c, name="holdform_knots_of")
      import
      type(c_ptr), value :: splines
    end function

    subroutine c_free(splines) bind(c, name="holdform_free")
      import
      type(c_ptr), value :: splines
    end subroutine
  end interface

  character(len=*), parameter :: names(7) = &
    [character(len=7) :: "x", "tension", "dydx", "y", "at", "from", "out"]

contains

  ! `arrays` are those of `names`.
  subroutine resample_arrays(arrays, stat, dim, options, status, errmsg, offsets, at_offsets, &
                             summary)
    type(c_array), intent(in) :: arrays(7)
    integer(c_int64_t), intent(in), optional, contiguous, target :: offsets(:), at_offsets(:)
    include "holdform/batch_arguments.inc"
    type(call_context), target :: context
    type(c_array) :: a(7)

    a = arrays
    call convert(options, context%options)
    call make_ragged(context, a(:4), names(:4), offsets, "offsets")
    call make_ragged(context, a(5:), names(5:), at_offsets, "at_offsets")
    call arrange(context, a, names, dim)
    call take_statuses(context, a(7), status)
    context%options%c%tension = a(2)
    context%options%c%dydx = a(3)
    context%options%c%from = a(6)
    if (context%stat == holdform_ok) context%stat = &
      c_resample(a(1), a(4), a(5), a(7), context%statuses, context%options%c, context%report)
    call finish(context, stat, errmsg, summary)
  end subroutine

  ! `arrays` are x, tension, dydx and y.
  subroutine fit_arrays(arrays, splines, stat, dim, options, status, errmsg, offsets, summary)
    type(c_array), intent(in) :: arrays(4)
    type(holdform_splines), intent(inout) :: splines
    integer(c_int64_t), intent(in), optional, contiguous, target :: offsets(:)
    include "holdform/batch_arguments.inc"
    type(call_context), target :: context
    type(c_array) :: a(4)

    a = arrays
    call free_splines(splines)
    call take_data(context, a, dim, options, offsets)
    call take_statuses(context, a(4), status)
    if (context%stat == holdform_ok) context%stat = &
      c_fit(a(1), a(4), splines%handle, context%statuses, context%options%c, context%report)
    call finish(context, stat, errmsg, summary)
  end subroutine

  subroutine fit_arrays_into(arrays, splines, stat, dim, options, status, errmsg, offsets, summary)
    type(c_array), intent(in) :: arrays(4)
    type(holdform_splines), intent(in) :: splines
    integer(c_int64_t), intent(in), optional, contiguous, target :: offsets(:)
    include "holdform/batch_arguments.inc"
    type(call_context), target :: context
    type(c_array) :: a(4)

    a = arrays
    if (is_absent(splines%view%slopes)) &
      call refuse(context, "splines must come from holdform_view_knots")
    call take_data(context, a, dim, options, offsets)
    call take_statuses(context, splines%view%slopes, status)
    if (context%stat == holdform_ok) context%stat = &
      c_fit_into(a(1), a(4), splines%view, context%statuses, context%options%c, context%report)
    call finish(context, stat, errmsg, summary)
  end subroutine

  ! `arrays` are at, from and out.
  subroutine evaluate_arrays(splines, arrays, stat, dim, options, status, errmsg, at_offsets, &
                             summary)
    type(holdform_splines), intent(in) :: splines
    type(c_array), intent(in) :: arrays(3)
    integer(c_int64_t), intent(in), optional, contiguous, target :: at_offsets(:)
    include "holdform/batch_arguments.inc"
    type(call_context), target :: context
    type(c_array) :: a(3)

    a = arrays
    call convert(options, context%options)
    call make_ragged(context, a, names(5:), at_offsets, "at_offsets")
    call arrange(context, a, names(5:), dim)
    call take_statuses(context, a(3), status)
    context%options%c%from = a(2)
    if (context%stat == holdform_ok .and. is_absent(splines%view%slopes)) then
      context%stat = c_evaluate(splines%handle, a(1), a(3), context%statuses, context%options%c, &
                                context%report)
    else if (context%stat == holdform_ok) then
      context%stat = c_evaluate_knots(splines%view, a(1), a(3), context%statuses, &
                                      context%options%c, context%report)
    end if
    call finish(context, stat, errmsg, summary)
  end subroutine

  ! `arrays` are x, y, degrees and slopes.
  subroutine view_arrays(splines, arrays, stat, dim, errmsg, offsets, on_device)
    type(holdform_splines), intent(inout) :: splines
    type(c_array), intent(in) :: arrays(4)
    integer, intent(out) :: stat
    integer, intent(in), optional :: dim
    character(len=*), intent(inout), optional :: errmsg
    integer(c_int64_t), intent(in), optional, contiguous, target :: offsets(:)
    logical, intent(in), optional :: on_device
    character(len=*), parameter :: parts(4) = [character(len=7) :: "x", "y", "degrees", "slopes"]
    type(call_context) :: context
    type(c_array) :: a(4)

    a = arrays
    call free_splines(splines)
    context%options%c%on_device = 0
    if (present(on_device)) context%options%c%on_device = merge(1, 0, on_device)
    call make_ragged(context, a, parts, offsets, "offsets")
    call arrange(context, a, parts, dim)
    if (context%stat == holdform_ok) splines%view = c_knots(a(1), a(2), a(4), a(3))
    call finish(context, stat, errmsg)
  end subroutine

  ! The most knots that a curve of so many points can get.
  subroutine holdform_knot_capacity(points, capacity, stat, options, errmsg)
    integer(c_int64_t), intent(in) :: points
    integer(c_int64_t), intent(out) :: capacity
    integer, intent(out) :: stat
    type(holdform_options), intent(in), optional :: options
    character(len=*), intent(inout), optional :: errmsg
    type(call_context), target :: context

    capacity = 0
    call convert(options, context%options)
    context%stat = c_knot_capacity(points, capacity, context%options%c, context%report)
    call finish(context, stat, errmsg)
  end subroutine

  subroutine free_splines(splines)
    type(holdform_splines), intent(inout) :: splines

    call c_free(splines%handle)
    splines = holdform_splines(c_null_ptr, c_knots(c_array(), c_array(), c_array(), c_array()))
  end subroutine

  type(holdform_splines) function splines_viewing(knots) result(splines)
    type(c_knots), intent(in) :: knots

    splines%view = knots
  end function

  type(c_knots) function knots_of(splines) result(knots)
    type(holdform_splines), intent(in) :: splines

    knots = splines%view
    if (c_associated(splines%handle)) knots = c_knots_of(splines%handle)
  end function

  type(c_array) function evenly_array(at) result(array)
    type(holdform_evenly), intent(in) :: at

    array = shaped([at%count], evenly)
  end function

end module
