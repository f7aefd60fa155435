import { memo, type ReactElement, type ReactNode } from 'react';
import ReactMarkdown, { type Components } from 'react-markdown';
import remarkGfm from 'remark-gfm';
import { InlineCode } from '../controls/InlineCode.tsx';
import { findPassedLimit } from './markdown-limits.ts';
import './markdown.css';

const leadsOutside = (address: string): boolean => /^(https?:\/\/|mailto:)/i.test(address);
const opensWorkspace = (address: string): boolean => /^#(v\d+\.|lesson=)/.test(address);

function Link({ href = '', children }: { href?: string; children?: ReactNode }): ReactNode {
  if (opensWorkspace(href)) return <a href={href}>{children}</a>;
  if (!leadsOutside(href)) return children;
  return (
    <a href={href} title={href} target="_blank" rel="noopener noreferrer">
      {children}
    </a>
  );
}

const COMPONENTS: Components = {
  a: Link,
  code: ({ children }) => <InlineCode>{children}</InlineCode>,
  // Fetching an image would tell its host who reads the note.
  img: ({ alt }) => <span className="muted">[image{alt && `: ${alt}`}]</span>,
  // The page and the pane have the first two levels.
  h1: ({ children }) => <h3 className="title">{children}</h3>,
  h2: ({ children }) => <h3>{children}</h3>,
  h3: ({ children }) => <h4>{children}</h4>,
  pre: ({ children }) => <pre tabIndex={0}>{children}</pre>,
  input: ({ checked }) => (checked ? '☑' : '☐'),
};

/** A note may come from a stranger's link. HTML in it shows as text, and nothing in it is fetched or run. */
export const Markdown = memo(function Markdown({ text }: { text: string }): ReactElement {
  const limit = findPassedLimit(text);
  if (limit !== undefined) {
    return (
      <div className="markdown">
        <p className="muted">This note is shown as plain text, since it has {limit}.</p>
        <p className="plain">{text}</p>
      </div>
    );
  }
  return (
    <div className="markdown">
      <ReactMarkdown remarkPlugins={[remarkGfm]} components={COMPONENTS}>
        {text}
      </ReactMarkdown>
    </div>
  );
});
