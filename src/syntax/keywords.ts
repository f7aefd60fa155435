/** The words that can stand outside brackets ahead of a statement's first name. */
export const LEADING_KEYWORDS: ReadonlySet<string> = new Set(
  `abstract allocatable allocate assign associate asynchronous attributes automatic backspace bind block byte call case
  change character class close codimension common complex constant contains contiguous continue critical cycle data
  deallocate deferred device dimension do double doubleprecision elemental else elseif elsewhere end enddo endfile endif
  entry enum enumerator equivalence error event exit extends external final flush forall format function generic go goto
  if implicit import impure include inquire instantiate integer intent interface intrinsic kind len lock logical managed module
  namelist non_overridable non_recursive nopass nullify open optional parameter pass pause pinned pointer precision print
  private procedure program protected public pure rank read real record recursive require requirement return rewind save select sequence
  shared simple static stop submodule subroutine sync target template type unlock unsigned use value volatile wait where write`.split(
    /\s+/,
  ),
);
