! Generated from host/engine/option_table.cpp by the target `generate`. Do not edit.

! A component that is not set keeps the library's default.
type :: holdform_options
  character(len=:), allocatable :: family
  character(len=:), allocatable :: slopes
  real(c_double), allocatable :: left_slope
  real(c_double), allocatable :: right_slope
  real(c_double), allocatable :: mean_weight
  integer, allocatable :: costantini_q
  integer, allocatable :: costantini_k
  real(c_double), allocatable :: gasparo_phi
  real(c_double), allocatable :: beatson_chi
  integer, allocatable :: frey_sweeps
  real(c_double), allocatable :: missing
  character(len=:), allocatable :: duplicates
  real(c_double), allocatable :: max_gap
  logical, allocatable :: sign
  character(len=:), allocatable :: monotonicity
  real(c_double), allocatable :: lambda
  logical, allocatable :: convexity
  real(c_double), allocatable :: zeta
  integer, allocatable :: max_degree
  real(c_double), allocatable :: sign_tolerance
  real(c_double), allocatable :: flat_tolerance
  real(c_double), allocatable :: collinear_tolerance
  logical, allocatable :: as_published
  integer, allocatable :: polygon
  logical, allocatable :: require_convexity
  logical, allocatable :: insert_knots
  character(len=:), allocatable :: smoothing
  character(len=:), allocatable :: quantity
  character(len=:), allocatable :: extrapolate
  character(len=:), allocatable :: backend
  integer, allocatable :: threads
  logical, allocatable :: on_device
  type(c_ptr) :: stream = c_null_ptr
  logical, allocatable :: log_x
  logical, allocatable :: log_y
  real(c_double), allocatable :: x_period
  real(c_double), allocatable :: y_period
  logical, allocatable :: lone_sample
  character(len=:), allocatable :: extrapolate_above
  real(c_double), allocatable :: fill_below
  real(c_double), allocatable :: fill_above
  character(len=:), allocatable :: crossing
  character(len=:), allocatable :: smoothing_loss
  character(len=:), allocatable :: precision
end type

type, bind(c) :: c_options
  integer(c_int64_t) :: size
  type(c_ptr) :: family
  type(c_ptr) :: slopes
  type(c_optional) :: left_slope
  type(c_optional) :: right_slope
  type(c_optional) :: mean_weight
  integer(c_int64_t) :: costantini_q
  integer(c_int64_t) :: costantini_k
  real(c_double) :: gasparo_phi
  real(c_double) :: beatson_chi
  integer(c_int64_t) :: frey_sweeps
  type(c_optional) :: missing
  type(c_ptr) :: duplicates
  type(c_optional) :: max_gap
  integer(c_int64_t) :: sign
  type(c_ptr) :: monotonicity
  real(c_double) :: lambda
  integer(c_int64_t) :: convexity
  real(c_double) :: zeta
  integer(c_int64_t) :: max_degree
  type(c_optional) :: sign_tolerance
  type(c_optional) :: flat_tolerance
  type(c_optional) :: collinear_tolerance
  integer(c_int64_t) :: as_published
  integer(c_int64_t) :: polygon
  integer(c_int64_t) :: require_convexity
  integer(c_int64_t) :: insert_knots
  type(c_ptr) :: smoothing
  type(c_array) :: tension
  type(c_ptr) :: quantity
  type(c_ptr) :: extrapolate
  type(c_array) :: from
  type(c_ptr) :: backend
  integer(c_int64_t) :: threads
  integer(c_int64_t) :: on_device
  type(c_ptr) :: stream
  type(c_ptr) :: scratch
  integer(c_int64_t) :: scratch_bytes
  integer(c_int64_t) :: log_x
  integer(c_int64_t) :: log_y
  type(c_optional) :: x_period
  type(c_optional) :: y_period
  integer(c_int64_t) :: lone_sample
  type(c_ptr) :: extrapolate_above
  type(c_optional) :: fill_below
  type(c_optional) :: fill_above
  type(c_ptr) :: crossing
  type(c_array) :: dydx
  type(c_ptr) :: smoothing_loss
  type(c_ptr) :: precision
end type

! The options, and the words that they point to, each ending in a null.
type :: c_options_holder
  type(c_options) :: c
  character(kind=c_char) :: words(64, 12)
  integer :: word_count = 0
end type
