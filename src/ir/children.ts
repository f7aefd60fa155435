import type { Kind, Node, NodeOf } from './nodes.ts';

type ChildKeys = { readonly [K in Kind]: readonly (keyof NodeOf<K>)[] };

const EXPRESSION_KEYS = {
  name: [],
  identifier: [],
  text: [],
  literal: ['kindParameter'],
  complex: ['real', 'imaginary'],
  operation: ['operands'],
  unary: ['operand'],
  parentheses: ['inner'],
  apply: ['target', 'args'],
  component: ['parent', 'member'],
  coindex: ['target', 'args'],
  'array-constructor': ['type', 'items'],
  'implied-do': ['items', 'type', 'control'],
  'loop-control': ['index', 'start', 'stop', 'step'],
  conditional: ['conditions', 'values'],
  range: ['lower', 'upper', 'stride'],
  star: [],
  'assumed-rank': [],
  'keyword-argument': ['keyword', 'value'],
  label: [],
  'alternate-return': ['target'],
  passing: ['value'],
  verbatim: ['parts'],
  'type-spec': ['of', 'args', 'size'],
  attribute: ['args'],
  entity: ['name', 'shape', 'coshape', 'length', 'initial', 'data'],
  'generic-spec': [],
  'use-item': ['local', 'remote'],
  'implicit-rule': ['type'],
  'common-name': ['name'],
  'common-block': ['name', 'entities'],
  'namelist-group': ['name', 'members'],
  'object-set': ['objects'],
  'data-set': ['objects', 'values'],
  'data-value': ['repeat', 'value'],
  association: ['name', 'coshape', 'selector'],
  'while-control': ['condition'],
  'concurrent-control': ['type', 'ranges', 'mask', 'localities'],
  clause: ['args'],
} as const;

const SPECIFICATION_KEYS = {
  use: ['module', 'items'],
  import: ['names'],
  implicit: ['rules'],
  'implicit-none': [],
  declaration: ['type', 'attributes', 'entities'],
  binding: ['type', 'attributes', 'entities'],
  'attribute-statement': ['attribute', 'items'],
  parameter: ['entities'],
  common: ['blocks'],
  namelist: ['groups'],
  equivalence: ['sets'],
  'cray-pointer': ['sets'],
  data: ['sets'],
  format: ['items'],
  include: ['path'],
  'statement-function': ['name', 'dummies', 'value'],
  'procedure-list': ['names'],
  generic: ['attributes', 'spec', 'procedures'],
  final: ['names'],
  instantiation: ['instances', 'items'],
  sequence: [],
} as const;

const ACTION_KEYS = {
  assignment: ['target', 'value'],
  'pointer-assignment': ['target', 'value'],
  call: ['callee', 'launch', 'args'],
  io: ['controls', 'operand', 'items'],
  allocation: ['type', 'args'],
  'image-control': ['args'],
  stop: ['code', 'quiet'],
  return: ['alternate'],
  continue: [],
  cycle: ['target'],
  exit: ['target'],
  goto: ['target'],
  'computed-goto': ['targets', 'selector'],
  'assigned-goto': ['variable', 'targets'],
  'assign-label': ['target', 'variable'],
  'arithmetic-if': ['value', 'targets'],
  'if-statement': ['condition', 'action'],
  'where-statement': ['mask', 'action'],
  'forall-statement': ['control', 'action'],
} as const;

const OTHER_STATEMENT_KEYS = {
  'unit-heading': ['ancestors', 'name'],
  'procedure-heading': ['prefixes', 'name', 'deferred', 'dummies', 'result', 'bind'],
  entry: ['name', 'dummies', 'result', 'bind'],
  contains: [],
  end: ['args', 'name'],
  'type-heading': ['attributes', 'name', 'parameters'],
  'interface-heading': ['generic'],
  'enum-heading': ['attributes', 'name'],
  'structure-heading': ['name', 'entities'],
  'template-heading': ['name', 'deferred'],
  'if-heading': ['constructName', 'condition'],
  else: ['condition', 'constructName'],
  'do-heading': ['constructName', 'terminal', 'control'],
  'select-heading': ['constructName', 'association'],
  case: ['values', 'type', 'constructName'],
  'where-heading': ['constructName', 'mask'],
  'else-where': ['mask', 'constructName'],
  'forall-heading': ['constructName', 'control'],
  'associate-heading': ['constructName', 'associations'],
  'block-heading': ['constructName'],
  'image-heading': ['constructName', 'args'],
  macro: ['name', 'args'],
  unparsed: ['content'],
} as const;

