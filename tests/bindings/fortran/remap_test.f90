program remap_test
  use checks
  implicit none

  real(dp), parameter :: edges(4) = [0, 1, 2, 4], means(3) = [1, 3, 2]

  call rules_and_amounts()
  call ragged_columns()
  call tracers_in_single_precision()
  if (failures > 0) error stop

contains

  subroutine rules_and_amounts()
    real(dp) :: out(2)

    call holdform_remap(edges, means, [0.0_dp, 2.0_dp, 8.0_dp], out, stat)
    call expect(stat == holdform_ok .and. near(out(1), 2.0_dp) .and. ieee_is_nan(out(2)), "default")
    call holdform_remap(edges, means, [0.0_dp, 2.0_dp, 8.0_dp], out, stat, &
                        options=holdform_remap_options(amounts=.true., outside="zero"))
    call expect(all(near(out, [4.0_dp, 2.0_dp])), "amounts")
    call holdform_remap(edges, means, [0.0_dp, 2.0_dp, 4.0_dp], out, stat, &
                        options=holdform_remap_options(missing=3.0_dp, missing_layers="skip"))
    call expect(all(near(out, [1.0_dp, 2.0_dp])), "a missing layer")
    call holdform_remap(edges, means, edges, out, stat, errmsg=message)
    call expect_refused("new_edges has 4 entries")
  end subroutine

  subroutine ragged_columns()
    real(dp) :: out(3)
    type(holdform_status) :: status(2)

    call holdform_remap([edges, 5.0_dp, 3.0_dp, 4.0_dp], [means, 1.0_dp, 1.0_dp], &
                        [0.0_dp, 2.0_dp, 4.0_dp, 3.0_dp, 5.0_dp], out, stat, status=status, &
                        offsets=[0_int64, 3_int64, 5_int64], &
                        new_offsets=[0_int64, 2_int64, 3_int64])
    call expect(stat == holdform_curves_failed .and. all(near(out(:2), 2.0_dp)), "ragged")
    call expect(all(status%failure == [0, holdform_unsorted_edges]), "statuses")
  end subroutine

  subroutine tracers_in_single_precision()
    real(sp) :: z(2, 3, 4), q(2, 3, 3, 2), out(2, 3, 1, 2)
    integer :: i, j, n

    do concurrent(i=1:2, j=1:3, n=1:2)
      z(i, j, :) = real(edges, sp)*j
      q(i, j, :, n) = real(means, sp)*(i + 10*n)
    end do
    call holdform_remap(z, q, z(:, :, 1:4:3), out, stat, dim=3, errmsg=message)
    call expect(stat == holdform_ok, "tracers")
    call expect(all(near(real(out(:, 3, 1, :), dp), reshape([22, 24, 42, 44]*1.0_dp, [2, 2]))), &
                "their means")
  end subroutine

end program
