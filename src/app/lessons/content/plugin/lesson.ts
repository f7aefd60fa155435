import type { Lesson } from '../../lesson.ts';
import text from './lesson.md?raw';
import main from './main.f90?raw';
import powers from './powers.js.txt?raw';
import spheres from './spheres.f90?raw';

export const lesson: Lesson = {
  text,
  start: {
    files: [
      { name: 'spheres.f90', text: spheres },
      { name: 'main.f90', text: main },
    ],
    plugins: [{ name: 'powers.js', text: powers }],
    pipeline: [{ step: 'expand-powers' }],
  },
  solution: {
    edits: [
      [
        'if (n !== 2) continue;',
        `if (n !== 2 && n !== 3) continue;
        if (base.writes.length > 0) {
          context.skip(power, 'Its base has a side effect.');
          continue;
        }`,
      ],
      [
        'power.replace(`${base.text} * ${base.text}`);',
        "const factors = Array(n).fill(base.text);\n        power.replace(factors.join(' * '));",
      ],
    ],
  },
};
