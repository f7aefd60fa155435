import { expect, it } from 'vitest';
import { cutReferences, graft } from './grafts.ts';

it.each([
  ['=x(x,x) =x%x(:)*x(x(1))', '=x =x*x(x)'],
  ['call x(x(1),x=x%x)', 'call x(x,x=x)'],
  ['if (x(x)==1) then', 'if (x==1) then'],
])('cuts the references of %s', (skeleton, text) => {
  expect(cutReferences(skeleton).text).toBe(text);
});

it.each(['real ::x(x)', 'call x(x)', '?(x(1)=1)', '?(%x(x))', '?(x(1)1)'])('cuts nothing from %s', (skeleton) => {
  expect(cutReferences(skeleton)).toBeUndefined();
});

it('joins the trees of the parts, and gives none if one is refused', () => {
  const node = (type, start, end, ...children) => ({ type, start, end, children });
  const reference = (start) => node('designator', start, start + 3, node('name', start, start + 1));
  const trees = new Map([
    ['=x=x', node('assignment', 1, 4, node('name', 1, 2), node('name', 3, 4))],
    ['?(x%x)', node('brackets', 1, 6, reference(2))],
  ]);
  const treeOf = (text) => trees.get(text);
  expect(graft(cutReferences('=x=x%x'), treeOf)).toEqual(node('assignment', 1, 6, node('name', 1, 2), reference(3)));
  expect(graft(cutReferences('=x=x(,)'), treeOf)).toBeUndefined();
});
