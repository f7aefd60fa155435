import type { ReactElement } from 'react';
import { InlineCode } from './InlineCode.tsx';

/** Shows the `quoted` parts of a message as code. All of it stays plain text. */
export function QuotedText({ text }: { text: string }): ReactElement {
  const parts = text.split(/`([^`]+)`/);
  return (
    <>
      {parts.map((part, index) =>
        index % 2 === 1 ? (
          <InlineCode key={index} className="quoted">
            {part}
          </InlineCode>
        ) : (
          part
        ),
      )}
    </>
  );
}
