program character_lengths
  implicit none
  character(len=10) :: line = 'abcdefghij'
  character(len=:), allocatable :: grown
  grown = 'wide text'
  call stamp(line)
  call stamp(line(5:9))
  call fill(grown, 'x')
  call fill(line(9:), trim(grown) // '?')
  call parse('12')
  print *, line, '|', grown, '|', len(grown)
contains
  subroutine stamp(code)
    character(len=3), intent(inout) :: code
    print *, code, len(code), code(2:)
    code = 'Z'
  end subroutine stamp
  subroutine fill(text, with)
    character(len=*), intent(out) :: text
    character(len=*), intent(in) :: with
    text = with(1:1) // with
  end subroutine fill
  subroutine parse(digits)
    character(len=*), intent(in) :: digits
    integer :: number
    read (digits, *) number
    print *, number + len(digits)
  end subroutine parse
end program character_lengths
