// The intrinsic procedures of Fortran 2018 and its modules, and gfortran's common extensions.
import { keyOf } from '../ir/kinds.ts';
import type { Expression } from '../ir/nodes.ts';

export type IntrinsicClass = 'elemental' | 'inquiry' | 'transformational' | 'impure' | 'subroutine';

/** How a function's type follows from its arguments. A `kind` argument, where given, sets the kind. */
export type ResultRule =
  | 'integer'
  | 'integer8'
  | 'real'
  | 'double'
  | 'complex'
  | 'double-complex'
  | 'logical'
  | 'character'
  /** That of the first argument. */
  | 'first'
  /** That of the first argument, but real for a complex one. */
  | 'magnitude'
  /** Default real, but of the argument's kind for a complex one. */
  | 'to-real'
  /** That of the sum of its arguments. */
  | 'widest'
  | 'second'
  | 'other';

export interface IntrinsicArgument {
  readonly keyword: string;
  /** `inquire`: only its type, shape, length or status is looked at. */
  readonly use: 'in' | 'out' | 'inout' | 'inquire';
}

export interface Intrinsic {
  readonly name: string;
  readonly class: IntrinsicClass;
  /** MAX and MIN take any number more. */
  readonly arguments: readonly IntrinsicArgument[];
  readonly result: ResultRule;
  /** It neither reads nor changes anything but its arguments. */
  readonly isPure: boolean;
  /** The intrinsic module that it comes from. */
  readonly module?: string;
}

// In a signature, `>` marks an argument that is written, `&` one that is read and written, `?` one inquired about.
type Group = readonly [IntrinsicClass | 'pure-subroutine', ResultRule, string];

