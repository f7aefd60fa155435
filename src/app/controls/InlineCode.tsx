import type { ReactElement, ReactNode } from 'react';

/** This many characters fit in the narrowest pane. */
const LONGEST_UNBROKEN = 24;

/** Short code is kept on one line, where the browser would break it at any blank or hyphen. */
export function InlineCode({ className = '', children }: { className?: string; children?: ReactNode }): ReactElement {
  const isShort = typeof children === 'string' && children.length <= LONGEST_UNBROKEN;
  return <code className={isShort ? `${className} unbroken` : className}>{children}</code>;
}
