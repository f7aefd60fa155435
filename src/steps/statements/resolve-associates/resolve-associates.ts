import { z } from 'zod';
import { describeCause, isTrustable } from '../../../analysis/answer.ts';
import { ancestorsOf } from '../../../analysis/context.ts';
import { findUnreadable, isBuiltWhenever } from '../../../analysis/guards.ts';
import { workspaceMacros } from '../../../analysis/macros.ts';
import { memoise } from '../../../analysis/memo.ts';
import type { Associate, Unit } from '../../../ir/nodes.ts';
import { findInUnit } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { defineStep, type StepContext } from '../../step.ts';
import { declines, type Obstacle } from '../../support/obstacles.ts';
import { makeRoom } from './make-room.ts';
import { planSite } from './plan.ts';
import { rewriteSite } from './rewrite-site.ts';
import { surveySite, type Site } from './uses.ts';

const EXAMPLE = `program warming
  implicit none
  type :: column
    real :: heat(0:3) = [280.0, 275.0, 268.0, 260.0]
    real :: rate = 0.5
  end type column
  type(column) :: air
  integer :: k
  associate (t => air%heat(1:3), step => 2 * air%rate)
    do k = 1, 3
      t(k) = t(k) + k * step
    end do
  end associate
  print *, air%heat
end program warming
`;

export const resolveAssociates = defineStep({
  id: 'resolve-associates',
  group: 'statements',
  summary: 'Replaces associate names by their selectors.',
  why:
    'Many tools and GPU compilers lose track of a variable that goes by a second name. A selector is evaluated once, ' +
    'on entry, so a value or subscript that the block changes is kept in a new variable. A name that cannot be ' +
    'replaced stays in the ASSOCIATE, and the others go. Where the type of `a` is in a missing module, the subscripts ' +
    'of a name for `a%b%c` are taken to belong to `c`, and a procedure that is not passed `a` to leave it in place.',
  options: {
    reindent: z
      .boolean()
      .default(false)
      .describe('Move the block out to the depth of the ASSOCIATE. Otherwise its lines keep their columns.'),
  },
  staysInFile: true,
  example: { text: EXAMPLE },
  runOnProgram({ reindent }, context) {
    // From the inside out, so that no inner name is left to hide a variable of an outer selector.
    const deepest = listConstructs(context).reduce((most, { depth }) => Math.max(most, depth), -1);
    for (let level = deepest; level >= 0; level--) {
      const surveyLevel = (): Site[] =>
        listConstructs(context).flatMap(({ construct, depth }) =>
          depth === level && canResolve(context, construct) ? surveySite(context.analysis, construct) : [],
        );
      const { analysis } = context;
      const sites = surveyLevel();
      for (const site of sites) makeRoom(context, site);
      context.commit();
      for (const site of context.analysis === analysis ? sites : surveyLevel()) resolveSite(context, site, reindent);
      context.commit();
    }
  },
});

const constructsIn = memoise((unit: Unit): Associate[] => findInUnit(unit, 'associate'));

function listConstructs({ units, analysis }: StepContext): { construct: Associate; depth: number }[] {
  return units.flatMap(constructsIn).map((construct) => ({
    construct,
    depth: ancestorsOf(analysis, construct).filter(({ kind }) => kind === 'associate').length,
  }));
}

const canResolve = (context: StepContext, construct: Associate): boolean =>
  !declines(context, construct, findBuildObstacle(context, construct) ?? findUnreadLine(context, construct));

function resolveSite(context: StepContext, site: Site, reindent: boolean): void {
  const plans = planSite(context, site);
  let staying = 0;
  for (const [alias, plan] of plans) {
    if (plan.action === 'keep' && declines(context, alias.association, plan.obstacle)) staying++;
  }
  if (staying > 0 && staying === plans.size) return;
  rewriteSite(context, site, plans, reindent);
  context.countApplied(1, site.construct);
}

function findBuildObstacle({ analysis }: StepContext, { head, end }: Associate): Obstacle | undefined {
  if (!end) return { reason: `${quote(head)} has no END ASSOCIATE.` };
  if (head.conditional)
    return { reason: `Only builds with OpenMP have ${quote(head)}, so its names differ between builds.` };
  if (!head.variants && isBuiltWhenever(analysis, head, end) && isBuiltWhenever(analysis, end, head)) return undefined;
  return { reason: `${quote(head)} differs between builds. Turn on preprocessing to choose one.` };
}

/** An unparsed statement shows its names, and a macro that the workspace defines shows its text. */
function findUnreadLine(context: StepContext, construct: Associate): Obstacle | undefined {
  const { analysis } = context;
  for (const cause of findUnreadable(analysis, construct.body)) {
    if (cause.kind === 'unreadable' || (cause.kind === 'macro' && workspaceMacros(analysis).has(cause.name))) continue;
    const why =
      cause.kind === 'macro'
        ? `the macro \`${cause.name}\` is not in the workspace (add its file)`
        : describeCause(cause);
    const doubt = `${quote(cause.node ?? construct)} may use the associate names: ${why}.`;
    const trustWouldHelp = cause.kind === 'macro' || isTrustable(cause);
    if (trustWouldHelp && context.assume(construct, `Trusted to be harmless, although ${doubt}`)) continue;
    return { reason: doubt, trustWouldHelp, related: cause.node && [cause.node] };
  }
  return undefined;
}
