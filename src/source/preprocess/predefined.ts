import type { Cursor } from './cursor.ts';
import type { Macro } from './macros.ts';

/** Those of gfortran 12.2 on a 64-bit machine. It defines none for the operating system. */
const CONSTANTS = {
  _LANGUAGE_FORTRAN: 1,
  __GFORTRAN__: 1,
  __GNUC__: 12,
  __GNUC_MINOR__: 2,
  __GNUC_PATCHLEVEL__: 0,
  __VERSION__: '"12.2.0"',
  __GFC_INT_1__: 1,
  __GFC_INT_2__: 1,
  __GFC_INT_8__: 1,
  __GFC_INT_16__: 1,
  __GFC_REAL_10__: 1,
  __GFC_REAL_16__: 1,
  _LP64: 1,
  __LP64__: 1,
  __CHAR_BIT__: 8,
  __BIGGEST_ALIGNMENT__: 16,
  __SIZEOF_SHORT__: 2,
  __SIZEOF_INT__: 4,
  __SIZEOF_LONG__: 8,
  __SIZEOF_LONG_LONG__: 8,
  __SIZEOF_POINTER__: 8,
  __SIZEOF_SIZE_T__: 8,
  __SIZEOF_FLOAT__: 4,
  __SIZEOF_DOUBLE__: 8,
  __SIZEOF_LONG_DOUBLE__: 16,
  __ORDER_LITTLE_ENDIAN__: 1234,
  __ORDER_BIG_ENDIAN__: 4321,
  __ORDER_PDP_ENDIAN__: 3412,
  __BYTE_ORDER__: '__ORDER_LITTLE_ENDIAN__',
  __FLOAT_WORD_ORDER__: '__ORDER_LITTLE_ENDIAN__',
  __ATOMIC_RELAXED: 0,
  __ATOMIC_CONSUME: 1,
  __ATOMIC_ACQUIRE: 2,
  __ATOMIC_RELEASE: 3,
  __ATOMIC_ACQ_REL: 4,
  __ATOMIC_SEQ_CST: 5,
  __FINITE_MATH_ONLY__: 0,
  __NO_MATH_ERRNO__: 1,
  __STDC_HOSTED__: 0,
};

/** A macro whose text depends on where or when it is used. */
type ComputedMacro = (cursor: Cursor, line: number) => string;
export type MacroTable = Map<string, Macro | ComputedMacro>;

export function createPredefinedMacros(baseFile: string, includeLevel: () => number): MacroTable {
  const macros: MacroTable = new Map();
  for (const [name, value] of Object.entries(CONSTANTS)) macros.set(name, { name, body: [String(value)] });

  const now = new Date();
  const [, month = '', day = '', year = ''] = now.toDateString().split(' ');
  let counter = 0;
  return macros
    .set('__FILE__', (cursor) => quote(cursor.presumedFile))
    .set('__FILE_NAME__', (cursor) => quote(cursor.presumedFile.slice(cursor.presumedFile.lastIndexOf('/') + 1)))
    .set('__BASE_FILE__', () => quote(baseFile))
    .set('__LINE__', (cursor, line) => String(line + cursor.lineShift))
    .set('__INCLUDE_LEVEL__', () => String(includeLevel()))
    .set('__COUNTER__', () => String(counter++))
    .set('__DATE__', () => quote(`${month} ${day.replace(/^0/, ' ')} ${year}`))
    .set('__TIME__', () => quote(now.toTimeString().slice(0, 8)));
}

const quote = (text: string): string => JSON.stringify(text);
