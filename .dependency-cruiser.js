/** Each folder of src/ imports only from itself and from those before it. */
const PORTABLE_LAYERS = ['source', 'ir', 'syntax', 'analysis', 'print', 'steps', 'graph', 'lint', 'plugins', 'engine'];
const LAYERS = [...PORTABLE_LAYERS, 'worker', 'app', 'cli'];

const TESTS = '\\.test\\.tsx?$|^src/testing/';
const inAnyOf = (layers) => `^src/(${layers.join('|')})/`;

export default {
  forbidden: [
    ...LAYERS.map((layer, index) => ({
      name: `${layer}-imports-only-earlier-layers`,
      severity: 'error',
      from: { path: inAnyOf([layer]), pathNot: TESTS },
      to: { path: '^src/[^/]+/', pathNot: inAnyOf(LAYERS.slice(0, index + 1)) },
    })),
    {
      name: 'library-ends-at-the-engine',
      severity: 'error',
      from: { path: '^src/index\\.ts$' },
      to: { path: '^src/[^/]+/', pathNot: inAnyOf(PORTABLE_LAYERS) },
    },
    {
      name: 'node-only-in-the-command',
      severity: 'error',
      from: { path: '^src/[^/]+/', pathNot: `^src/cli/|${TESTS}` },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'node-entry-only-in-the-command',
      severity: 'error',
      from: { path: '^src/[^/]+/', pathNot: `^src/cli/|${TESTS}` },
      to: { path: '^src/index\\.ts$' },
    },
    {
      name: 'package-needs-no-development-dependency',
      severity: 'error',
      from: { path: `${inAnyOf([...PORTABLE_LAYERS, 'cli'])}|^src/index\\.ts$`, pathNot: TESTS },
      to: { dependencyTypes: ['npm-dev', 'npm-no-pkg'], dependencyTypesNot: ['type-only'] },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
