// A node's path, such as `/Subroutine s/Section body/Loop[2]`, outlasts edits that change every id after them.
import { familyOf, splitLabel, type Outline } from './outline.ts';

function listChildren({ ends }: Outline, id: number): number[] {
  const children: number[] = [];
  for (let child = id + 1; child < (ends[id] ?? 0); child = ends[child] ?? Infinity) children.push(child);
  return children;
}

/** From the root down to the node itself. */
export function listAncestry({ parents }: Outline, id: number): number[] {
  const ancestry: number[] = [];
  for (let at = id; at >= 0; at = parents[at] ?? -1) ancestry.unshift(at);
  return ancestry;
}

function nameStep({ labels }: Outline, id: number): string {
  const { kind, text } = splitLabel(labels[id] ?? '');
  return /^(unit|section)$/.test(familyOf(kind)) && text !== '' ? `${kind} ${text.replace(/\s/g, '')}` : kind;
}

/** From the node's file on. */
export function pathOf(outline: Outline, id: number): string {
  const steps = listAncestry(outline, id)
    .slice(1)
    .map((at) => {
      const name = nameStep(outline, at);
      const namesakes = listChildren(outline, outline.parents[at] ?? 0).filter(
        (sibling) => sibling <= at && nameStep(outline, sibling) === name,
      );
      return namesakes.length > 1 ? `${name}[${namesakes.length}]` : name;
    });
  return `/${steps.join('/')}`;
}

/** In the outline's first file. */
export function followPath(outline: Outline, path: string): number | undefined {
  let at = outline.labels.length > 0 ? 0 : undefined;
  for (const step of path.split('/').filter(Boolean)) {
    if (at === undefined) break;
    const [, name = step, ordinal = 1] = /^(.*)\[(\d+)\]$/.exec(step) ?? [];
    let remaining = Number(ordinal);
    at = listChildren(outline, at).find((child) => nameStep(outline, child) === name && --remaining === 0);
  }
  return at;
}

/** The nodes that `ir.root` means: one by its id or path, or the outermost units and types of a name. */
export function findRoots(outline: Outline, root: number | string): number[] {
  const { labels, ends } = outline;
  if (typeof root === 'number') return root < labels.length ? [root] : [];
  if (root.startsWith('/')) return [followPath(outline, root)].filter((id) => id !== undefined);
  const roots: number[] = [];
  for (let id = 0; id < labels.length; id++) {
    const { kind, text } = splitLabel(labels[id] ?? '');
    if (text.trim().toLowerCase() !== root.toLowerCase() || (kind !== 'TypeDef' && familyOf(kind) !== 'unit')) continue;
    roots.push(id);
    id = (ends[id] ?? Infinity) - 1;
  }
  return roots;
}
