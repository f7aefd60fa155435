// The words that belong to the language and its tools, and so give nothing away.
import { findIntrinsic } from '../../analysis/intrinsics.ts';
import { createPredefinedMacros } from '../../source/preprocess/predefined.ts';
import { LEADING_KEYWORDS } from '../../syntax/keywords.ts';

const toSet = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

const INNER_KEYWORDS = toSet(`then while concurrent only none in out inout result is to default operator assignment
  stat errmsg source mold unit fmt nml iostat iomsg err eor advance file status access action form recl rec newunit
  endwhere endselect endforall endassociate endblock endtype endinterface endfunction endsubroutine endmodule endprogram
  selectcase blockdata doublecomplex non_intrinsic iso_c_binding iso_fortran_env defined`);

const DIRECTIVE_WORDS = toSet(`omp acc loki parallel do end loop kernels data enter exit update host self device gang
  worker vector seq independent collapse private firstprivate lastprivate shared reduction default none present copy
  copyin copyout create delete async wait simd target teams distribute map to from tofrom alloc release always close
  in out inout mutexinoutset depobj source sink static dynamic guided auto runtime monotonic nonmonotonic master
  primary spread scalar aggregate pointer allocatable max min iand ior ieor conditional inscan task if num length dim
  nvidia radeon concurrent reproducible unconstrained thread readonly zero force val ref uval iterator mapper
  omp_in omp_out omp_priv omp_orig inline noinline forceinline outline name routine separator group range depth
  promote driver fusion fission interchange unroll nounroll tile insert loc hoist invariants ivdep novector nodep
  attributes align aligned assume_aligned ignore_tkr no_arg_check dllexport dllimport alias c cdecl stdcall
  deprecated count prefetch optimize kernel`);

const OPERATORS = toSet('eq ne lt le gt ge and or not eqv neqv xor true false nil');

const SPECIFIER_VALUES = toSet(`old new scratch replace unknown sequential direct stream append formatted unformatted
  read write readwrite yes no keep delete null zero asis rewind apostrophe quote none comma point utf-8 default up down
  nearest compatible processor_defined plus suppress native swap big_endian little_endian list fortran ascii iso_10646`);

const COMPILER_MACROS = toSet('_OPENMP _OPENACC _CUDA __VA_ARGS__ __VA_OPT__ __INTEL_COMPILER __NVCOMPILER __PGI');
const PREDEFINED_MACROS = createPredefinedMacros('', () => 0);

export const isIntrinsicName = (key: string): boolean =>
  findIntrinsic(key, 'function') !== undefined || findIntrinsic(key, 'subroutine') !== undefined;

export const isLanguageWord = (key: string): boolean =>
  LEADING_KEYWORDS.has(key) || INNER_KEYWORDS.has(key) || isIntrinsicName(key);

/** Whatever the code around it says, it comes from the compiler. */
export const isCompilerWord = (word: string): boolean =>
  COMPILER_MACROS.has(word) || PREDEFINED_MACROS.has(word) || /^omp_(get|set|unset|in|init|destroy|test)_/i.test(word);

export const isCompilerModule = (key: string): boolean => /^(omp_lib|omp_lib_kinds|openacc)$/.test(key);
export const isDirectiveWord = (key: string): boolean => DIRECTIVE_WORDS.has(key);
export const isStandardOperator = (key: string): boolean => OPERATORS.has(key);
export const isSpecifierValue = (text: string): boolean => SPECIFIER_VALUES.has(text.trim().toLowerCase());

/** Any other `!$word` line is a comment. */
export const isKnownSentinel = (sentinel: string): boolean =>
  !sentinel.startsWith('$') ||
  /^\$(ompx?|acc|cuf|loki|mnh_(end_)?(expand_(array|where)|do_concurrent|(un)?def\w*))$/.test(sentinel);
