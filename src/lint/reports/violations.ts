import { stringify } from 'yaml';
import { obtain } from '../../analysis/memo.ts';
import type { FileReport } from '../problem.ts';

/** Loki reads it with PyYAML, for which more plain words are numbers or truth values than in today's YAML. */
const AS_PYYAML_READS = { compat: 'yaml-1.1', indentSeq: false, lineWidth: 0 } as const;

/** Loki's violations file, which read back under `disable` is a baseline. */
export function writeViolations(files: readonly FileReport[], byFileHash: boolean): string {
  const blocks = files.flatMap(({ file, fileHash, problems }) => {
    const hashes = new Map<string, Set<string>>();
    for (const { rule, lineHash } of problems) if (lineHash) obtain(hashes, rule, () => new Set()).add(lineHash);
    if (hashes.size === 0) return [];
    const entry = byFileHash
      ? { filehash: fileHash, rules: [...hashes.keys()] }
      : { rules: [...hashes].map(([rule, lines]) => ({ [rule]: [...lines] })) };
    return stringify({ [file]: entry }, AS_PYYAML_READS);
  });
  return blocks.length > 0 ? blocks.join('\n') : '{}\n';
}
