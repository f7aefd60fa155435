import type { Construct, Item, Line } from './nodes.ts';

/** An opening or dividing line, and the items under it. */
export interface Section {
  readonly head?: Line;
  readonly items: readonly Item[];
}

/** A construct as it is printed: its sections in order, which its `end` follows. */
export function sectionsOf(construct: Construct): Section[] {
  switch (construct.kind) {
    case 'if':
    case 'where':
    case 'preprocessor-if':
      return construct.branches.map(({ head, body }) => ({ head, items: body }));
    case 'select':
      return [construct, ...construct.branches].map(({ head, body }) => ({ head, items: body }));
    case 'block':
      return [{ head: construct.head, items: [...construct.specification, ...construct.body] }];
    case 'unit':
    case 'template':
    case 'type-definition': {
      const { head, body, contains, members } = construct;
      const own = { head, items: construct.kind === 'unit' ? [...construct.specification, ...body] : body };
      return contains || members.length > 0 ? [own, { head: contains, items: members }] : [own];
    }
    default:
      return [{ head: construct.head, items: construct.body }];
  }
}
