import type { LucideIcon } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';

/** Fills a pane that has nothing to show, and says why. */
export function EmptyState({ icon: Icon, children }: { icon?: LucideIcon; children: ReactNode }): ReactElement {
  return (
    <div className="empty-state">
      {Icon && <Icon aria-hidden />}
      {children}
    </div>
  );
}
