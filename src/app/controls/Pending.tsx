import { CircleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { EmptyState } from './EmptyState.tsx';

/** Stands in for an answer of the engine: says what is under way, or why that failed. */
export function Pending({ error, children }: { error: string | undefined; children: string }): ReactElement {
  if (error === undefined) return <EmptyState>{children}</EmptyState>;
  return (
    <EmptyState icon={CircleAlert}>
      <p role="alert">{error}</p>
    </EmptyState>
  );
}
