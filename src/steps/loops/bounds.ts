// New expressions over the bounds of loops.
import { foldInteger } from '../../analysis/constants.ts';
import { isIntrinsicAvailable } from '../../analysis/fresh-names.ts';
import { differenceOf, tidyInteger } from '../../analysis/linear.ts';
import type { Scope } from '../../analysis/scope.ts';
import { tripCountOf } from '../../analysis/shapes.ts';
import { DEFAULT_KIND, isSameType, typeOf } from '../../analysis/types.ts';
import * as build from '../../ir/build.ts';
import type { Assignment, Expression, LoopControl, Name } from '../../ir/nodes.ts';
import type { StepContext } from '../step.ts';
import { spellIntrinsic } from '../support/declare.ts';
import type { Obstacle } from '../support/obstacles.ts';

export const stepOf = ({ step }: LoopControl, scope: Scope): number | undefined =>
  step ? foldInteger(step, scope) || undefined : 1;

/** Notes an intrinsic that it needed and that the user's names hide, which the step must then report. */
export class BoundWriter {
  obstacle: Obstacle | undefined;
  readonly scope: Scope;
  readonly #context: StepContext;

  constructor(context: StepContext, scope: Scope) {
    this.#context = context;
    this.scope = scope;
  }

  call(name: string, args: readonly Expression[]): Expression {
    if (!isIntrinsicAvailable(name, this.scope)) {
      this.obstacle = {
        reason: `The new code needs the intrinsic \`${name}\`, but that name means something else here. Rename it first.`,
      };
    }
    return build.apply(spellIntrinsic(this.#context, name, this.scope), args);
  }

  /** `base + count * step`, tidied. */
  advance(base: Expression, count: number, step: Expression = build.integer(1)): Expression {
    return tidyInteger(build.binary(base, '+', build.binary(build.integer(count), '*', step)), this.scope);
  }

  /** The least or greatest of some bounds of an index, without those that another is known to beat. */
  extreme(which: 'min' | 'max', candidates: readonly Expression[], index: Name): Expression {
    const beats = (one: Expression, other: Expression): boolean =>
      (which === 'max' ? 1 : -1) * (differenceOf(one, other, this.scope) ?? NaN) >= 0;
    let kept: Expression[] = [];
    for (const candidate of candidates) {
      if (!kept.some((one) => beats(one, candidate)))
        kept = [...kept.filter((one) => !beats(candidate, one)), candidate];
    }
    const [first = index, second] = kept;
    if (!second) return first;
    const agree = kept.every((one) => isSameType(typeOf(one, this.scope), typeOf(first, this.scope)) !== 'no');
    return this.call(which, agree ? kept : kept.map((one) => this.convert(one, index)));
  }

  /** The value in the kind of the index. */
  convert(value: Expression, index: Name): Expression {
    const [given, wanted] = [typeOf(value, this.scope), typeOf(index, this.scope)];
    if (!wanted || isSameType(given, wanted) === 'yes') return value;
    return this.call('int', wanted.kind === DEFAULT_KIND ? [value] : [value, this.call('kind', [index])]);
  }

  /** The condition for at least one turn. Undefined where there surely is one. */
  runs(control: LoopControl): Expression | undefined {
    if (tripCountOf(control, this.scope)) return undefined;
    const step = stepOf(control, this.scope);
    if (!step) return build.binary(this.#countTurns(control), '>', build.integer(0));
    return build.binary(control.stop, step > 0 ? '>=' : '<=', control.start);
  }

  /** The index in the last turn, given that there is one. */
  lastValue(control: LoopControl): Expression {
    const { start, stop, step } = control;
    if (!step || Math.abs(stepOf(control, this.scope) ?? 0) === 1) return stop;
    const turns = tripCountOf(control, this.scope);
    if (turns) return this.advance(start, turns - 1, step);
    const { sign, size, span } = this.#splitStep(control);
    return build.binary(start, sign, build.binary(build.binary(tidyInteger(span, this.scope), '/', size), '*', size));
  }

  /** Gives the index the value that the loop leaves in it. */
  finish(control: LoopControl): Assignment {
    const { index, start, stop, step = build.integer(1) } = control;
    const turns = tripCountOf(control, this.scope);
    if (turns !== undefined) return build.assignment(index, this.advance(start, turns, step));
    const stride = stepOf(control, this.scope);
    if (stride === 1 || stride === -1) {
      return build.assignment(
        index,
        this.extreme(stride > 0 ? 'max' : 'min', [start, this.advance(stop, stride)], index),
      );
    }
    const count = this.extreme('max', [build.integer(0), this.#countTurns(control)], index);
    const { sign, size } = this.#splitStep(control);
    return build.assignment(index, build.binary(start, sign, build.binary(size, '*', count)));
  }

  /** Not above zero for a loop without turns. */
  #countTurns(control: LoopControl): Expression {
    const { size, span } = this.#splitStep(control);
    return build.binary(tidyInteger(build.binary(span, '+', size), this.scope), '/', size);
  }

  /** A loop that counts down reads better with its signs turned around. */
  #splitStep(control: LoopControl): { sign: string; size: Expression; span: Expression } {
    const { start, stop, step = build.integer(1) } = control;
    if ((stepOf(control, this.scope) ?? 1) > 0) return { sign: '+', size: step, span: build.binary(stop, '-', start) };
    return { sign: '-', size: this.advance(build.integer(0), -1, step), span: build.binary(start, '-', stop) };
  }
}
