// What zod found wrong, in our words.
import { z } from 'zod';
import { suggest } from '../source/spelling.ts';

const MOST_FAULTS = 3;

/** "`factor`: expected number, but it is missing." */
export function describeIssue({ path, message }: z.core.$ZodIssue): string {
  const fault = message.replace(/^Invalid input: /, '').replace(/, received undefined$/, ', but it is missing');
  return `\`${z.core.toDotPath(path)}\`: ${fault}.`;
}

/** For a step or a lint rule. */
export function describeOptionFaults(
  { id, schema }: { readonly id: string; readonly schema: z.ZodObject },
  { issues }: z.ZodError,
): string {
  const faults = issues.slice(0, MOST_FAULTS).flatMap((issue) => {
    if (issue.code !== 'unrecognized_keys' || issue.path.length > 0) return describeIssue(issue);
    return issue.keys.map((key) => `It has no option \`${key}\`.${suggest(key, Object.keys(schema.shape))}`);
  });
  return `The options of \`${id}\` are wrong. ${faults.join(' ')}`;
}

/** For a workspace or a config: "output.width: Too small; files: …." */
export function describeFieldFaults({ issues }: z.ZodError): string {
  const faults = issues
    .slice(0, MOST_FAULTS)
    .map(({ path, message }) => (path.length > 0 ? `${z.core.toDotPath(path)}: ${message}` : message));
  return `${faults.join('; ')}.`;
}