const GLOBAL: readonly Group[] = [
  [
    'elemental',
    'first',
    `acos|acosh|asin|asinh|atanh|cos|cosh|sin|sinh|tan|tanh|exp|log|log10|sqrt|erf|erfc|erfc_scaled|gamma|log_gamma(x)
    bessel_j0|bessel_j1|bessel_y0|bessel_y1|fraction|rrspacing|spacing|lgamma|algama|dlgama|dgamma|cotan(x)
    acosd|asind|cosd|sind|tand|cotand|acospi|asinpi|cospi|sinpi|tanpi|besj0|besj1|besy0|besy1(x)
    alog|alog10|dacos|dasin|datan|dcos|dcosh|dsin|dsinh|dtan|dtanh|dexp|dlog|dlog10|dsqrt|derf|derfc(x)
    dacosh|dasinh|datanh|dcosd|dsind|dtand|dacosd|dasind|datand|dcotan|dbesj0|dbesj1|dbesy0|dbesy1(x)
    ccos|csin|cexp|clog|csqrt|zcos|zsin|zexp|zlog|zsqrt|cdcos|cdsin|cdexp|cdlog|cdsqrt(x)
    atan|atan2|atand|atan2d|atanpi|atan2pi|datan2(y,x) hypot(x,y) conjg|dconjg(z) aint|anint(a,kind) dint|dnint(a)
    sign|isign|dsign(a,b) nearest(x,s) scale|set_exponent(x,i) adjustl|adjustr(string) merge(tsource,fsource,mask)
    iand|ior|ieor|and|or|xor(i,j) not(i) ibclr|ibset(i,pos) ibits(i,pos,len) ishftc(i,shift,size) merge_bits(i,j,mask)
    ishft|shifta|shiftl|shiftr|lshift|rshift(i,shift) dshiftl|dshiftr(i,j,shift)`,
  ],
  ['elemental', 'second', 'bessel_jn|bessel_yn|besjn|besyn(n,x)'],
  ['elemental', 'magnitude', 'abs|iabs|dabs|cabs|zabs|cdabs(a) aimag|dimag|imag|imagpart(z) realpart(a)'],
  [
    'elemental',
    'widest',
    'max|min|max0|min0|amax1|amin1|dmax1|dmin1(a1,a2) mod|modulo|amod|dmod(a,p) dim|idim|ddim(x,y)',
  ],
  [
    'elemental',
    'integer',
    `int|nint|ceiling|floor(a,kind) ifix|idint|idnint(a) iachar|ichar(c,kind) exponent(x) len_trim(string,kind)
    index(string,substring,back,kind) scan|verify(string,set,back,kind) leadz|trailz|popcnt|poppar(i) lnblnk(string)
    maskl|maskr(i,kind) max1|min1(a1,a2) image_status(image,team)`,
  ],
  ['elemental', 'integer8', 'int8(a)'],
  ['elemental', 'to-real', 'real(a,kind)'],
  ['elemental', 'real', 'float|sngl(a) amax0|amin0(a1,a2)'],
  ['elemental', 'double', 'dble|dfloat|dreal(a) dprod(x,y)'],
  ['elemental', 'complex', 'cmplx(x,y,kind)'],
  ['elemental', 'double-complex', 'dcmplx(x,y)'],
  ['elemental', 'other', 'complex(x,y) int2(a)'],
  ['elemental', 'character', 'achar|char(i,kind)'],
  [
    'elemental',
    'logical',
    `logical(l,kind) btest(i,pos) bge|bgt|ble|blt(i,j) lge|lgt|lle|llt(string_a,string_b) isnan(x)
    is_iostat_end|is_iostat_eor(i) out_of_range(x,?mold,round)`,
  ],
  [
    'inquiry',
    'integer',
    `size|lbound|ubound(?array,dim,kind) shape(?source,kind) len(?string,kind) rank(?a) storage_size(?a,kind)
    kind|digits|maxexponent|minexponent|precision|radix|range(?x) lcobound|ucobound(?coarray,dim,kind)
    coshape(?coarray,kind)`,
  ],
  ['inquiry', 'integer8', 'sizeof|loc(?x)'],
  ['inquiry', 'first', 'epsilon|huge|tiny(?x) bit_size(?i) new_line(?a)'],
  [
    'inquiry',
    'logical',
    `allocated(?array,?scalar) associated(?pointer,?target) present(?a) is_contiguous(?array) same_type_as(?a,?b)
    extends_type_of(?a,?mold)`,
  ],
  [
    'transformational',
    'first',
    `sum|product|maxval|minval|iall|iany|iparity(array,dim,mask) all|any|parity(mask,dim) norm2(x,dim) trim(string)
    cshift(array,shift,dim) eoshift(array,shift,boundary,dim) pack(array,mask,vector) unpack(vector,mask,field)
    reshape(source,shape,pad,order) spread(source,dim,ncopies) transpose(matrix) repeat(string,ncopies) null(?mold)`,
  ],
  ['transformational', 'widest', 'dot_product(vector_a,vector_b) matmul(matrix_a,matrix_b)'],
  ['transformational', 'second', 'transfer(source,?mold,size)'],
  [
    'transformational',
    'integer',
    `count(mask,dim,kind) maxloc|minloc(array,dim,mask,kind,back) findloc(array,value,dim,mask,kind,back)
    selected_int_kind(r) selected_real_kind(p,r,radix) selected_char_kind(name) selected_logical_kind(bits)
    command_argument_count|iargc() num_images|team_number(team) this_image(?coarray,dim) image_index(?coarray,sub)`,
  ],
  ['impure', 'first', 'reduce(array,operation,dim,mask,identity,ordered)'],
  ['impure', 'real', 'rand|ran(flag) second() secnds(x) etime|dtime(>values)'],
  [
    'impure',
    'integer',
    `irand(flag) time|mclock|getpid|getuid|getgid|ierrno() system(command) access|chmod(name,mode) chdir(name)
    hostnm|getcwd(>c) unlink(path) rename(path1,path2) fnum|ftell(unit) stat|lstat(name,>values) fstat(unit,>values)
    fgetc(unit,>c) fputc(unit,c) failed_images|stopped_images(team,kind)`,
  ],
  ['impure', 'integer8', 'time8|mclock8() malloc(size)'],
  ['impure', 'logical', 'isatty(unit)'],
  ['impure', 'character', 'ctime(time) fdate() ttynam(unit)'],
  ['impure', 'other', 'get_team(level)'],
  [
    'pure-subroutine',
    'other',
    `mvbits(from,frompos,len,&to,topos) move_alloc(&from,&to,>stat,&errmsg) split(string,set,&pos,back)
    tokenize(string,set,&tokens,&separator)`,
  ],
  [
    'subroutine',
    'other',
    `random_number(>harvest) random_seed(>size,put,&get) random_init(repeatable,image_distinct) cpu_time|second(>time)
    system_clock(>count,>count_rate,>count_max) date_and_time(>date,>time,>zone,&values)
    get_command(>command,>length,>status,&errmsg) get_command_argument(number,>value,>length,>status,&errmsg)
    get_environment_variable(name,>value,>length,>status,trim_name,&errmsg)
    execute_command_line(command,wait,&exitstat,>cmdstat,&cmdmsg) event_query(event,>count,>stat)
    co_sum|co_min|co_max(&a,result_image,>stat,&errmsg) co_broadcast(&a,source_image,>stat,&errmsg)
    co_reduce(&a,operation,result_image,>stat,&errmsg) atomic_ref(>value,atom,>stat)
    atomic_define|atomic_add|atomic_and|atomic_or|atomic_xor(&atom,value,>stat) atomic_cas(&atom,>old,compare,new,>stat)
    atomic_fetch_add|atomic_fetch_and|atomic_fetch_or|atomic_fetch_xor(&atom,value,>old,>stat)
    abort|backtrace() exit(status) flush(unit) sleep(seconds) srand(seed) system(command,>status) free(ptr)
    getarg(pos,>value) getenv(name,>value) getcwd|hostnm(>c,>status) getlog|fdate|gerror(>c) perror(string)
    chdir|unlink(name,>status) rename(path1,path2,>status) chmod(name,mode,>status) etime|dtime(&values,>time)
    idate|itime(&values) ltime|gmtime(time,&values) ctime(time,>result) fseek(unit,offset,whence,>status)
    ftell(unit,>offset) stat|lstat(name,&values,>status) fstat(unit,&values,>status) fgetc(unit,>c,>status)
    fputc(unit,c,>status) signal(number,handler,>status) kill(pid,sig,>status)`,
  ],
];

