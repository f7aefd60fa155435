import type { StepDescription } from '../../engine/results.ts';

interface StepGroup {
  readonly title: string;
  readonly steps: readonly StepDescription[];
}

const GROUP_TITLES: Record<StepDescription['group'], string> = {
  statements: 'Statements',
  names: 'Names and declarations',
  loops: 'Loops',
  layout: 'Layout',
  plugins: 'Plugins',
};

/** All steps by group; or, for a query, those that it names before those whose description holds its words. */
export function searchSteps(catalogue: readonly StepDescription[], query: string): StepGroup[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const holdsWords = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
  const groups =
    words.length === 0
      ? Object.entries(GROUP_TITLES).map(([name, title]) => ({
          title,
          steps: catalogue.filter(({ group }) => group === name),
        }))
      : [
          { title: 'By name', steps: catalogue.filter(({ id }) => holdsWords(id)) },
          {
            title: 'By description',
            steps: catalogue.filter(
              ({ id, group, summary, why }) => !holdsWords(id) && holdsWords(`${id} ${group} ${summary} ${why}`),
            ),
          },
        ];
  return groups.filter(({ steps }) => steps.length > 0);
}
