! Refines values on a rectangular grid so that its lines keep their shape.
module holdform_refinement
  use holdform_context
  implicit none
  private

  public :: refine_arrays, free_surface

  ! The refined grid, and the criteria that each of its lines lost. The z that holdform_refine takes
  ! is laid out as this one is. The pointers are valid until holdform_free.
  type, public :: holdform_surface
    real(c_double), pointer, contiguous :: x(:) => null(), y(:) => null()
    real(c_double), pointer, contiguous :: z(:, :) => null()  ! z(i, j) is at x(i) and y(j).
    integer(c_int8_t), pointer, contiguous :: lost_along_x(:) => null()  ! Criteria of z(:, j).
    integer(c_int8_t), pointer, contiguous :: lost_along_y(:) => null()  ! Criteria of z(i, :).
    type(c_ptr), private :: handle = c_null_ptr
  end type

  type, bind(c) :: c_refine_options
    integer(c_int64_t) :: size, levels
    type(c_ptr) :: slopes
    integer(c_int64_t) :: as_published
    type(c_ptr) :: backend
    integer(c_int64_t) :: threads
  end type

  type, bind(c) :: c_surface
    integer(c_int64_t) :: size, rows, columns
    type(c_ptr) :: x, y, z, lost_along_x, lost_along_y
    integer(c_int64_t) :: lost_lines
  end type

  interface
    subroutine c_default_refine_options(options, size) &
      bind(c, name="holdform_default_refine_options")
      import
      type(c_refine_options), intent(out) :: options
      integer(c_size_t), value :: size
    end subroutine

    integer(c_int) function c_refine(x, y, z, result, options, report) &
      bind(c, name="holdform_refine")
      import
      type(c_array), value :: x, y, z
      type(c_ptr), intent(out) :: result
      type(c_refine_options), intent(in) :: options
      type(c_report), intent(out) :: report
    end function

    subroutine c_free_surface(result) bind(c, name="holdform_free_surface")
      import
      type(c_ptr), value :: result
    end subroutine
  end interface

contains

  subroutine refine_arrays(x, y, z, surface, stat, levels, slopes, as_published, backend, threads, &
                           errmsg, summary)
    type(c_array), intent(in) :: x, y, z
    type(holdform_surface), intent(inout) :: surface
    integer, intent(out) :: stat
    integer, intent(in), optional :: levels, threads
    character(len=*), intent(in), optional :: slopes, backend
    logical, intent(in), optional :: as_published
    character(len=*), intent(inout), optional :: errmsg
    type(holdform_summary), intent(out), optional :: summary
    character(kind=c_char), allocatable, target :: slopes_word(:), backend_word(:)
    type(call_context) :: context
    type(c_refine_options) :: options
    type(c_surface), pointer :: c
    type(holdform_surface) :: earlier

    earlier = surface  ! The arguments may point into it.
    surface = holdform_surface()
    call c_default_refine_options(options, c_sizeof(options))
    if (present(levels)) options%levels = levels
    if (present(slopes)) call store_word(slopes, slopes_word, options%slopes)
    if (present(as_published)) options%as_published = merge(1, 0, as_published)
    if (present(backend)) call store_word(backend, backend_word, options%backend)
    if (present(threads)) options%threads = threads
    if (all(z%shape(:2) == [x%shape(1), y%shape(1)])) then
      context%stat = c_refine(x, y, curves_along(z, 1), surface%handle, options, context%report)
    else
      call refuse(context, "z must have the shape [size(x), size(y)]")
    end if
    call free_surface(earlier)
    call finish(context, stat, errmsg, summary)
    if (stat /= holdform_ok) return

    call c_f_pointer(surface%handle, c)
    call c_f_pointer(c%x, surface%x, [c%columns])
    call c_f_pointer(c%y, surface%y, [c%rows])
    call c_f_pointer(c%z, surface%z, [c%columns, c%rows])
    call c_f_pointer(c%lost_along_x, surface%lost_along_x, [c%rows])
    call c_f_pointer(c%lost_along_y, surface%lost_along_y, [c%columns])
  end subroutine

  subroutine free_surface(surface)
    type(holdform_surface), intent(inout) :: surface

    call c_free_surface(surface%handle)
    surface = holdform_surface()
  end subroutine

end module
