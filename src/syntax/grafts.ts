// A few references, such as `x(x,x)` and `x%x`, make up most of all skeletons. Each is parsed once, and its tree is
// grafted wherever it stands, which leaves the grammar a third of the tokens.
import type { SyntaxNode } from './grammar.ts';
import { fleshOut, type Skeleton } from './skeleton.ts';

/** A skeleton with a name in the place of each reference. */
export interface Stock extends Skeleton {
  /** By their offsets in the whole skeleton, the references as statements for the grammar. */
  readonly scions: ReadonlyMap<number, string>;
}

const REFERENCE = /(?<![%\w])x(?:%x|\([x1%:,+\-* ]*\))+(?! *[(%\w])/g;
const EQUALS = / *=(?!=)/y;
const SCION_OPENING = '?(';

/** Undefined where there is no reference to cut. */
export function cutReferences(skeleton: string): Stock | undefined {
  // What looks like a reference in a declaration is an entity.
  if (skeleton.includes('::')) return undefined;
  // The `x(x)` of `call x(x)` is none either.
  const firstBracket = skeleton.startsWith('=') ? 0 : skeleton.indexOf('(');
  const scions = new Map<number, string>();
  const starts: number[] = [];
  const ends: number[] = [];
  let at = 0;
  const copyTo = (end: number): void => {
    for (; at < end; at++) {
      starts.push(at);
      ends.push(at + 1);
    }
  };
  const text = skeleton.replace(REFERENCE, (reference: string, start: number) => {
    EQUALS.lastIndex = start + reference.length;
    // A name may stand before `=` in a bracket too, but a reference only as an assignment's target.
    const isTarget = start === 1 && skeleton.startsWith('=');
    if (!isTarget && (start < firstBracket || EQUALS.test(skeleton))) return reference;
    copyTo(start);
    scions.set(start, `${SCION_OPENING}${reference})`);
    starts.push(start);
    ends.push((at = start + reference.length));
    return 'x';
  });
  copyTo(skeleton.length);
  return scions.size > 0 ? { text, starts, ends, scions } : undefined;
}

/** The whole skeleton's tree. Undefined where the grammar refused a part. */
export function graft(stock: Stock, treeOf: (text: string) => SyntaxNode | null | undefined): SyntaxNode | undefined {
  const tree = treeOf(stock.text);
  if (!tree || ![...stock.scions.values()].every(treeOf)) return undefined;
  const join = (node: SyntaxNode): SyntaxNode => {
    const { type, start, end, children } = node;
    if (children.length > 0) return { type, start, end, children: children.map(join) };
    const scion = type === 'name' ? stock.scions.get(start) : undefined;
    const reference = scion === undefined ? undefined : treeOf(scion)?.children[0];
    return reference ? shift(reference, start - SCION_OPENING.length) : node;
  };
  return join(fleshOut(tree, stock));
}

const shift = ({ type, start, end, children }: SyntaxNode, distance: number): SyntaxNode => ({
  type,
  start: start + distance,
  end: end + distance,
  children: children.length > 0 ? children.map((child) => shift(child, distance)) : children,
});
