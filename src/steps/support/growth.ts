// Steps that copy code ask here first, so that the refusal comes before the memory is spent.
import { isLine } from '../../ir/kinds.ts';
import type { Node, SourceFile } from '../../ir/nodes.ts';
import { walk } from '../../ir/walk.ts';
import { LIMITS } from '../../source/limits.ts';
import { formatMegabytes } from '../../source/wording.ts';
import { LimitError } from '../step.ts';

const LINE_MARGIN = 6;

/** About the number of characters that it is printed in. */
export function measure(nodes: Node | readonly Node[]): number {
  let size = 0;
  walk(nodes, (node) => {
    const text = node.kind === 'name' || node.kind === 'identifier' ? node.name : 'text' in node ? node.text : '';
    size += text.length + (isLine(node) ? LINE_MARGIN : 1);
  });
  return size;
}

/** Adds up what a step is about to put into each file. */
export class Growth {
  readonly #activity: string;
  readonly #sizes = new Map<SourceFile, number>();

  /** @param activity As it starts a sentence, such as "Inlining". */
  constructor(activity: string) {
    this.#activity = activity;
  }

  /** Throws a `LimitError` where the file would pass its limit. */
  add(file: SourceFile, size: number): void {
    const total = (this.#sizes.get(file) ?? measure(file)) + size;
    this.#sizes.set(file, total);
    if (total <= LIMITS.grownFileSize) return;

    throw new LimitError(
      `${this.#activity} would grow \`${file.name}\` past the limit of ${formatMegabytes(LIMITS.grownFileSize)}.`,
    );
  }
}
