import { TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';

const WARNING = 'Changes what the program does';

export function BehaviourMark(): ReactElement {
  return (
    <span className="behaviour-mark" role="img" aria-label={WARNING} title={WARNING}>
      <TriangleAlert aria-hidden />
    </span>
  );
}

export function BehaviourWarning(): ReactElement {
  return (
    <p className="behaviour-warning">
      <TriangleAlert aria-hidden /> {WARNING}, on purpose.
    </p>
  );
}
