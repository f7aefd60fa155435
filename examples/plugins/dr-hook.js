// Puts the calls of ECMWF's DR_HOOK profiler at each way into and out of a procedure.

/** Why a procedure can't have the calls, if there is a reason. */
function findObstacle(unit, module) {
  const isPure = (one) => one.prefix.some((word) => /^(pure|elemental|simple)$/.test(word));
  if (isPure(unit) && !unit.prefix.includes('impure')) return 'It is pure, and DR_HOOK is not.';
  if (unit.find('entry').length > 0) return 'It has an ENTRY, which would pass the first call by.';
  if (unit.find(['macro', 'unparsed']).length > 0) return 'A macro or an unreadable statement may hide a RETURN.';
  for (const name of ['lhook', 'dr_hook', 'jphook']) {
    const owner = unit.lookUp(name)?.declaration && unit.lookUp(name).unit;
    if (owner && owner.name.toLowerCase() !== module.toLowerCase()) return `\`${name}\` means something else here.`;
  }
}

/** `MODULE:ROUTINE%MEMBER`, as the IFS names them. */
function nameOf(unit) {
  const host = unit.closest('unit');
  if (!host?.name) return unit.name.toUpperCase();
  return `${nameOf(host)}${host.kind.endsWith('module') ? ':' : '%'}${unit.name.toUpperCase()}`;
}

/** @type {import('refort').Plugin} */
export default {
  name: 'dr-hook',
  version: '1.0.0',
  steps: [
    {
      id: 'add-dr-hook',
      summary: 'Calls DR_HOOK on entry to each procedure, and on each way out.',
      changesBehaviour: true,
      options: {
        module: { default: 'yomhook', description: 'The module that has LHOOK, DR_HOOK and JPHOOK.' },
      },
      run(unit, { module }, context) {
        if (!['subroutine', 'function', 'procedure'].includes(unit.kind)) return;
        if (unit.closest('module')?.name.toLowerCase() === module.toLowerCase()) return;
        if (unit.find('call').some((call) => call.name.toLowerCase() === 'dr_hook')) return;
        const obstacle = findObstacle(unit, module);
        if (obstacle) return context.skip(unit, obstacle);

        const [heading] = unit.children;
        const spell = (code) => (/SUBROUTINE|FUNCTION|PROCEDURE/.test(heading.text) ? code.toUpperCase() : code);
        const handle = unit.freshName('zhook_handle');
        const hook = (flag) => spell(`if (lhook) call dr_hook('${nameOf(unit)}', ${flag}, ${handle})`);
        const last = unit.body.findLast((item) => item.kind !== 'comment' && item.kind !== 'blank');
        const reachesEnd = last?.kind !== 'return' || unit.children.at(-1).label !== undefined;

        unit.addImport(spell(module), ['lhook', 'dr_hook', 'jphook'].map(spell));
        unit.declare(spell(`real(kind=jphook) :: ${handle}`));
        for (const exit of unit.find('return')) exit.insertBefore(hook(1));
        if (reachesEnd) unit.append(hook(1));
        unit.prepend(hook(0));
      },
    },
  ],
};
