// Gives the reals of one kind another: in declarations, in literals and in conversions.

/** Intrinsics that take or give one kind only. */
const SPECIFIC =
  /^(alog|alog10|amax[01]|amin[01]|amod|float|sngl|ifix|c(abs|cos|exp|log|sin|sqrt)|d[a-z]+[12]?|idn?int)$/;
const GENERIC = /^(dim|digits|dble|dot_product|dshift[lr]|date_and_time)$/;
/** Where REAL and CMPLX take their kind. */
const KIND_POSITIONS = { real: 1, cmplx: 2 };

const isIntrinsic = (node) => node.symbol?.kind === 'intrinsic';

/** The places in a unit that make a real of the old kind, each with the edit that it needs. */
function planEdits(unit, from, to) {
  const hasOldKind = ({ type }) => (type?.base === 'real' || type?.base === 'complex') && type.kind === from;
  const edits = [];
  for (const node of unit.find(['type-spec', 'literal', 'apply']).filter(hasOldKind)) {
    const position = node.kind === 'apply' && isIntrinsic(node) ? KIND_POSITIONS[node.name.toLowerCase()] : undefined;
    if (node.kind === 'type-spec') {
      const base = /^[A-Z]/.test(node.text) ? node.type.base.toUpperCase() : node.type.base;
      edits.push(() => node.replace(`${base}(${to})`));
    } else if (node.kind === 'literal') {
      edits.push(() => node.replace(`${node.text.replace(/_.*/, '').replace(/d/i, 'e')}_${to}`));
    } else if (position !== undefined) {
      const given = node.arguments.find((one, at) =>
        one.kind === 'keyword-argument' ? /^kind$/i.test(one.name) : at === position,
      );
      edits.push(() => (given ? given.replace(`kind=${to}`) : node.arguments.at(-1).insertAfter(`kind=${to}`)));
    }
  }
  // Inner nodes first, since an edit may take away what lies within its node.
  return edits.reverse();
}

/** What depends on the size of a real, and so needs a person's eye. */
function warnOfLimits(unit, context) {
  for (const node of unit.find('equivalence')) context.warn(node, 'EQUIVALENCE depends on the size of a real.');
  for (const node of unit.find('apply').filter(isIntrinsic)) {
    const name = node.name.toLowerCase();
    if (name === 'transfer') context.warn(node, 'TRANSFER depends on the size of a real.');
    else if (SPECIFIC.test(name) && !GENERIC.test(name))
      context.warn(node, `\`${node.name}\` is tied to one kind. Write its generic name.`);
  }
}

/** @type {import('refort').Plugin} */
export default {
  name: 'precision',
  version: '1.0.0',
  steps: [
    {
      id: 'change-precision',
      summary: 'Gives the reals and complex numbers of one kind another kind.',
      why: 'Run it on the whole program, since a caller and its callee must agree on the kind.',
      changesBehaviour: true,
      options: {
        from: { type: 'integer', default: 4, description: 'The kind to change, as gfortran numbers it.' },
        to: { default: 'real64', description: 'The new kind: a named constant, or a number.' },
        module: { default: 'iso_fortran_env', description: 'Where a named kind comes from.' },
      },
      runOnWorkspace(workspace, { from, to, module }, context) {
        // What is typed implicitly has no declaration to change.
        context.runStep('add-implicit-none');
        // All is decided before the first edit, since each one changes the types that the next would see.
        const plans = workspace.find('unit').map((unit) => ({ unit, edits: planEdits(unit, from, to) }));
        const changed = plans.filter(({ edits }) => edits.length > 0);
        for (const { unit } of changed) warnOfLimits(unit, context);
        const importers = changed.filter(({ unit }) => !/^\d/.test(to) && !unit.lookUp(to));
        for (const { edits } of changed) for (const edit of edits) edit();
        for (const { unit } of importers) unit.addImport(module, to);
      },
    },
  ],
};
