! Scales, ends and crossings.
program scales_test
  use checks
  implicit none

  real(dp), parameter :: decades(4) = [1, 10, 100, 1000]

  call fits_keep_their_scales
  call views_take_the_scales_of_the_call
  call ends_and_crossings
  if (failures > 0) error stop

contains

  subroutine fits_keep_their_scales
    type(holdform_splines) :: splines
    type(holdform_audit_result) :: audit
    type(holdform_beziers) :: beziers
    type(holdform_options) :: options
    real(dp) :: out(1), bounds(4)

    options = holdform_options(log_x=.true., log_y=.true.)
    call holdform_fit(decades, decades**(-3), splines, stat, options=options)
    call holdform_evaluate(splines, [2.0_dp], out, stat)
    call expect(near(out(1), 0.125_dp), "a power law from a handle")
    call holdform_to_bezier(splines, beziers, stat, errmsg=message)
    call expect_refused("log_x")
    call holdform_error_bound(splines, bounds, stat, errmsg=message)
    call expect_refused("error bound")

    call holdform_audit(decades, decades**(-3), audit, stat, options=options)
    call holdform_evaluate(audit%splines, [20.0_dp], out, stat)
    call expect(near(out(1), 0.125e-3_dp), "a power law from an audit")
    call holdform_free(audit)

    call holdform_fit([0.1_sp, 0.4_sp, 0.7_sp], [1.0_sp, 2.0_sp, 3.0_sp], splines, stat)
    call holdform_evaluate(splines, [0.7_dp], out, stat)
    call expect(near(out(1), 3.0_dp), "a real32 end knot")
    call holdform_free(splines)
  end subroutine

  subroutine views_take_the_scales_of_the_call
    real(dp), target :: knot_x(5), knot_y(5), slopes(5)
    integer(int32), target :: degrees(5)
    type(holdform_splines) :: splines
    type(holdform_options) :: options
    integer(int64) :: capacity
    real(dp) :: out(2)

    options = holdform_options(x_period=4.0_dp)
    call holdform_knot_capacity(4_int64, capacity, stat, options)
    call expect(capacity == 5, "a knot closes the period")
    call holdform_view_knots(splines, knot_x, knot_y, slopes, degrees, stat)
    call holdform_fit_into(x, squares, splines, stat, options=options)
    call holdform_evaluate(splines, [-1.0_dp, 6.0_dp], out, stat, options=options)
    call expect(all(near(out, [9.0_dp, 4.0_dp])), "a periodic view")
  end subroutine

  subroutine ends_and_crossings
    real(dp) :: out(3)

    call holdform_resample([0.0_dp, 4.0_dp, 2.0_dp, 6.0_dp], squares, [-1.0_dp, 2.0_dp, 7.0_dp], &
                           out, stat, options=holdform_options(crossing="last", &
                           fill_below=-5.0_dp, extrapolate_above="clamp"))
    call expect(all(near(out, [-5.0_dp, 4.0_dp, 9.0_dp])), "a fill, a passage and a clamp")
  end subroutine

end program