const OF_MODULES: Readonly<Record<string, readonly Group[]>> = {
  iso_fortran_env: [['inquiry', 'character', 'compiler_version|compiler_options()']],
  iso_c_binding: [
    ['inquiry', 'other', 'c_loc|c_funloc(?x)'],
    ['inquiry', 'integer8', 'c_sizeof(?x)'],
    ['inquiry', 'logical', 'c_associated(c_ptr_1,c_ptr_2)'],
    ['transformational', 'character', 'f_c_string(string,asis)'],
    ['pure-subroutine', 'other', 'c_f_pointer(cptr,&fptr,shape,lower) c_f_procpointer(cptr,&fptr)'],
  ],
  ieee_exceptions: [
    ['inquiry', 'logical', 'ieee_support_flag(flag,?x) ieee_support_halting(flag)'],
    [
      'subroutine',
      'other',
      `ieee_get_flag(flag,>flag_value) ieee_set_flag(flag,flag_value) ieee_get_halting_mode(flag,>halting)
      ieee_set_halting_mode(flag,halting) ieee_get_status(>status_value) ieee_set_status(status_value)
      ieee_get_modes(>modes) ieee_set_modes(modes)`,
    ],
  ],
  ieee_arithmetic: [
    [
      'elemental',
      'logical',
      `ieee_is_nan|ieee_is_finite|ieee_is_negative|ieee_is_normal|ieee_signbit(x) ieee_unordered(x,y)
      ieee_quiet_eq|ieee_quiet_ne|ieee_quiet_lt|ieee_quiet_le|ieee_quiet_gt|ieee_quiet_ge(a,b)
      ieee_signaling_eq|ieee_signaling_ne|ieee_signaling_lt|ieee_signaling_le|ieee_signaling_gt|ieee_signaling_ge(a,b)`,
    ],
    [
      'elemental',
      'first',
      `ieee_value(x,class) ieee_copy_sign|ieee_next_after(x,y) ieee_logb|ieee_next_up|ieee_next_down(x)
      ieee_rint(x,round) ieee_scalb(x,i) ieee_fma(a,b,c)
      ieee_max|ieee_min|ieee_max_mag|ieee_min_mag|ieee_max_num|ieee_min_num|ieee_max_num_mag|ieee_min_num_mag(x,y)`,
    ],
    ['elemental', 'widest', 'ieee_rem(x,y)'],
    ['elemental', 'integer', 'ieee_int(a,round,kind)'],
    ['elemental', 'real', 'ieee_real(a,kind)'],
    ['elemental', 'other', 'ieee_class(x)'],
    ['transformational', 'integer', 'ieee_selected_real_kind(p,r,radix)'],
    [
      'inquiry',
      'logical',
      `ieee_support_datatype|ieee_support_denormal|ieee_support_subnormal|ieee_support_divide|ieee_support_inf(?x)
      ieee_support_io|ieee_support_nan|ieee_support_sqrt|ieee_support_standard|ieee_support_underflow_control(?x)
      ieee_support_rounding(round_value,?x)`,
    ],
    [
      'subroutine',
      'other',
      `ieee_get_rounding_mode(>round_value,radix) ieee_set_rounding_mode(round_value,radix)
      ieee_get_underflow_mode(>gradual) ieee_set_underflow_mode(gradual)`,
    ],
  ],
};

