import { defineRule } from '../../rule.ts';

export const moduleNaming = defineRule({
  id: 'ModuleNamingRule',
  presets: ['ifs'],
  code: '1.5',
  summary: "A module's name ends in `_mod`, and its file has the same name.",
  why: 'A USE statement then tells a reader, and a build script, which file to open. Letter case does not count.',
  options: {},
  example: {
    name: 'constants.F90',
    text: `module physics
  implicit none
  real, parameter :: gravity = 9.81
end module physics
`,
  },
  check(unit, _options, { file, report }) {
    const name = unit.head?.opens === 'module' ? unit.head.name?.name : undefined;
    if (name === undefined) return;
    if (!/_mod$/i.test(name)) report(unit, `The name of the module \`${name}\` does not end in \`_mod\`.`);
    const fileName = file.name.slice(file.name.lastIndexOf('/') + 1);
    if (fileName.replace(/\.[^.]*$/, '').toLowerCase() !== name.toLowerCase()) {
      report(unit, `The file \`${fileName}\` is not named after its module \`${name}\`.`);
    }
  },
});
