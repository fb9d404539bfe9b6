! Ragged curves, even points, limits of integrals, and knots in the caller's arrays.
program layouts_test
  use checks
  implicit none

  ! The squares, an empty curve, and a line.
  integer(int64), parameter :: offsets(4) = [0, 4, 4, 6]
  real(dp), parameter :: flat_x(6) = [x, 0.0_dp, 4.0_dp], flat_y(6) = [squares, 1.0_dp, 9.0_dp]

  call ragged_curves
  call ragged_points
  call wrong_offsets
  call even_points
  call lower_limits
  call knots_in_own_arrays
  call ragged_knots_with_room
  if (failures > 0) error stop

contains

  subroutine ragged_curves
    real(dp) :: out(2, 3), turned(3, 2), interleaved(12)
    type(holdform_status) :: status(3)
    type(holdform_summary) :: summary
    type(holdform_splines) :: splines

    call holdform_resample(flat_x, flat_y, at, out, stat, status=status, offsets=offsets, &
                           summary=summary)
    call expect(stat == holdform_curves_failed .and. all(status%failure == [0, 1, 0]), "statuses")
    call expect(summary%curves == 3 .and. summary%failed == 1 .and. summary%highest_degree == 3, &
                "summary")
    call expect(all(near(out(:, 1), at**2)) .and. all(near(out(:, 3), 1 + 2*at)), "ragged")

    interleaved(1::2) = flat_x
    interleaved(2::2) = flat_y
    call holdform_fit(interleaved(1::2), interleaved(2::2), splines, stat, offsets=offsets)
    call holdform_evaluate(splines, at, turned, stat, dim=2)
    call expect(all(near(turned(1::2, :), transpose(out(:, 1::2)))), "ragged sections")
    call holdform_free(splines)

    call holdform_resample(flat_x, flat_y, at, out, stat, tension=0*flat_x + 5, offsets=offsets, &
                           options=holdform_options(family="cubic", slopes="cslope"))
    call holdform_resample(x, squares, at, turned(1, :), stat, tension=0*x + 5, &
                           options=holdform_options(family="cubic", slopes="cslope"))
    call expect(all(near(out(:, 1), turned(1, :))), "ragged tension")

    call holdform_resample(x, x**3, at, turned(1, :), stat, dydx=3*x**2)
    call expect(all(near(turned(1, :), at**3)), "dydx")
    call holdform_fit(flat_x, flat_x**3, splines, stat, offsets=offsets, dydx=3*flat_x**2)
    call holdform_evaluate(splines, at, out, stat)
    call expect(all(near(out(:, 1), at**3)), "ragged dydx")
    call holdform_free(splines)
  end subroutine

  subroutine ragged_points
    integer(int64), parameter :: at_offsets(4) = [0, 2, 2, 3]
    real(dp) :: out(3)

    call holdform_resample(flat_x, flat_y, [at, 1.0_dp], out, stat, offsets=offsets, &
                           at_offsets=at_offsets)
    call expect(all(near(out, [at**2, 3.0_dp])), "ragged points")
    call holdform_resample(x, reshape([squares, x, 2*x], [4, 3]), [at, 1.0_dp], out, stat, &
                           at_offsets=at_offsets)
    call expect(stat == holdform_ok .and. all(near(out, [at**2, 2.0_dp])), "on dense curves")
  end subroutine

  subroutine wrong_offsets
    real(dp) :: out(2, 3), wide(2, 4)

    call holdform_resample(flat_x, flat_y, at, out, stat, errmsg=message, offsets=offsets + 1)
    call expect_refused("offsets starts at 1")
    call holdform_resample(flat_x, flat_y, at, out, stat, errmsg=message, offsets=offsets(:0))
    call expect_refused("offsets is empty")
    call holdform_resample(flat_x, flat_y, at, out, stat, errmsg=message, offsets=2*offsets)
    call expect_refused("is 8, but must be from 0")
    call holdform_resample(flat_x, flat_y, at, wide, stat, errmsg=message, offsets=offsets)
    call expect_refused("y has 3 curves, but out has 4")
    call holdform_resample(flat_x, flat_y, at, out(:, 1), stat, errmsg=message, offsets=offsets)
    call expect_refused("out has rank 1, but beside ragged arrays must have rank 2")
    call holdform_resample(flat_x, wide, at, out, stat, errmsg=message, offsets=offsets)
    call expect_refused("y has rank 2, but with offsets must have rank 1")
  end subroutine

  subroutine even_points
    real(dp) :: out(3, 3)
    type(holdform_splines) :: splines

    call holdform_resample(flat_x, flat_y, holdform_evenly(3), out, stat, offsets=offsets)
    call expect(all(near([out(:, 1::2)], [0.0_dp, 2.25_dp, 9.0_dp, 1.0_dp, 5.0_dp, 9.0_dp])), "even")
    call holdform_fit(x, 2*x, splines, stat)
    call holdform_evaluate(splines, holdform_evenly(3), out(:, 2), stat)
    call expect(all(near(out(:, 2), [0.0_dp, 3.0_dp, 6.0_dp])), "even points of a fit")
    call holdform_evaluate(splines, holdform_evenly(4), out(:, 2), stat, errmsg=message)
    call expect_refused("out has 3 points")
    call holdform_free(splines)
  end subroutine

  subroutine lower_limits
    real(dp), parameter :: from(2) = [1, 3]
    real(dp) :: out(2)
    type(holdform_splines) :: splines

    call holdform_resample(x, squares, at, out, stat, from=from, &
                           options=holdform_options(quantity="integral"))
    call expect(all(near(out, (at**3 - from**3)/3)), "lower limits")
    call holdform_fit(x, 3*squares, splines, stat)
    call holdform_evaluate(splines, at, out, stat, from=from, &
                           options=holdform_options(quantity="integral"))
    call expect(all(near(out, at**3 - from**3)), "lower limits of a fit")
    call holdform_free(splines)
  end subroutine

  subroutine knots_in_own_arrays
    real(dp), target :: knot_x(2, 4), knot_y(2, 4), slopes(2, 4)
    integer(int32), target :: degrees(2, 4)
    real(dp) :: y(2, 4), out(2, 2)
    type(holdform_status) :: too_few(1)
    type(holdform_splines) :: splines

    y(1, :) = squares
    y(2, :) = -squares
    call holdform_fit_into(x, y, splines, stat, dim=2, errmsg=message)
    call expect_refused("holdform_view_knots")

    call holdform_view_knots(splines, knot_x, knot_y, slopes, degrees, stat, dim=2)
    call holdform_fit_into(x, y, splines, stat, dim=2, errmsg=message)
    call expect(stat == holdform_ok .and. all(near(slopes(2, :), -2*x)), "slopes")
    call expect(all(degrees(1, :) == [3, 3, 3, 0]) .and. all(near(knot_y, y)), "degrees")
    knot_y = knot_y + 1
    call holdform_evaluate(splines, at, out, stat, dim=2)
    call expect(stat == holdform_ok .and. all(near(out(1, :), at**2 + 1)), "a view")
    call holdform_fit_into(x, squares, splines, stat, status=too_few, errmsg=message)
    call expect_refused("status has 1 entries, but there are 2 curves")

    call holdform_view_knots(splines, slopes=slopes, degrees=degrees, stat=stat, dim=2)
    call holdform_fit_into(x(4:1:-1), y(:, 4:1:-1), splines, stat, dim=2)
    call expect(stat == holdform_ok .and. all(near(slopes(1, 4:1:-1), 2*x)), "slopes alone")
    call holdform_evaluate(splines, at, out, stat, dim=2, errmsg=message)
    call expect_refused("knots.x is missing")
  end subroutine

  subroutine ragged_knots_with_room
    real(sp), allocatable, target :: knots(:, :)
    integer(int32), allocatable, target :: degrees(:)
    integer(int64), target :: knot_offsets(4)
    integer(int64) :: capacity
    type(holdform_options) :: quadratic
    type(holdform_splines) :: splines
    real(dp) :: out(2, 3), expected(2, 3)
    integer :: i

    quadratic%family = "quadratic"
    knot_offsets(1) = 0
    do i = 1, 3
      call holdform_knot_capacity(offsets(i + 1) - offsets(i), capacity, stat, quadratic)
      knot_offsets(i + 1) = knot_offsets(i) + capacity
    end do
    call expect(knot_offsets(2) > 4, "room for new knots")
    allocate (knots(knot_offsets(4), 3), degrees(knot_offsets(4)))
    call holdform_view_knots(splines, knots(:, 1), knots(:, 2), knots(:, 3), degrees, stat, &
                             offsets=knot_offsets)
    call holdform_fit_into(flat_x, flat_y, splines, stat, options=quadratic, offsets=offsets)
    call holdform_evaluate(splines, at, out, stat)
    call holdform_resample(flat_x, flat_y, at, expected, stat, options=quadratic, offsets=offsets)
    call expect(all(abs(out(:, 1::2) - expected(:, 1::2)) < 1e-5_dp), "ragged knots")
  end subroutine

end program