const USES: Readonly<Record<string, IntrinsicArgument['use']>> = { '>': 'out', '&': 'inout', '?': 'inquire' };

function readGroup([group, result, signatures]: Group, module?: string): Intrinsic[] {
  return [...signatures.matchAll(/(\S+)\((.*?)\)/g)].flatMap(([, names = '', list = '']) => {
    const parameters = (list.match(/[^,]+/g) ?? []).map((word): IntrinsicArgument => {
      return { keyword: word.replace(/^\W/, ''), use: USES[word.charAt(0)] ?? 'in' };
    });
    const isPure = group !== 'subroutine' && group !== 'impure';
    const kind = group === 'pure-subroutine' ? 'subroutine' : group;
    return names.split('|').map((name) => ({ name, class: kind, arguments: parameters, result, isPure, module }));
  });
}

const ALL = [
  ...GLOBAL.flatMap((group) => readGroup(group)),
  ...Object.entries(OF_MODULES).flatMap(([module, groups]) => groups.flatMap((group) => readGroup(group, module))),
];

type Form = 'function' | 'subroutine';

const formOf = (intrinsic: Intrinsic): Form => (intrinsic.class === 'subroutine' ? 'subroutine' : 'function');
const BY_NAME = new Map(ALL.map((intrinsic) => [`${formOf(intrinsic)} ${intrinsic.name}`, intrinsic]));

/** By its name in lower case. Those of intrinsic modules are found only with `inModules`. */
export function findIntrinsic(key: string, form: Form, inModules = false): Intrinsic | undefined {
  const intrinsic = BY_NAME.get(`${form} ${key}`);
  return inModules || !intrinsic?.module ? intrinsic : undefined;
}

export const proceduresOfIntrinsicModule = (module: string): string[] =>
  ALL.filter((intrinsic) => intrinsic.module === module).map(({ name }) => name);

/**
 * The actual arguments by keyword. Those past the last keyword are `a3`, `a4`… Where DIM may be left out ahead of
 * MASK, as in `sum(a, a > 0)`, `isLogical` tells the two apart.
 */
export function matchIntrinsicArguments(
  intrinsic: Intrinsic,
  args: readonly Expression[],
  isLogical: (argument: Expression) => boolean,
): Map<string, Expression> {
  const matched = new Map<string, Expression>();
  let position = 0;
  for (const argument of args) {
    if (argument.kind === 'keyword-argument') {
      matched.set(keyOf(argument.keyword), argument.value);
      continue;
    }
    const mayBeMask =
      intrinsic.arguments[position]?.keyword === 'dim' && intrinsic.arguments[position + 1]?.keyword === 'mask';
    if (mayBeMask && isLogical(argument)) position++;
    matched.set(intrinsic.arguments[position]?.keyword ?? `a${position + 1}`, argument);
    position++;
  }
  return matched;
}
