#define SHOW(v) print *, "v", v
subroutine first()
  implicit none
  integer :: total, shown
  total = 1
  shown = 3
#include "rename-through-shared-include.h"
  SHOW(shown)
end subroutine first

program main
  implicit none
  integer :: total
  total = 2
  call first()
#include "rename-through-shared-include.h"
end program main
