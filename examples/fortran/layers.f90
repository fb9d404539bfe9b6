! Moves an ocean model's tracers back to its fixed layers after a step, in place of its own PPM.
program layers
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use holdform
  implicit none

  integer, parameter :: nx = 36, ny = 18, nz = 20, tracers = 2
  real(dp) :: z(0:nx + 1, 0:ny + 1, 0:nz), z_new(0:nx + 1, 0:ny + 1, 0:nz)  ! Edges, with a halo.
  real(dp) :: q(0:nx + 1, 0:ny + 1, nz, tracers), q_new(nx, ny, nz, tracers)
  real(dp) :: before, after
  character(len=200) :: message
  integer :: i, j, k, stat

  ! A seamount makes the deepest layers vanish, and a wave has lifted the others.
  do concurrent(i=0:nx + 1, j=0:ny + 1, k=0:nz)
    associate (floor => 1000 - 600*exp(-((i - 18)**2 + (j - 9)**2)/20.0_dp))
      z_new(i, j, k) = min(50.0_dp*k, floor)
      z(i, j, k) = min(50.0_dp*k - 0.3_dp*k*(nz - k)*sin(0.2_dp*i), floor)
    end associate
  end do
  q(:, :, :, 1) = 4 + 16*exp(-z(:, :, 1:)/200)  ! Temperature.
  q(:, :, :, 2) = merge(1, 0, z(:, :, 1:) < 300)  ! A dye.

  call holdform_remap(z(1:nx, 1:ny, :), q(1:nx, 1:ny, :, :), z_new(1:nx, 1:ny, :), q_new, stat, &
                      dim=3, errmsg=message)
  if (stat /= holdform_ok) error stop trim(message)

  before = heat(z)
  q(1:nx, 1:ny, :, :) = q_new
  after = heat(z_new)
  print "(a, f14.12)", "heat after over heat before: ", after/before
  print "(a, f4.2, a, f4.2)", "dye from ", minval(q_new(:, :, :, 2)), " to ", &
    maxval(q_new(:, :, :, 2))

contains

  real(dp) function heat(edges)
    real(dp), intent(in) :: edges(0:, 0:, 0:)

    heat = sum(q(1:nx, 1:ny, :, 1)*(edges(1:nx, 1:ny, 1:) - edges(1:nx, 1:ny, :nz - 1)))
  end function
end program
