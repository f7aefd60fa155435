import type { Analysis } from '../../analysis/analysis.ts';
import { attributesIn } from '../../analysis/symbol.ts';
import { unitOf } from '../../analysis/context.ts';
import { derivedTypeOf, findMember, lineageOf, resolveTypeName } from '../../analysis/derived-types.ts';
import { isIncluded } from '../../analysis/includes.ts';
import { memoise } from '../../analysis/memo.ts';
import { includedPath, isStatement, keyOf, unitName, unitType } from '../../ir/kinds.ts';
import { labelUsesOf } from '../../ir/labels.ts';
import type { Interface, Node, TypeDefinition, Unit } from '../../ir/nodes.ts';
import { findAll, findFirst, linesOf, walk } from '../../ir/walk.ts';
import type { Cut } from './cut.ts';
import { collectMentions, invocationsOf, listGenericsUsedBy, type Mentions } from './mentions.ts';

/** Modules, procedures, types and other names that nothing in the workspace uses, each with all that declares it. */
export const cutUnusedNames = (analysis: Analysis): Cut[] => listIdle(analysis, collectMentions(analysis));

/** The same within each unit, for names that other units use for something else. */
export function cutUnusedLocals(analysis: Analysis): Cut[] {
  return findAll(analysis.program, 'unit').flatMap((unit) => {
    const file = analysis.fileOf(unit);
    if (!unit.head && file && isIncluded(analysis, file)) return [];
    const cuts = listIdle(analysis, collectMentions(analysis, unit));
    if (!/module$/.test(unitType(unit))) return cuts.filter(({ remove = [] }) => !remove.some(isEntry));
    // Other units may use what a module declares.
    return cuts.filter(({ remove = [] }) => remove.every(({ kind }) => kind === 'use-item'));
  });
}

const isEntry = ({ kind }: Node): boolean => kind === 'entry';

function listIdle(analysis: Analysis, mentions: ReadonlyMap<string, Mentions>): Cut[] {
  const isFree = (holder: Node): boolean => !placeBoundEntitiesOf(analysis).has(holder);
  return [...mentions.values()]
    .filter(({ holders, uses }) => uses === 0 && holders.length > 0 && holders.every(isFree))
    .map(({ holders }) => ({ remove: holders }));
}

/** Components that a constructor fills by position, and the first member of a COMMON block that is named elsewhere. */
const placeBoundEntitiesOf = memoise((analysis: Analysis): ReadonlySet<Node> => {
  const constructors = [...invocationsOf(analysis).values()].flat();
  const types = constructors.flatMap(({ constructs, actuals }) =>
    constructs && actuals.some(({ keyword }) => keyword === undefined) ? lineageOf(constructs) : [],
  );
  const typeNames = new Set(types.map(({ key }) => key));
  const blockNames = new Set(findAll(analysis.program, 'common-name').map(({ name }) => keyOf(name)));
  return new Set([
    ...findAll(analysis.program, 'type-definition')
      .filter(({ head }) => typeNames.has(keyOf(head.name)))
      .flatMap(({ body }) => findAll(body, 'entity')),
    ...findAll(analysis.program, 'common-block')
      .filter(({ name }) => name && blockNames.has(keyOf(name)))
      .flatMap(({ entities }) => entities.slice(0, 1)),
  ]);
});

/** What declares no name by itself. Where a name needed it after all, that shows as a new fault. */
export function cutSpecifications(analysis: Analysis): Cut[] {
  const spare: Node[] = [];
  walk(analysis.program, (node) => {
    if (isSpare(analysis, node)) spare.push(node);
    if (node.kind === 'interface' && node.head.generic) spare.push(...listIdleSpecifics(analysis, node));
    if (node.kind === 'type-definition') spare.push(...listOverrides(analysis, node));
    if (node.kind === 'data' || node.kind === 'equivalence') spare.push(...node.sets);
    if (node.kind === 'attribute-statement') spare.push(...node.items.filter(({ kind }) => kind === 'common-name'));
    return !isStatement(node);
  });
  return spare.map((node) => ({ remove: [node] }));
}

function isSpare(analysis: Analysis, node: Node): boolean {
  switch (node.kind) {
    case 'implicit-none':
    case 'macro':
    case 'unparsed':
    case 'include':
      return true;
    case 'preprocessor-line':
      return (
        includedPath(node) !== undefined || /^(comment|disabled|pragma|error|warning|line|\d*)$/.test(node.command)
      );
    case 'format': {
      const unit = unitOf(analysis, node);
      return !unit || node.label === undefined || !labelUsesOf(unit).referenced.has(node.label);
    }
    case 'attribute-statement':
      return node.items.length === 0;
    case 'interface':
      return linesOf(node.body).every((line) => !isStatement(line)) && !node.head.generic;
    case 'unit':
      return !node.head?.name;
    case 'use':
      return node.items.length === 0 && !hasDefinedOperation(analysis, unitOf(analysis, node));
    case 'import':
      return node.names.length === 0;
    case 'implicit':
      return unitOf(analysis, node)?.body.length === 0 && unitOf(analysis, node)?.members.length === 0;
    default:
      return false;
  }
}

/** An operator has no name whose declaration could be missed. */
function hasDefinedOperation(analysis: Analysis, unit: Unit | undefined): boolean {
  const isDefined = (node: Node): boolean => node.kind !== 'io' && listGenericsUsedBy(analysis, node).length > 0;
  return unit !== undefined && findFirst(unit, isDefined) !== undefined;
}

/** The bindings that the type would inherit if it lacked them. */
function listOverrides(analysis: Analysis, definition: TypeDefinition): Node[] {
  const parent = derivedTypeOf(resolveTypeName(definition.head.name, analysis.scopeOf(definition)))?.parent;
  return findAll(definition.members, 'entity').filter(({ name }) => {
    const inherited = parent && findMember(parent, keyOf(name));
    return inherited?.declarations.flatMap(attributesIn).every((attribute) => attribute.name !== 'deferred');
  });
}

const calledKeysOf = memoise((analysis: Analysis): ReadonlySet<string> => {
  const invocations = [...invocationsOf(analysis).values()].flat();
  return new Set(invocations.flatMap(({ callees }) => callees.map(({ symbol }) => symbol.key)));
});

function listIdleSpecifics(analysis: Analysis, { head, body }: Interface): Node[] {
  // I/O statements are no invocations.
  if (/^(read|write)\(/.test(head.generic?.name ?? '')) return [];
  const called = calledKeysOf(analysis);
  return body.flatMap((item): Node[] => {
    if (item.kind === 'procedure-list') return item.names.filter((name) => !called.has(keyOf(name)));
    return item.kind === 'unit' && !called.has(unitName(item)) ? [item] : [];
  });
}
