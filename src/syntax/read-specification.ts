import type * as ir from '../ir/nodes.ts';
import type { SyntaxNode } from './grammar.ts';
import { onlyChild, readArgument, readExpression, readLiteral } from './read-expression.ts';
import {
  hasDoubleColon,
  readAttribute,
  readAttributes,
  readDataValues,
  readEntities,
  readEntity,
  readGenericIdentifier,
  readGenericName,
  readGenericSpec,
  readNames,
  readTypeSpec,
} from './read-parts.ts';
import { childOf, findChild, findChildren, ifPresent, type StatementReaders, type TreeReader } from './tree-reader.ts';

export const SPECIFICATION_READERS: StatementReaders = {
  use: readUse,
  import: (reader, node) => ({
    kind: 'import',
    mode: findChild(node, 'only')
      ? 'only'
      : ifPresent(findChild(node, 'import_mode'), (word) => reader.phrase(word, ['all', 'none'] as const)),
    doubleColon: hasDoubleColon(node),
    names: readNames(reader, node),
  }),
  implicit: (reader, node) => ({
    kind: 'implicit',
    rules: node.children.map((rule) => readImplicitRule(reader, rule)),
  }),
  implicit_none: (reader, node) => ({
    kind: 'implicit-none',
    specs: node.children[0]?.children.map((spec) => reader.phrase(spec, ['type', 'external'])),
  }),
  declaration: (reader, node) => ({
    kind: 'declaration',
    type: readTypeSpec(reader, childOf(node, 0)),
    attributes: readAttributes(reader, node, 1),
    doubleColon: hasDoubleColon(node),
    entities: readEntities(reader, node),
  }),
  attribute_statement: readAttributeStatement,
  parameter: (reader, node) => ({ kind: 'parameter', entities: readConstants(reader, node) }),
  common: (reader, node) => ({
    kind: 'common',
    blocks: splitAtNames(node).map(([name, entities]) => ({
      kind: 'common-block',
      name: ifPresent(name?.children[0], (word) => reader.identifier(word)),
      entities: entities.map((entity) => readEntity(reader, entity)),
    })),
  }),
  namelist: (reader, node) => ({
    kind: 'namelist',
    groups: splitAtNames(node).map(([name = node, members]) => ({
      kind: 'namelist-group',
      name: reader.name(onlyChild(reader, name)),
      members: members.map((member) => reader.name(member)),
    })),
  }),
  equivalence: (reader, node) => ({ kind: 'equivalence', sets: readObjectSets(reader, node) }),
  cray_pointer: (reader, node) => ({ kind: 'cray-pointer', sets: readObjectSets(reader, node) }),
  data: (reader, node) => ({
    kind: 'data',
    sets: node.children.map((set) => ({
      kind: 'data-set',
      objects: set.children.slice(0, -1).map((object) => readExpression(reader, object)),
      values: readDataValues(reader, childOf(set, -1)),
      origin: reader.origin(set),
    })),
  }),
  format: readFormat,
  include: (reader, node) => ({ kind: 'include', path: readLiteral(reader, childOf(node, 0)) }),
  generic: (reader, node) => {
    const [spec = node, ...procedures] = findChildren(node, 'name', 'generic_spec');
    return {
      kind: 'generic',
      attributes: readAttributes(reader, node),
      spec: readGenericName(reader, spec),
      procedures: procedures.map((procedure) => reader.name(procedure)),
    };
  },
  final: (reader, node) => ({ kind: 'final', doubleColon: hasDoubleColon(node), names: readNames(reader, node) }),
  instantiation: (reader, node) => ({
    kind: 'instantiation',
    verb: reader.phrase(childOf(node, 0), ['instantiate', 'require'] as const),
    doubleColon: hasDoubleColon(node),
    instances: findChildren(node, 'instance').map((instance) => ({
      kind: 'apply',
      target: reader.name(childOf(instance, 0)),
      args: instance.children.slice(1).map((arg) => readArgument(reader, arg)),
      origin: reader.origin(instance),
    })),
    ...readUseItems(reader, node),
  }),
  sequence: () => ({ kind: 'sequence' }),
  module_procedure: (reader, node) => ({
    kind: 'procedure-list',
    module: true,
    doubleColon: hasDoubleColon(node),
    names: readNames(reader, node),
  }),
};

