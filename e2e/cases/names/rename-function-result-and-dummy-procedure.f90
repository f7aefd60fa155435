function twice(f)
  interface
    function f() result(y)
    end function f
  end interface
  twice = 2 * f()
end function twice

function third()
  third = 1.0 / 3
end function third

program main
  external third
  print *, twice(third)
end program main
