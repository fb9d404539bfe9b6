! What every call does around the C API: checks Fortran's arguments, and hands back the outcome.
module holdform_context
  use holdform_arrays
  implicit none

  integer, parameter :: holdform_ok = 0, holdform_invalid_argument = 1, &
    holdform_backend_error = 2, holdform_curves_failed = 3, holdform_out_of_memory = 4, &
    holdform_internal_error = 5

  type :: holdform_summary
    integer(c_int64_t) :: curves = 0, failed = 0, warned = 0, highest_degree = 0
    character(len=1024) :: note = ""  ! Options that had no effect, and why a GPU was given up.
  end type

  type :: call_context
    integer :: stat = holdform_ok
    character(len=200) :: problem = ""  ! One that was found before the C API was called.
    type(c_options_holder) :: options
    type(c_ptr) :: statuses = c_null_ptr
    type(c_report) :: report
  end type

  character(len=*), parameter, private :: form = "(*(g0))"

contains

  ! Keeps the first problem.
  subroutine refuse(context, problem)
    type(call_context), intent(inout) :: context
    character(len=*), intent(in) :: problem

    if (context%stat /= holdform_ok .or. problem == "") return
    context%stat = holdform_invalid_argument
    context%problem = problem
  end subroutine

  subroutine finish(context, stat, errmsg, summary)
    type(call_context), intent(in), target :: context
    integer, intent(out) :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(holdform_summary), intent(out), optional :: summary

    stat = context%stat
    if (context%problem /= "") then
      if (present(errmsg)) errmsg = context%problem
      return
    end if
    associate (report => context%report)
      if (stat /= holdform_ok .and. present(errmsg)) call copy_text(report%message, errmsg)
      if (present(summary)) then
        summary = holdform_summary(report%curves, report%failed, report%warned, &
                                   report%highest_degree)
        call copy_c_text(c_note(report), summary%note)
      end if
    end associate
  end subroutine

  ! Cuts flat arrays into curves, if there are offsets.
  subroutine make_ragged(context, arrays, names, offsets, offsets_name)
    type(call_context), intent(inout) :: context
    type(c_array), intent(inout) :: arrays(:)
    character(len=*), intent(in) :: names(:), offsets_name
    integer(c_int64_t), intent(in), optional, contiguous, target :: offsets(:)
    character(len=200) :: problem
    integer(c_int64_t) :: curves
    integer :: i

    if (.not. present(offsets)) return
    curves = size(offsets, kind=c_int64_t) - 1
    problem = ""
    if (curves < 0) then
      problem = offsets_name//" is empty, but needs one entry more than there are curves"
    else if (context%options%c%on_device == 0) then
      ! Indices that count from 1 would shift every curve by a point.
      if (offsets(1) /= 0) write (problem, form) offsets_name, " starts at ", offsets(1), &
        ", but counts the points before each curve, and so must start at 0"
    end if
    do i = 1, size(arrays)
      if (problem /= "" .or. is_absent(arrays(i))) cycle
      if (arrays(i)%rank /= 1) write (problem, form) trim(names(i)), " has rank ", &
        arrays(i)%rank, ", but with ", offsets_name, " must have rank 1"
      arrays(i)%rank = 2
      arrays(i)%shape(:2) = [curves, arrays(i)%shape(1)]
      arrays(i)%strides(:2) = [0_c_int64_t, arrays(i)%strides(1)]
      arrays(i)%offsets = c_loc(offsets)
    end do
    call refuse(context, problem)
  end subroutine

  ! Puts the dimensions in C's order. The last of `arrays` gives the batch its shape.
  subroutine arrange(context, arrays, names, dim)
    type(call_context), intent(inout) :: context
    type(c_array), intent(inout) :: arrays(:)
    character(len=*), intent(in) :: names(:)
    integer, intent(in), optional :: dim
    integer :: along

    along = 1
    if (present(dim)) along = dim
    call refuse(context, rank_problem(arrays, names, along))
    if (context%stat == holdform_ok) arrays = curves_along(arrays, along)
  end subroutine

  function rank_problem(arrays, names, dim) result(problem)
    type(c_array), intent(in) :: arrays(:)
    character(len=*), intent(in) :: names(:)
    integer, intent(in) :: dim
    character(len=200) :: problem
    integer :: i, last

    problem = ""
    last = size(arrays)
    if (dim < 1 .or. dim > arrays(last)%rank) write (problem, form) &
      "dim is ", dim, ", but ", trim(names(last)), " has rank ", arrays(last)%rank
    do i = 1, last
      if (is_absent(arrays(i))) cycle
      if (arrays(i)%rank < 1 .or. arrays(i)%rank > highest_rank) then
        write (problem, form) trim(names(i)), " has rank ", arrays(i)%rank, &
          ", but must have 1 to ", highest_rank
      else if (arrays(i)%rank == 1 .or. arrays(i)%rank == arrays(last)%rank) then
        cycle
      else if (is_ragged(arrays(i)) .or. is_ragged(arrays(last))) then
        associate (dense => merge(last, i, is_ragged(arrays(i))))
          write (problem, form) trim(names(dense)), " has rank ", arrays(dense)%rank, &
            ", but beside ragged arrays must have rank 2"
        end associate
      else
        write (problem, form) trim(names(i)), " has rank ", arrays(i)%rank, ", but ", &
          trim(names(last)), " has rank ", arrays(last)%rank
      end if
    end do
  end function

  ! `batch` is in C's order.
  subroutine take_statuses(context, batch, status)
    type(call_context), intent(inout) :: context
    type(c_array), intent(in) :: batch
    type(holdform_status), optional, contiguous, target :: status(..)
    character(len=200) :: problem
    integer(c_int64_t) :: curves, entries

    if (context%stat /= holdform_ok .or. .not. present(status)) return
    curves = product(batch%shape(:batch%rank - 1))
    entries = size(status, kind=c_int64_t)
    context%statuses = address_of_statuses(status)
    if (entries == curves) return
    write (problem, form) "status has ", entries, " entries, but there are ", curves, " curves"
    call refuse(context, problem)
  end subroutine

  ! For a call that takes x, tension, dydx and y, in that order.
  subroutine take_data(context, data, dim, options, offsets)
    type(call_context), intent(inout), target :: context
    type(c_array), intent(inout) :: data(4)
    integer, intent(in), optional :: dim
    type(holdform_options), intent(in), optional :: options
    integer(c_int64_t), intent(in), optional, contiguous, target :: offsets(:)
    character(len=*), parameter :: names(4) = [character(len=7) :: "x", "tension", "dydx", "y"]

    call convert(options, context%options)
    call make_ragged(context, data, names, offsets, "offsets")
    call arrange(context, data, names, dim)
    context%options%c%tension = data(2)
    context%options%c%dydx = data(3)
  end subroutine

  subroutine store_word(text, letters, address)
    character(len=*), intent(in) :: text
    character(kind=c_char), allocatable, target, intent(out) :: letters(:)
    type(c_ptr), intent(out) :: address

    letters = transfer(trim(text)//c_null_char, [c_null_char])
    address = c_loc(letters)
  end subroutine

  subroutine copy_c_text(address, text)
    type(c_ptr), intent(in) :: address
    character(len=*), intent(out) :: text
    character(kind=c_char), pointer :: letters(:)

    call c_f_pointer(address, letters, [len(text)])
    call copy_text(letters, text)
  end subroutine

end module