function readUseItems(reader: TreeReader, node: SyntaxNode): Pick<ir.Use, 'only' | 'items'> {
  const only = findChild(node, 'only') !== undefined;
  const items = findChildren(node, 'use_item').map((item): ir.UseItem => {
    const remote = ifPresent(item.children[2], (name) => readGenericIdentifier(reader, name));
    if (!only && !remote) reader.fail(item, '`ONLY:` or a renaming with `=>`');
    return { kind: 'use-item', local: readGenericName(reader, childOf(item, 0)), remote, origin: reader.origin(item) };
  });
  return { only, items };
}

function readUse(reader: TreeReader, node: SyntaxNode): ir.Use {
  const nature = ifPresent(findChild(node, 'nature'), (word) =>
    reader.phrase(word, ['intrinsic', 'non_intrinsic'] as const),
  );
  const module = reader.identifier(findChild(node, 'name') ?? node);
  return { kind: 'use', nature, doubleColon: hasDoubleColon(node), module, ...readUseItems(reader, node) };
}

function readImplicitRule(reader: TreeReader, node: SyntaxNode): ir.ImplicitRule {
  const [type = node, separate] = node.children;
  const letters = separate ?? findChild(type, 'brackets') ?? reader.fail(node, 'a type and its letters in brackets');
  const bareType = separate ? type : { ...type, end: letters.start, children: type.children.slice(0, 1) };
  return {
    kind: 'implicit-rule',
    type: readTypeSpec(reader, bareType),
    letters: letters.children.map((range) => {
      const text = reader.word(range);
      return /^[a-z$](-[a-z$])?$/.test(text) ? text : reader.fail(range, 'a letter or a range of letters');
    }),
    origin: reader.origin(node),
  };
}

function readConstants(reader: TreeReader, node: SyntaxNode): ir.Entity[] {
  const unset = findChildren(node, 'entity').find((entity) => !findChild(entity, 'initializer'));
  return unset ? reader.fail(unset, 'a name, `=` and a value') : readEntities(reader, node);
}

function readAttributeStatement(reader: TreeReader, node: SyntaxNode): ir.Statement {
  const attribute = readAttribute(reader, childOf(node, 0));
  const items = findChildren(node, 'entity', 'generic_spec', 'common_name').map((item) => {
    if (item.type === 'entity') return readEntity(reader, item);
    if (item.type === 'generic_spec') return readGenericSpec(reader, item);
    return {
      kind: 'common-name',
      name: reader.identifier(onlyChild(reader, item)),
      origin: reader.origin(item),
    } as const;
  });
  if (items.length === 0 && !/^(save|public|private|automatic|static)$/.test(attribute.name)) {
    reader.fail(node, 'an attribute and the names that it applies to');
  }
  if (attribute.name === 'parameter') return { kind: 'parameter', entities: readConstants(reader, node), bare: true };
  return { kind: 'attribute-statement', attribute, doubleColon: hasDoubleColon(node), items };
}

/** The lists of COMMON and NAMELIST, each with the `/name/` before it. */
function splitAtNames(node: SyntaxNode): [SyntaxNode | undefined, SyntaxNode[]][] {
  const groups: [SyntaxNode | undefined, SyntaxNode[]][] = [];
  for (const child of node.children) {
    if (child.type === 'common_name') groups.push([child, []]);
    else if (groups.length === 0) groups.push([undefined, [child]]);
    else groups.at(-1)?.[1].push(child);
  }
  return groups;
}

const readObjectSets = (reader: TreeReader, node: SyntaxNode): ir.ObjectSet[] =>
  node.children.map((set) => ({
    kind: 'object-set',
    objects: set.children.map((object) => readExpression(reader, object)),
    origin: reader.origin(set),
  }));

const FORMAT_ITEM = /"[^"]*"|[(),/:]|[^"(),/: ]+(?: +[^"(),/: ]+)*/g;

function readFormat(reader: TreeReader, node: SyntaxNode): ir.Format {
  const open = node.start + reader.mask(node).indexOf('(');
  const items = [...reader.mask({ ...node, start: open }).matchAll(FORMAT_ITEM)].map((match): ir.Text => {
    const item = { ...node, start: open + match.index, end: open + match.index + match[0].length };
    const text = match[0].startsWith('"') ? reader.text(item) : reader.text(item).replace(/\s+/g, '');
    return { kind: 'text', text, origin: reader.origin(item) };
  });
  return { kind: 'format', items };
}
