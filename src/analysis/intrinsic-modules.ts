// The intrinsic modules as gfortran has them on 64-bit Linux, built as ordinary modules.
import * as build from '../ir/build.ts';
import type { Expression, Item, SourceFile, Unit } from '../ir/nodes.ts';
import type { Analysis } from './analysis.ts';
import { proceduresOfIntrinsicModule } from './intrinsics.ts';
import { memoise, obtain } from './memo.ts';
import { createFileScope, scopeInside, type Scope } from './scope.ts';

interface Contents {
  /** `name=value`, or a bare name where the value is not to be relied on. */
  readonly integers?: string;
  readonly integerArrays?: string;
  readonly characters?: string;
  /** Each derived type, with its named constants. */
  readonly types?: Readonly<Record<string, string>>;
  /** Other modules that it passes on. */
  readonly uses?: string;
}

const CONTENTS: Readonly<Record<string, Contents>> = {
  iso_fortran_env: {
    integers: `int8=1 int16=2 int32=4 int64=8 real32=4 real64=8 real128=16 real16 logical8=1 logical16=2 logical32=4
      logical64=8 input_unit=5 output_unit=6 error_unit=0 iostat_end=-1 iostat_eor=-2 iostat_inquire_internal_unit
      character_storage_size=8 file_storage_size=8 numeric_storage_size=32 atomic_int_kind=4 atomic_logical_kind=4
      stat_locked stat_locked_other_image stat_unlocked stat_stopped_image stat_failed_image
      stat_unlocked_failed_image current_team initial_team parent_team`,
    integerArrays: 'integer_kinds real_kinds logical_kinds character_kinds',
    types: { lock_type: '', event_type: '', team_type: '', notify_type: '' },
  },
  iso_c_binding: {
    integers: `c_int=4 c_short=2 c_long=8 c_long_long=8 c_signed_char=1 c_size_t=8 c_int8_t=1 c_int16_t=2 c_int32_t=4
      c_int64_t=8 c_int128_t=16 c_int_least8_t=1 c_int_least16_t=2 c_int_least32_t=4 c_int_least64_t=8
      c_int_least128_t=16 c_int_fast8_t=1 c_int_fast16_t c_int_fast32_t c_int_fast64_t=8 c_int_fast128_t=16
      c_intmax_t=8 c_intptr_t=8 c_ptrdiff_t=8 c_float=4 c_double=8 c_long_double c_float128=16 c_float_complex=4
      c_double_complex=8 c_long_double_complex c_float128_complex=16 c_bool=1 c_char=1`,
    characters: `c_null_char=0 c_alert=7 c_backspace=8 c_form_feed=12 c_new_line=10 c_carriage_return=13
      c_horizontal_tab=9 c_vertical_tab=11`,
    types: { c_ptr: 'c_null_ptr', c_funptr: 'c_null_funptr' },
  },
  ieee_exceptions: {
    types: {
      ieee_flag_type: `ieee_invalid ieee_overflow ieee_divide_by_zero ieee_underflow ieee_inexact ieee_usual=3
        ieee_all=5`,
      ieee_status_type: '',
      ieee_modes_type: '',
    },
  },
  ieee_arithmetic: {
    uses: 'ieee_exceptions',
    types: {
      ieee_class_type: `ieee_signaling_nan ieee_quiet_nan ieee_negative_inf ieee_negative_normal ieee_negative_denormal
        ieee_negative_subnormal ieee_negative_zero ieee_positive_zero ieee_positive_denormal ieee_positive_subnormal
        ieee_positive_normal ieee_positive_inf ieee_other_value`,
      ieee_round_type: 'ieee_nearest ieee_to_zero ieee_up ieee_down ieee_away ieee_other',
    },
  },
  ieee_features: {
    types: {
      ieee_features_type: `ieee_datatype ieee_denormal ieee_subnormal ieee_divide ieee_halting ieee_inexact_flag
        ieee_inf ieee_invalid_flag ieee_nan ieee_rounding ieee_sqrt ieee_underflow_flag`,
    },
  },
};

/** Modules that compilers supply and we don't spell out, with what their names start with. */
const PREFIXES = new Map([
  ['omp_lib', /^(omp_|openmp_|kmp_)/],
  ['omp_lib_kinds', /^omp_/],
  ['openacc', /^(acc_|openacc_)/],
]);

/** Whether a module that the workspace lacks could have a name. */
export const mayProvide = (module: string, key: string): boolean => PREFIXES.get(module)?.test(key) ?? true;

function readList(list = ''): { name: string; value?: Expression }[] {
  return (list.match(/\S+/g) ?? []).map((word) => {
    const [name = '', value] = word.split('=');
    return { name, value: value === undefined ? undefined : build.integer(Number(value)) };
  });
}

function buildSpecification(module: string, contents: Contents): Item[] {
  const items: Item[] = [];
  const addConstant = (type: Parameters<typeof build.declaration>[0], name: string, details: object): void => {
    items.push(build.declaration(type, [{ ...build.entity(name), ...details }], [build.attribute('parameter')]));
  };
  if (contents.uses) items.push({ kind: 'use', module: build.identifier(contents.uses), only: false, items: [] });
  items.push({ kind: 'implicit-none' });
  for (const { name, value } of readList(contents.integers)) {
    addConstant(build.typeSpec('integer'), name, { initial: value });
  }
  for (const { name } of readList(contents.integerArrays)) {
    addConstant(build.typeSpec('integer'), name, { shape: [{ kind: 'star' }] });
  }
  for (const { name, value } of readList(contents.characters)) {
    addConstant(build.typeSpec('character'), name, { initial: value && build.apply('achar', [value]) });
  }
  for (const [type, constants] of Object.entries(contents.types ?? {})) {
    const head = { kind: 'type-heading', attributes: [], name: build.name(type) } as const;
    items.push({ kind: 'type-definition', head, body: [], members: [] });
    for (const { name, value } of readList(constants)) {
      addConstant({ ...build.typeSpec('type'), of: build.name(type) }, name, { shape: value && [value] });
    }
  }
  const procedures = proceduresOfIntrinsicModule(module).map((name) => build.entity(name));
  if (procedures.length > 0) {
    items.push({ kind: 'attribute-statement', attribute: build.attribute('intrinsic'), items: procedures });
  }
  return items;
}

const FILE: SourceFile = { kind: 'file', name: '', form: 'free', body: [] };
const units = new Map<string, Unit>();
const fileScopeOf = memoise((analysis: Analysis): Scope => createFileScope(analysis, FILE));

export function findIntrinsicModule(key: string, analysis: Analysis): Scope | undefined {
  const contents = Object.hasOwn(CONTENTS, key) ? CONTENTS[key] : undefined;
  if (!contents) return undefined;
  const unit = obtain(units, key, (): Unit => ({
    kind: 'unit',
    head: { kind: 'unit-heading', opens: 'module', name: build.identifier(key) },
    specification: buildSpecification(key, contents),
    body: [],
    members: [],
  }));
  return scopeInside(unit, fileScopeOf(analysis));
}

/** Whether the scope is that of an intrinsic module. Its nodes are in no file of the program. */
export const isIntrinsicModule = (scope: Scope): boolean => scope.file === FILE;
