import { engine } from './engine.ts';
import { toFiles, type Sources } from './parse.ts';

export const TIMERS = `export default {
  name: 'timers',
  version: '1.0.0',
  steps: [{
    id: 'time-calls',
    summary: 'Puts a timer around each call.',
    run(unit, options, context) { // once for each program unit and procedure
      for (const call of unit.find('call')) { // in the unit's own statements
        if (call.name.toLowerCase() === 'abort') context.skip(call, 'It never returns.');
        else call.replace(\`call tic()\\n\${call.text}\\ncall toc()\`);
      }
    },
  }],
};
`;

/** A plugin with the one step `mine`, whose code starts on line 2. */
export const pluginOf = (code: string) => ({
  name: 'mine.js',
  text: `export default { name: 'mine', steps: [{ id: 'mine', run(unit, options, context) {\n${code}\n} }] };`,
});

export function runPlugin(sources: Sources, code: string) {
  const result = engine.transform({ files: toFiles(sources), pipeline: [{ step: 'mine' }], plugins: [pluginOf(code)] });
  const errors = result.diagnostics.filter(({ severity }) => severity === 'error');
  return {
    ...result,
    text: result.files[0]?.text ?? '',
    errors: errors.map(({ file, line, message }) => `${file}:${line}: ${message}`),
    printed: result.logs?.map(({ text }) => text) ?? [],
  };
}
