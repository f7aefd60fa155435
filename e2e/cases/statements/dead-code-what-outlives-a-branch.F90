program outliving
  implicit none
  logical, parameter :: on = .true., off = .false.
  integer :: seed, spare, calls = 0
  if (off) then
    spare = 7777
10  format (3i3)
    data seed /4/
#define WIDTH 3
  else if (calls == 0) then
    print 10, seed, WIDTH
  end if
  check: if (on) then
    if (calls == 0) exit check
    print *, 'not reached'
  end if check
  if (off .and. tick()) print *, 7777
  if (on) then
    if (calls == 1) go to 20
    calls = 100
20 end if
  print 10, calls
contains
  logical function tick()
    calls = calls + 1
    tick = .true.
  end function tick
end program outliving
