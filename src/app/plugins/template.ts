/** What "New plugin" starts from. The suffix keeps its names apart from those of other plugins. */
export const writeTemplate = (suffix: string): string => `// This runs as you type. Write \`unit.\` to see its members.
export default {
  name: 'my-plugin${suffix}',
  version: '0.1.0',
  steps: [
    {
      id: 'my-step${suffix}',
      summary: 'Says above each loop what it writes.',
      options: {
        label: { default: 'Writes', description: 'The first word.' },
      },
      // Called once for each program unit and procedure.
      run(unit, options, context) {
        const loops = unit.find('do');
        console.log(unit, 'loops:', loops.length);
        for (const loop of loops) {
          const names = loop.writes.map((one) => one.name);
          if (loop.unknowns.length > 0) {
            context.skip(loop, \`It may write more: \${loop.unknowns[0]}.\`);
          } else {
            loop.insertBefore(\`! \${options.label} \${names.join(', ')}\`);
          }
        }
      },
    },
  ],
};
`;
