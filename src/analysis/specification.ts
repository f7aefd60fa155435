// Gathers what the statements of one scope say, without resolving anything.
import { isAction, isConstruct, isLine, keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { findAll, flattenConditionals, walk } from '../ir/walk.ts';
import type { Cause } from './answer.ts';
import { whyUnreadable } from './guards.ts';
import { findIncluded, forEachExpanded } from './includes.ts';
import { append, memoise } from './memo.ts';
import { scopeInside, type Scope } from './scope.ts';
import { baseNameOf, symbolKey, type Declarer, type Role } from './symbol.ts';
import { readUnreadFunction } from './unread-functions.ts';

/** Something unreadable that may declare names. */
export interface Gap {
  readonly cause: Cause;
  /** The only names that it may declare. Absent: any. */
  readonly names?: ReadonlySet<string>;
}

export interface Specification {
  readonly declarers: Map<string, Declarer[]>;
  /** The names of the unit itself and of its entries, where they are not result variables. */
  readonly ownNames: Set<string>;
  readonly uses: ir.Use[];
  readonly imports: ir.Import[];
  readonly implicits: (ir.Implicit | ir.ImplicitNone)[];
  /** The attributes of statements without a list: `private` and `save`. */
  readonly defaults: Set<string>;
  readonly gaps: Gap[];
}

type Details = Pick<Declarer, 'entity' | 'group'>;
type Declare = (role: Role, name: Declarer['name'] | undefined, details?: Details, statement?: ir.Node) => void;

export const specificationOf = memoise((scope: Scope): Specification => {
  const specification: Specification = {
    declarers: new Map(),
    ownNames: new Set(),
    uses: [],
    imports: [],
    implicits: [],
    defaults: new Set(),
    gaps: [],
  };
  const declareFor = (item: ir.Node, include?: ir.Item): Declare => {
    return (role, name, details, statement = item) => {
      if (!name) return;
      const declarer = { role, statement, name, scope, include, entity: details?.entity, group: details?.group };
      append(specification.declarers, symbolKey(name), declarer);
    };
  };
  const gather = (items: readonly ir.Item[]): void => {
    let isExecuting = false;
    forEachExpanded(scope.analysis, items, (item, include) => {
      if (!isExecuting) noteGap(item, scope, specification.gaps);
      isExecuting ||= isAction(item) || item.kind === 'do' || item.kind === 'if';
      gatherItem(item, scope, specification, declareFor(item, include));
    });
  };

  const { node } = scope;
  if (node.kind === 'unit') {
    gather([...(node.head ? [node.head] : []), ...node.specification, ...node.body]);
    gather(node.members);
  } else if (node.kind === 'block') gather([...node.specification, ...node.body]);
  else if (node.kind === 'file') gather(node.body);
  else declareConstructNames(scope, declareFor(node));
  return specification;
});

function declareConstructNames({ node, outer }: Scope, declare: Declare): void {
  switch (node.kind) {
    case 'associate-heading':
    case 'image-heading':
    case 'select-heading':
      for (const group of findAll(node, 'association')) declare('associate', group.name, { group });
      return;
    case 'branch': {
      if (outer?.node.kind !== 'select-heading') return;
      const group = outer.node.association;
      return declare('associate', group.name ?? (group.selector.kind === 'name' ? group.selector : undefined), {
        group,
      });
    }
    case 'concurrent-control':
      return node.ranges.forEach((range) => declare('index', range.index));
    case 'implied-do':
      return declare('index', node.control.index);
    case 'statement-function':
      return node.dummies.forEach((dummy) => declare('index', dummy));
    case 'type-definition':
      return node.head.parameters?.forEach((parameter) => declare('type-parameter', parameter));
    default:
      return;
  }
}

function noteGap(item: ir.Item, scope: Scope, gaps: Gap[]): void {
  const cause = whyUnreadable(scope.analysis, item);
  if (cause && item.kind === 'unparsed') {
    const names = findAll(item, 'name').map(keyOf);
    const isOpenEnded = /^(use|implicit|include)/.test(names[0] ?? '');
    gaps.push({ cause, names: isOpenEnded ? undefined : new Set(names) });
  } else if (cause) gaps.push({ cause });
  else {
    const included = findIncluded(scope.analysis, item);
    if (!included || included.file) return;
    const procedure = included.path.toLowerCase().replace(/^.*\/|\.intfb\.h$/g, '');
    gaps.push({ cause: { kind: 'missing-include', name: included.path, node: item }, names: new Set([procedure]) });
  }
}

function gatherItem(item: ir.Item, scope: Scope, specification: Specification, declare: Declare): void {
  switch (item.kind) {
    case 'use':
      return void specification.uses.push(item);
    case 'import':
      return void specification.imports.push(item);
    case 'implicit':
    case 'implicit-none':
      return void specification.implicits.push(item);
    case 'procedure-heading':
    case 'entry':
      return gatherSignature(item, scope, specification, declare);
    case 'attribute-statement':
      if (item.items.length === 0) specification.defaults.add(item.attribute.name);
      for (const entity of item.items) {
        if (entity.kind === 'entity') declare('attribute', entity.name, { entity });
        else if (entity.kind === 'generic-spec') declare('attribute', entity);
      }
      return;
    case 'interface':
      declare('generic', item.head.generic);
      return forEachExpanded(scope.analysis, item.body, (body) => {
        if (body.kind === 'unit') declare('interface-body', body.head?.name, {}, body);
      });
    case 'unit':
      if (item.head?.kind !== 'procedure-heading') return;
      declare('procedure', item.head.name);
      for (const entry of entriesOf(item)) declare('procedure', entry.name, { group: entry });
      return;
    case 'unparsed': {
      const name = readUnreadFunction(item)?.name;
      if (name && specification.declarers.get(keyOf(name))?.every(isPlainScalar)) declare('statement-function', name);
      return;
    }
    case 'enum':
      declare('type', item.head.name);
      for (const line of flattenConditionals(item.body)) {
        if (line.kind !== 'declaration') continue;
        for (const entity of line.entities) declare('declaration', entity.name, { entity, group: item }, line);
      }
      return;
    default:
      return declareNames(item, declare);
  }
}

const isPlainScalar = ({ statement, entity }: Declarer): boolean =>
  statement.kind === 'declaration' &&
  statement.type.base !== 'macro' &&
  statement.attributes.length === 0 &&
  !entity?.shape;

export const entriesOf = memoise((unit: ir.Unit): readonly ir.Entry[] =>
  flattenConditionals([...unit.specification, ...unit.body]).filter((item) => item.kind === 'entry'),
);

function gatherSignature(
  item: ir.ProcedureHeading | ir.Entry,
  { node }: Scope,
  specification: Specification,
  declare: Declare,
): void {
  for (const dummy of item.dummies) if (dummy.kind === 'name') declare('dummy', dummy);
  const isFunction = node.kind === 'unit' && node.head?.opens === 'function';
  if (isFunction) declare('result', item.result ?? item.name);
  if (!isFunction || item.result) specification.ownNames.add(keyOf(item.name));
}

function declareNames(item: ir.Item, declare: Declare): void {
  switch (item.kind) {
    case 'declaration':
    case 'parameter':
      return item.entities.forEach((entity) => declare(item.kind, entity.name, { entity }));
    case 'common':
      for (const group of item.blocks) {
        for (const entity of group.entities) declare('common', entity.name, { entity, group });
      }
      return;
    case 'namelist':
      for (const group of item.groups) {
        declare('namelist', group.name, { group });
        for (const member of group.members) declare('namelist-member', member, { group });
      }
      return;
    case 'equivalence':
    case 'cray-pointer':
      for (const group of item.sets) {
        group.objects.forEach((object, index) => {
          const role = item.kind === 'cray-pointer' && index > 0 ? 'cray-pointee' : item.kind;
          declare(role, baseNameOf(object), { group });
        });
      }
      return;
    case 'statement-function':
      return declare('statement-function', item.name);
    case 'generic':
      return declare('generic', item.spec);
    case 'type-definition':
    case 'structure':
      return declare('type', item.head.name);
    default:
      if (item.kind === 'data' || isConstruct(item)) declareData(item, declare);
  }
}

/** DATA may stand among the executable statements, at any depth. */
function declareData(root: ir.Item, declare: Declare): void {
  walk(root, (node) => {
    if (node.kind !== 'data') return !isLine(node) && node.kind !== 'block';
    const declareObject = (object: ir.Expression): void => {
      if (object.kind === 'implied-do') object.items.forEach(declareObject);
      else declare('data', baseNameOf(object), {}, node);
    };
    for (const set of node.sets) set.objects.forEach(declareObject);
    return false;
  });
}

/** The scope of the procedure or interface body that a declarer stands for. */
export function scopeOfBody({ statement, scope }: Declarer): Scope | undefined {
  return statement.kind === 'unit' ? scopeInside(statement, scope) : undefined;
}

/** What may declare a name in this scope without our seeing it. */
export function findGap(key: string, scope: Scope): Cause | undefined {
  return specificationOf(scope).gaps.find(({ names }) => !names || names.has(key))?.cause;
}
