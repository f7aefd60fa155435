// The type and rank of a reference to an intrinsic function.
import type { Apply, Call, Expression } from '../ir/nodes.ts';
import { findIntrinsicModule } from './intrinsic-modules.ts';
import { matchIntrinsicArguments, type Intrinsic } from './intrinsics.ts';
import { elementalRank, rankOf, type RankOf } from './ranks.ts';
import { lookUp } from './resolve.ts';
import type { Scope } from './scope.ts';
import { sizeOf } from './shapes.ts';
import { defaultType, DOUBLE_KIND, typeOf, typeWithKind, widerType, type Type } from './types.ts';

/** The actual arguments of a call of an intrinsic, by keyword. */
export function argumentsOfIntrinsic(intrinsic: Intrinsic, call: Apply | Call, scope: Scope): Map<string, Expression> {
  const isMask = (argument: Expression): boolean =>
    typeOf(argument, scope)?.base === 'logical' || (rankOf(argument, scope) ?? 0) > 0;
  return matchIntrinsicArguments(intrinsic, call.args, isMask);
}

const DERIVED_RESULTS = new Map([
  ['c_loc', 'c_ptr'],
  ['c_funloc', 'c_funptr'],
  ['ieee_class', 'ieee_class_type'],
]);

export function typeOfIntrinsicCall(intrinsic: Intrinsic, call: Apply, scope: Scope): Type | undefined {
  const args = argumentsOfIntrinsic(intrinsic, call, scope);
  const typeAt = (index: number): Type | undefined => {
    // One-argument ATAN calls its argument X.
    const argument = args.get(intrinsic.arguments[index]?.keyword ?? '') ?? (index === 0 ? args.get('x') : undefined);
    return argument && typeOf(argument, scope);
  };
  const kind = args.get('kind');
  const withKind = (type: Type | undefined): Type | undefined =>
    type && kind ? typeWithKind(type.base, kind, scope) : type;

  switch (intrinsic.result) {
    case 'integer':
    case 'real':
    case 'complex':
    case 'logical':
    case 'character':
      return withKind(defaultType(intrinsic.result));
    case 'integer8':
      return { base: 'integer', kind: DOUBLE_KIND };
    case 'double':
      return { base: 'real', kind: DOUBLE_KIND };
    case 'double-complex':
      return { base: 'complex', kind: DOUBLE_KIND };
    case 'first':
      return withKind(typeAt(0));
    case 'second':
      return typeAt(intrinsic.name !== 'transfer' && call.args.length === 3 ? 2 : 1);
    case 'magnitude': {
      const type = typeAt(0);
      return type?.base === 'complex' ? { ...type, base: 'real' } : type;
    }
    case 'to-real': {
      const type = typeAt(0);
      return withKind(!type || type.base === 'complex' ? { ...type, base: 'real' } : defaultType('real'));
    }
    case 'widest':
      return [...args.values()]
        .map((argument) => typeOf(argument, scope))
        .reduce(
          (wider, type) => (type?.base === 'character' || type?.base === 'logical' ? type : widerType(wider, type)),
          typeAt(0),
        );
    case 'other': {
      if (intrinsic.name === 'int2') return { base: 'integer', kind: 2 };
      if (intrinsic.name === 'complex') return widerType(widerType(typeAt(0), typeAt(1)), defaultType('complex'));
      const module = findIntrinsicModule(intrinsic.module ?? '', scope.analysis);
      const derived = module && lookUp(DERIVED_RESULTS.get(intrinsic.name) ?? '', module);
      return derived && { base: 'derived', derived };
    }
  }
}

const REDUCTIONS = new Set('sum product maxval minval iall iany iparity all any parity norm2 count reduce'.split(' '));
const LOCATIONS = new Set(['maxloc', 'minloc', 'findloc']);
const BOUNDS = new Set(['lbound', 'ubound', 'lcobound', 'ucobound']);
const VECTORS = new Set(['shape', 'coshape', 'pack', 'failed_images', 'stopped_images']);

export function rankOfIntrinsicCall(
  intrinsic: Intrinsic,
  call: Apply,
  scope: Scope,
  inner: RankOf,
): number | undefined {
  const { name } = intrinsic;
  const args = argumentsOfIntrinsic(intrinsic, call, scope);
  const rankOfArgument = (keyword = ''): number | undefined => {
    const argument = args.get(keyword);
    return argument && inner(argument);
  };
  if (name.startsWith('bessel_') && call.args.length === 3) return 1;
  if (intrinsic.class === 'elemental') {
    return elementalRank([...args].flatMap(([keyword, argument]) => (keyword === 'kind' ? [] : [inner(argument)])));
  }
  const first = rankOfArgument(intrinsic.arguments[0]?.keyword);
  if (REDUCTIONS.has(name) || LOCATIONS.has(name)) {
    const dim = args.get('dim');
    if (!dim) return REDUCTIONS.has(name) ? 0 : 1;
    // An argument of unknown type in that place may be a mask.
    const isSure = typeOf(dim, scope) !== undefined || (first === 1 && REDUCTIONS.has(name));
    return first && isSure ? first - 1 : undefined;
  }
  if (BOUNDS.has(name)) return args.has('dim') ? 0 : 1;
  if (VECTORS.has(name)) return 1;
  switch (name) {
    case 'cshift':
    case 'eoshift':
    case 'null':
      return first;
    case 'transpose':
      return 2;
    case 'unpack':
      return rankOfArgument('mask');
    case 'spread':
      return first === undefined ? undefined : first + 1;
    case 'reshape': {
      const shape = args.get('shape');
      return shape && sizeOf(shape, scope);
    }
    case 'matmul': {
      const second = rankOfArgument('matrix_b');
      return first && second ? first + second - 2 : undefined;
    }
    case 'transfer': {
      const mold = args.has('size') ? 1 : rankOfArgument('mold');
      return mold && 1;
    }
    case 'this_image':
      return args.size === 0 || args.has('dim') ? 0 : undefined;
    default:
      return 0;
  }
}
