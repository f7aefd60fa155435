const FORTRAN_ENDING = /\.(f|for|ftn|fpp|f77|f90|f95|f03|f08|f18|f23|cuf)$/i;
const INCLUDE_ENDING = /\.(h|inc|fh|fi|ins|cmn|com)$/i;

export const isFortranName = (name: string): boolean => FORTRAN_ENDING.test(name);

/** Whether a file of a folder or an archive is worth opening: Fortran or a header, in no hidden folder. */
export function isSourcePath(path: string): boolean {
  const isHidden = (part: string): boolean => /^\.(?!\.?$)|^__MACOSX$/.test(part);
  return (isFortranName(path) || INCLUDE_ENDING.test(path)) && !path.split(/[\\/]/).some(isHidden);
}
