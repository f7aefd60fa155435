module support
  implicit none

  integer, parameter :: wp = selected_real_kind(13, 300)
  character(len=32) :: running = ''
  real :: started = 0.0, elapsed = 0.0

contains

  subroutine timer_start(name)
    character(len=*), intent(in) :: name
    running = name
    call cpu_time(started)
  end subroutine timer_start

  subroutine timer_stop(name)
    character(len=*), intent(in) :: name
    real :: now
    call cpu_time(now)
    if (name == running) elapsed = elapsed + now - started
  end subroutine timer_stop

end module support
