// Where the specification part ends, and which `#if` groups nest.
import { conditionalRoleOf, includedPath, isAction, isSpecificationStatement, keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { linesOf } from '../ir/walk.ts';
import { LIMITS } from '../source/limits.ts';
import { baseOf, convertAll } from './in-context.ts';

const EXECUTABLE_CONSTRUCTS = /^(do|if|select|where|forall|associate|block|image-construct)(-heading)?$/;
const DEFINITIONS = /^(interface|type-definition|enum|structure|template|procedure-heading|unit-heading)$/;
const DECLARATIVE_DIRECTIVES = /^(threadprivate|declare|routine|requires|attributes|ignore_tkr)$/i;
const LOOKS_DECLARATIVE = /::|^(use|implicit|integer|real|complex|logical|character|double|dimension|common)/i;

const isExecutable = (item: ir.Item): boolean => isAction(item) || EXECUTABLE_CONSTRUCTS.test(item.kind);

/** FORMAT, DATA and ENTRY may also stand among executable statements, and so say nothing. */
const declares = (item: ir.Item): boolean =>
  (isSpecificationStatement(item) && !/^(format|data|include)$/.test(item.kind)) || DEFINITIONS.test(item.kind);

function belongsToSpecification(item: ir.Item): boolean {
  if (item.kind === 'directive') return DECLARATIVE_DIRECTIVES.test(item.clauses[0]?.name ?? '');
  if (item.kind === 'unparsed') return LOOKS_DECLARATIVE.test(item.origin?.line.text ?? '');
  return declares(item) || item.kind === 'data' || includedPath(item) !== undefined;
}

/** Comments after the last declaration go with the statements that they introduce. */
export function findSpecificationEnd(items: readonly ir.Item[]): number {
  const firstExecutable = items.findIndex(isExecutable);
  const limit = firstExecutable < 0 ? items.length : firstExecutable;
  let end = 0;
  let depth = 0;
  let depthAtEnd = 0;
  let lastOutside = 0;
  let declaresInside = false;
  for (const [index, item] of items.slice(0, limit).entries()) {
    const role = conditionalRoleOf(item);
    if (role === 'opens' && depth++ === 0) [lastOutside, declaresInside] = [end, false];
    // The `#if` of two alternative headings stands before the unit, and its `#endif` in it.
    if (role === 'closes' && (--depth < depthAtEnd || depth < 0)) {
      depth = Math.max(0, depth);
      [end, depthAtEnd] = [index + 1, depth];
    }
    if (belongsToSpecification(item)) [end, depthAtEnd] = [index + 1, depth];
    declaresInside ||= declares(item);
  }
  // An `#if` that holds executable statements and only an include before them is better kept whole.
  return depthAtEnd > 0 && !declaresInside ? lastOutside : end;
}

/** Turns each `#if` … `#endif` that lies wholly in this list into a construct. */
export function groupConditionals(items: readonly ir.Item[]): ir.Item[] {
  const result: ir.Item[] = [];
  const open: number[] = [];
  for (const item of items) {
    const role = conditionalRoleOf(item);
    if (role === 'opens') open.push(result.length);
    const start = role === 'closes' ? open.pop() : undefined;
    if (start === undefined || item.kind !== 'preprocessor-line' || open.length > LIMITS.nestingDepth) {
      result.push(item);
      continue;
    }
    const branches: { kind: 'branch'; head: ir.PreprocessorLine; body: ir.Item[] }[] = [];
    for (const [index, inner] of result.splice(start).entries()) {
      const isHead = inner.kind === 'preprocessor-line' && (index === 0 || conditionalRoleOf(inner) === 'divides');
      if (isHead) branches.push({ kind: 'branch', head: inner, body: [] });
      else branches.at(-1)?.body.push(inner);
    }
    result.push({ kind: 'preprocessor-if', branches, end: item });
  }
  return result;
}

/** What the declarations around a unit say about names, as far as this file shows. */
export interface Surroundings {
  /** The items of the hosts. */
  readonly hosts: readonly (readonly ir.Item[])[];
  readonly isFragment: boolean;
}

/** Before the first executable statement, `f(x) = …` defines a function unless `f` is an array. */
export function markStatementFunctions(items: readonly ir.Item[], surroundings: Surroundings): readonly ir.Item[] {
  const first = items.findIndex(isExecutable);
  const candidate = items[first];
  if (!candidate || !readAsFunction(candidate)) return items;
  const declared = gatherShapes(items);
  const lastDeclaration = items.findLastIndex(declares);
  const result = [...items];
  for (let index = first; index < items.length; index++) {
    const item = items[index];
    if (!item || !isExecutable(item)) continue;
    const definition = readAsFunction(item);
    if (!definition || item.kind !== 'assignment') break;
    const shape = declared.get(keyOf(definition.name));
    const isFunction = shape
      ? shape === 'scalar'
      : index < lastDeclaration || isUnheardOf(keyOf(definition.name), items, surroundings);
    if (!isFunction) break;
    result[index] = convertAll(item, (variant) => readAsFunction(variant) ?? variant);
  }
  return result;
}

function readAsFunction(item: ir.Item): ir.StatementFunction | undefined {
  if (item.kind !== 'assignment' || item.target.kind !== 'apply') return undefined;
  const { target: name, args } = item.target;
  const dummies = args.filter((arg) => arg.kind === 'name');
  if (name.kind !== 'name' || dummies.length < args.length) return undefined;
  return { ...baseOf(item), kind: 'statement-function', name, dummies, value: item.value };
}

function gatherShapes(items: readonly ir.Item[]): Map<string, 'scalar' | 'other'> {
  const shapes = new Map<string, 'scalar' | 'other'>();
  const setOther = (name: { name: string }): unknown => shapes.set(keyOf(name), 'other');
  for (const item of items.flatMap((one) => [one, ...('variants' in one ? (one.variants ?? []) : [])])) {
    if (item.kind === 'declaration') {
      for (const { name, shape } of item.entities) {
        if (shape || item.attributes.length > 0 || item.type.base === 'macro') setOther(name);
        else if (!shapes.has(keyOf(name))) shapes.set(keyOf(name), 'scalar');
      }
    } else if (item.kind === 'attribute-statement') {
      for (const entity of item.items) if (entity.kind === 'entity') setOther(entity.name);
    } else if (item.kind === 'common') {
      for (const block of item.blocks) for (const entity of block.entities) setOther(entity.name);
    } else if (item.kind === 'cray-pointer') {
      for (const { objects } of item.sets) {
        const pointee = objects[1]?.kind === 'apply' ? objects[1].target : undefined;
        if (pointee?.kind === 'name') setOther(pointee);
      }
    }
  }
  return shapes;
}

/** Nothing in sight declares the name, and nothing out of sight can. */
function isUnheardOf(key: string, items: readonly ir.Item[], { hosts, isFragment }: Surroundings): boolean {
  const mayBring = (line: ir.Line): boolean =>
    line.kind === 'use'
      ? !line.only || line.items.some(({ local }) => keyOf(local) === key)
      : /^(implicit-none|macro|unparsed)$/.test(line.kind) || includedPath(line) !== undefined;
  const isSilent = (list: readonly ir.Item[]): boolean =>
    !gatherShapes(list).has(key) && !linesOf(list.filter((item) => item.kind !== 'unit')).some(mayBring);
  return !isFragment && isSilent(items) && hosts.every(isSilent);
}
