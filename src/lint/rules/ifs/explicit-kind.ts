import { z } from 'zod';
import { formOfApply } from '../../../analysis/designators.ts';
import { findTypeParameter } from '../../../analysis/types.ts';
import type { Declaration, Expression, Literal, Node } from '../../../ir/nodes.ts';
import { printNode, quote } from '../../../print/print-node.ts';
import { defineRule, type RuleContext } from '../../rule.ts';
import { hasBody, walkOwn } from './units.ts';

const typeName = z.string().regex(/^(integer|real|complex|logical|character)$/i, 'expected a type, such as REAL');

export const explicitKind = defineRule({
  id: 'ExplicitKindRule',
  presets: ['ifs'],
  code: '4.7',
  severity: 'error',
  summary: 'The variables and constants of a routine have one of the named kinds.',
  why:
    'One module can then set the precision of the whole model, and a bare `0.1` does not bring single precision into ' +
    'it. Constants in subscripts and in the bounds of arrays and loops need no kind. There is no fix, since a kind ' +
    'changes the value.',
  options: {
    declaration_types: z
      .array(typeName)
      .default(['INTEGER', 'REAL'])
      .describe('The types whose declarations need a kind.'),
    constant_types: z.array(typeName).default(['REAL']).describe('The types whose literal constants need a kind.'),
    allowed_type_kinds: z
      .record(typeName, z.array(z.string()))
      .default({
        INTEGER: ['JPIM', 'JPIT', 'JPIB', 'JPIA', 'JPIS', 'JPIH'],
        REAL: ['JPRB', 'JPRM', 'JPRS', 'JPRT', 'JPRH', 'JPRD', 'JPHOOK'],
      })
      .describe('The kinds that each type may have. A type that is not listed may have any.'),
  },
  example: {
    text: `subroutine damp(px)
  use parkind1, only: jprb
  real(kind=jprb) :: px
  real :: zrate
  zrate = 0.9
  px = px * zrate
end subroutine damp
`,
  },
  check(unit, options, context) {
    if (!hasBody(unit)) return;
    const declared = toKeys(options.declaration_types);
    const constant = toKeys(options.constant_types);
    const allowed = new Map(
      Object.entries(options.allowed_type_kinds).map(([type, kinds]) => [type.toLowerCase(), kinds]),
    );
    walkOwn(unit, (node, parent) => {
      if (node.kind === 'declaration') {
        const type = node.type.base.replace('double precision', 'real').replace('double complex', 'complex');
        if (declared.has(type)) checkDeclaration(node, allowed.get(type) ?? [], context);
      }
      if (node.kind === 'literal' && constant.has(node.type) && !isBoundOf(node, parent)) {
        checkLiteral(node, allowed.get(node.type) ?? [], context);
      }
      return mayHoldConstants(node, context);
    });
  },
});

const toKeys = (names: readonly string[]): Set<string> => new Set(names.map((name) => name.toLowerCase()));

const isBoundOf = (literal: Literal, parent: Node | undefined): boolean =>
  parent?.kind === 'literal' || (parent?.kind === 'entity' && parent.initial !== literal);

function mayHoldConstants(node: Node, { analysis }: RuleContext): boolean {
  if (node.kind === 'apply') return !/^(subscripts|substring|part)$/.test(formOfApply(node, analysis.scopeOf(node)));
  return !/^(range|loop-control|type-spec|attribute|macro|stop|include)$/.test(node.kind);
}

function isAllowed(kind: Expression, allowed: readonly string[]): boolean {
  return allowed.length === 0 || toKeys(allowed).has(printNode(kind).toLowerCase());
}

function checkDeclaration({ type, entities }: Declaration, allowed: readonly string[], { report }: RuleContext): void {
  const isText = type.base === 'character';
  const kind = findTypeParameter(type, 'kind', isText ? 1 : 0) ?? (isText ? undefined : type.size);
  const names = entities.map(({ name }) => `\`${name.name}\``).join(', ');
  if (!kind) report(type, `The declaration of ${names} names no kind.`);
  else if (!isAllowed(kind, allowed)) report(type, describeWrongKind(kind, names, allowed));
}

function checkLiteral(literal: Literal, allowed: readonly string[], { report }: RuleContext): void {
  const kind = literal.kindParameter;
  if (!kind) report(literal, `The constant ${quote(literal)} names no kind.`);
  else if (!isAllowed(kind, allowed)) report(literal, describeWrongKind(kind, quote(literal), allowed));
}

const describeWrongKind = (kind: Expression, subject: string, allowed: readonly string[]): string =>
  `The kind ${quote(kind)} of ${subject} is none of ${allowed.join(', ')}.`;
