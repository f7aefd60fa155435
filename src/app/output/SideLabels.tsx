import type { ReactElement } from 'react';
import { formatCount } from '../../source/wording.ts';
import { countChanges, type LineDiff } from '../diff/line-diff.ts';
import './side-labels.css';

interface SideLabelsProps {
  readonly diff: LineDiff;
  readonly before: string;
  readonly after: string;
}

/** Names the two sides of the diff below it, and counts their lines. */
export function SideLabels({ diff, before, after }: SideLabelsProps): ReactElement {
  const { removed, added, shifted } = countChanges(diff);
  return (
    <div className="side-labels" role="group" aria-label="Sides of the diff">
      <p title={`${before}: ${formatCount(removed, 'line')} removed`}>
        <span className="badge danger">−{removed.toLocaleString('en')}</span>{' '}
        <span className="truncated">{before}</span>
      </p>
      <p title={`${after}: ${formatCount(added, 'line')} added`}>
        <span className="badge success">+{added.toLocaleString('en')}</span> <span className="truncated">{after}</span>
      </p>
      {shifted > 0 && <p className="shifted-count">↔ {shifted.toLocaleString('en')} re-indented</p>}
    </div>
  );
}
