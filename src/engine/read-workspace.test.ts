import { expect, test } from 'vitest';
import { grammarBytes } from '../testing/parse.ts';
import { loadEngine } from './engine.ts';

test('a file that a macro names is read only as part of the file that includes it', async () => {
  const engine = await loadEngine({ grammar: grammarBytes });
  const header = { name: 'a.h', text: '#ifndef INSIDE\n#error alone\n#endif\nend do\n' };
  const main = { name: 'a.F90', text: '#define INSIDE\ndo i = 1, 2\n#include HEADER\nend\n' };
  const result = engine.transform({ files: [header, main], preprocess: { defines: { HEADER: '"a.h"' } } });
  expect(result.diagnostics).toEqual([]);
  expect(result.files).toEqual([header, { name: 'a.F90', text: 'do i = 1, 2\nend do\nend\n' }]);
});
