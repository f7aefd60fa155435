// A lint rule with a fix: `x**2.0` calls the general power function, and is not defined for a negative `x`.

/** @type {import('refort').Plugin} */
export default {
  name: 'whole-powers',
  version: '1.0.0',
  rules: [
    {
      id: 'real-exponent',
      summary: 'A power has a real exponent that is a whole number.',
      options: {
        largest: { type: 'integer', default: 16, description: 'Larger exponents are let be.' },
      },
      check(unit, { largest }, context) {
        for (const power of unit.find('operation')) {
          if (power.operators.join() !== '**') continue;
          const [base, exponent] = power.operands;
          const value = exponent.kind === 'literal' && exponent.type?.base === 'real' ? exponent.constant : undefined;
          if (!Number.isInteger(value) || value > largest) continue;
          // With an integer base, or a wider exponent, it is the exponent that gives the result its type.
          const keepsType = base.type?.base === 'real' && base.type.kind >= exponent.type.kind;
          const message = `The exponent of \`${power.text}\` is a whole number, but not an integer.`;
          context.report(exponent, message, { fix: keepsType ? String(value) : undefined });
        }
      },
    },
  ],
};
