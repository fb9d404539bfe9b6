! The means of layers onto new layers, with the same total and no new extrema.
module holdform_remapping
  use holdform_context
  implicit none
  private

  public :: remap_arrays

  ! What is not set keeps its default. docs/remapping.md has the words.
  type, public :: holdform_remap_options
    logical :: amounts = .false.
    character(len=:), allocatable :: outside, missing_layers
    real(c_double), allocatable :: missing
    character(len=:), allocatable :: backend
    integer :: threads = 0
    logical :: on_device = .false.
    type(c_ptr) :: stream = c_null_ptr
  end type

  type, bind(c) :: c_remap_options
    integer(c_int64_t) :: size, amounts
    type(c_ptr) :: outside, missing_layers
    type(c_optional) :: missing
    type(c_ptr) :: backend
    integer(c_int64_t) :: threads, on_device
    type(c_ptr) :: stream
  end type

  interface
    subroutine c_default_remap_options(options, size) bind(c, name="holdform_default_remap_options")
      import
      type(c_remap_options), intent(out) :: options
      integer(c_size_t), value :: size
    end subroutine

    integer(c_int) function c_remap(edges, means, new_edges, out, status, options, report) &
      bind(c, name="holdform_remap")
      import
      type(c_array), value :: edges, means, new_edges, out
      type(c_ptr), value :: status
      type(c_remap_options), intent(in) :: options
      type(c_report), intent(out) :: report
    end function
  end interface

  character(len=*), parameter :: names(4) = &
    [character(len=9) :: "edges", "means", "new_edges", "out"]

contains

  ! `given` has the arrays of `names`.
  subroutine remap_arrays(given, stat, dim, options, status, errmsg, offsets, new_offsets, summary)
    type(c_array), intent(in) :: given(4)
    integer, intent(out) :: stat
    integer, intent(in), optional :: dim
    type(holdform_remap_options), intent(in), optional :: options
    type(holdform_status), intent(out), optional, contiguous, target :: status(..)
    character(len=*), intent(inout), optional :: errmsg
    integer(c_int64_t), intent(in), optional, contiguous, target :: offsets(:), new_offsets(:)
    type(holdform_summary), intent(out), optional :: summary
    character(kind=c_char), allocatable, target :: outside(:), missing_layers(:), backend(:)
    integer(c_int64_t), allocatable, target :: edge_offsets(:), new_edge_offsets(:)
    type(call_context) :: context
    type(c_remap_options) :: c
    type(c_array) :: arrays(4)

    call c_default_remap_options(c, c_sizeof(c))
    if (present(options)) then
      c%amounts = merge(1, 0, options%amounts)
      if (allocated(options%outside)) call store_word(options%outside, outside, c%outside)
      if (allocated(options%missing_layers)) &
        call store_word(options%missing_layers, missing_layers, c%missing_layers)
      if (allocated(options%missing)) c%missing = c_optional(1, options%missing)
      if (allocated(options%backend)) call store_word(options%backend, backend, c%backend)
      c%threads = options%threads
      c%on_device = merge(1, 0, options%on_device)
      c%stream = options%stream
    end if

    arrays = given
    context%options%c%on_device = c%on_device
    if (c%on_device /= 0 .and. (present(offsets) .or. present(new_offsets))) then
      call refuse(context, "offsets cannot go with on_device; pad the edges with NaN instead")
    else
      call cut_columns(context, arrays(1:2), names(1:2), offsets, "offsets", edge_offsets)
      call cut_columns(context, arrays(3:4), names(3:4), new_offsets, "new_offsets", &
                       new_edge_offsets)
    end if
    call add_tracer_dimensions(arrays(1:3:2), arrays(4)%rank)
    call arrange(context, arrays, names, dim)
    call take_statuses(context, arrays(4), status)
    if (context%stat == holdform_ok) context%stat = &
      c_remap(arrays(1), arrays(2), arrays(3), arrays(4), context%statuses, c, context%report)
    call finish(context, stat, errmsg, summary)
  end subroutine

  ! `pair` is edges and layers. The offsets count layers, and each column has one edge more.
  subroutine cut_columns(context, pair, pair_names, offsets, offsets_name, edge_offsets)
    type(call_context), intent(inout) :: context
    type(c_array), intent(inout) :: pair(2)
    character(len=*), intent(in) :: pair_names(2), offsets_name
    integer(c_int64_t), intent(in), optional, contiguous, target :: offsets(:)
    integer(c_int64_t), allocatable, target, intent(out) :: edge_offsets(:)
    integer(c_int64_t) :: i

    if (.not. present(offsets)) return
    edge_offsets = [(offsets(i) + (i - 1), i=1, size(offsets, kind=c_int64_t))]
    call make_ragged(context, pair(2:2), pair_names(2:2), offsets, offsets_name)
    call make_ragged(context, pair(1:1), pair_names(1:1), edge_offsets, offsets_name)
  end subroutine

  ! Edges (i, j, k) serve every tracer of means (i, j, k, n).
  elemental subroutine add_tracer_dimensions(edges, rank)
    type(c_array), intent(inout) :: edges
    integer(c_int32_t), intent(in) :: rank

    if (edges%rank < 2 .or. is_ragged(edges)) return
    if (edges%rank >= rank .or. rank > highest_rank) return
    edges%shape(edges%rank + 1:rank) = 1
    edges%rank = rank
  end subroutine

end module