const TRIVIA_KEYS = { comment: [], blank: [], directive: ['clauses'], 'preprocessor-line': [] } as const;

const CONSTRUCT_KEYS = {
  do: ['head', 'body', 'end'],
  if: ['branches', 'end'],
  select: ['head', 'body', 'branches', 'end'],
  where: ['branches', 'end'],
  forall: ['head', 'body', 'end'],
  associate: ['head', 'body', 'end'],
  block: ['head', 'specification', 'body', 'end'],
  'image-construct': ['head', 'body', 'end'],
  'preprocessor-if': ['branches', 'end'],
  interface: ['head', 'body', 'end'],
  'type-definition': ['head', 'body', 'contains', 'members', 'end'],
  enum: ['head', 'body', 'end'],
  structure: ['head', 'body', 'end'],
  template: ['head', 'body', 'contains', 'members', 'end'],
  unit: ['head', 'specification', 'body', 'contains', 'members', 'end'],
} as const;

const STATEMENT_KEYS = { ...SPECIFICATION_KEYS, ...ACTION_KEYS, ...OTHER_STATEMENT_KEYS };

const OWN_KEYS: ChildKeys = {
  ...EXPRESSION_KEYS,
  ...STATEMENT_KEYS,
  ...TRIVIA_KEYS,
  ...CONSTRUCT_KEYS,
  branch: ['head', 'body'],
  file: ['body'],
  program: ['files'],
};

const kindsOf = (table: object): ReadonlySet<string> => new Set(Object.keys(table));

export const NODE_KINDS = kindsOf(OWN_KEYS);
export const SPECIFICATION_KINDS = kindsOf(SPECIFICATION_KEYS);
export const ACTION_KINDS = kindsOf(ACTION_KEYS);
export const STATEMENT_KINDS = kindsOf(STATEMENT_KEYS);
export const TRIVIA_KINDS = kindsOf(TRIVIA_KEYS);
export const LINE_KINDS = kindsOf({ ...STATEMENT_KEYS, ...TRIVIA_KEYS });
export const CONSTRUCT_KINDS = kindsOf(CONSTRUCT_KEYS);

const CHILD_KEYS = new Map<string, readonly string[]>(
  Object.entries(OWN_KEYS).map(([kind, keys]) => [kind, STATEMENT_KINDS.has(kind) ? [...keys, 'variants'] : keys]),
);

/** The fields of a node that hold nodes, in source order. */
export const childKeys = (node: Node): readonly string[] => CHILD_KEYS.get(node.kind) ?? [];

export type Child = Node | readonly Node[] | undefined;

export const childAt = (node: Node, key: string): Child => (node as unknown as Record<string, Child>)[key];

export const isList = (child: Child): child is readonly Node[] => Array.isArray(child);

export function forEachChild(node: Node, visit: (child: Node, key: string) => void): void {
  // Most nodes are of these few kinds, and a field is read far quicker by its name than by a key.
  switch (node.kind) {
    case 'name':
    case 'identifier':
    case 'comment':
    case 'blank':
      return;
    case 'apply':
      visit(node.target, 'target');
      for (const argument of node.args) visit(argument, 'args');
      return;
    case 'operation':
      for (const operand of node.operands) visit(operand, 'operands');
      return;
    case 'literal':
      if (node.kindParameter) visit(node.kindParameter, 'kindParameter');
      return;
    case 'range':
      if (node.lower) visit(node.lower, 'lower');
      if (node.upper) visit(node.upper, 'upper');
      if (node.stride) visit(node.stride, 'stride');
      return;
    case 'component':
      visit(node.parent, 'parent');
      visit(node.member, 'member');
      return;
    case 'parentheses':
      visit(node.inner, 'inner');
      return;
    case 'assignment':
      visit(node.target, 'target');
      visit(node.value, 'value');
      if (node.variants) for (const variant of node.variants) visit(variant, 'variants');
      return;
    case 'do':
      visit(node.head, 'head');
      for (const item of node.body) visit(item, 'body');
      if (node.end) visit(node.end, 'end');
      return;
    case 'if':
      for (const branch of node.branches) visit(branch, 'branches');
      if (node.end) visit(node.end, 'end');
      return;
    case 'branch':
      visit(node.head, 'head');
      for (const item of node.body) visit(item, 'body');
      return;
  }
  for (const key of childKeys(node)) {
    const child = childAt(node, key);
    if (!child) continue;
    if (isList(child)) for (const element of child) visit(element, key);
    else visit(child, key);
  }
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  forEachChild(node, (child) => children.push(child));
  return children;
}
