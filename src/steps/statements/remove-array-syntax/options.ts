import { z } from 'zod';

const names = z.array(z.string().regex(/^[a-z]\w{0,62}$/i, 'Expected a Fortran name')).default([]);

export const OPTIONS = {
  concurrent: z.boolean().default(false).describe('Writes DO CONCURRENT where the iterations are independent.'),
  useMnhExpand: z
    .boolean()
    .default(true)
    .describe(
      'Expands `!$mnh_expand_array` and `!$mnh_expand_where` blocks over the indices that they name. A statement ' +
        "keeps its own bounds where they can't be shown to match the directive's. Names that the workspace lacks " +
        'count there as scalars and elemental functions.',
    ),
  everywhere: z.boolean().default(true).describe('Also expands the statements outside such blocks.'),
  reuseLoop: z
    .boolean()
    .default(true)
    .describe('Lets adjacent statements with equal bounds share a loop, where dependences allow.'),
  loopVariables: names.describe('The index names to use, first dimension first. One that is in use is passed over.'),
  arrayFunctions: names.describe(
    'Functions that the workspace lacks and that return arrays. They are called once, ahead of the loop.',
  ),
  updateMemSet: z.boolean().default(true).describe('Expands fills with a constant, such as `a = 0`.'),
  updateCopy: z.boolean().default(true).describe('Expands plain copies, such as `a = b`.'),
  accCollapse: z
    .boolean()
    .default(false)
    .describe(
      'Puts `!$acc loop independent collapse(N)` before each independent nest, which is then no DO CONCURRENT. ' +
        'Outside a compute region the nest gets `!$acc kernels` too, or stays unmarked where the file manages ' +
        'device data itself.',
    ),
};

export type Options = z.output<z.ZodObject<typeof OPTIONS>>;
