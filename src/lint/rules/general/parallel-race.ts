import { findRaces, type Race } from '../../../analysis/dependence/races.ts';
import { findInUnit } from '../../../ir/walk.ts';
import { describeDependence } from '../../../steps/loops/explain.ts';
import { defineRule } from '../../rule.ts';

export const parallelRace = defineRule({
  id: 'ParallelRaceRule',
  presets: ['general'],
  summary: 'The turns of a loop that is marked parallel do not depend on each other.',
  why:
    'OpenMP, OpenACC and DO CONCURRENT take the mark on trust, and the result then changes from run to run. Only ' +
    'proven dependences are reported: not those through an index array, a pointer or an unknown procedure, nor ' +
    'those under ATOMIC, CRITICAL, ORDERED or a lock. There is no fix, since a clause changes the results.',
  options: {},
  example: {
    text: `subroutine norm(values, n, total)
  implicit none
  integer, intent(in) :: n
  real, intent(in) :: values(n)
  real, intent(out) :: total
  integer :: i
  total = 0
  !$omp parallel do
  do i = 1, n
    total = total + values(i)**2
  end do
end subroutine norm
`,
  },
  check(unit, _, { analysis, report }) {
    for (const loop of findInUnit(unit, 'do')) {
      for (const race of findRaces(analysis, loop)) {
        const { source, sink } = race.dependence;
        const write = source.mode === 'write' ? source : sink;
        const related = [...new Set([write.node, source.node, sink.node])];
        report(loop.head, describeRace(race, loop.head.control?.kind === 'concurrent-control'), { related });
      }
    }
  },
});

function describeRace({ symbol, dependence, remedy, isPrivate }: Race, isConcurrent: boolean): string {
  const { name } = symbol;
  if (isPrivate)
    return `\`${name}\` is PRIVATE, but each turn of this parallel loop reads what the turn before left in it.`;
  if (!remedy) return `This loop is marked parallel, but ${describeDependence(dependence)}.`;
  if (remedy.kind === 'private') {
    return `The turns of this parallel loop share \`${name}\`, and each writes it. Make it ${isConcurrent ? 'LOCAL' : 'PRIVATE'}.`;
  }
  const clause = `${isConcurrent ? 'reduce' : 'reduction'}(${remedy.operator}:${name})`;
  return `The turns of this parallel loop all update \`${name}\`. Add \`${clause}\`.`;
}
