import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useId, useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import { formatCount } from '../../source/wording.ts';
import { Checkbox } from '../controls/Checkbox.tsx';
import { openFile, revealSource, useOpenFileName } from '../state/view.ts';
import { useChangedNames, useFileNames } from './file-names.ts';

const ROW_HEIGHT = matchMedia('(pointer: coarse)').matches ? 32 : 22;
const MOVES: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 7, PageUp: -7 };

/** The focus stays in the search field, whose arrow keys open one file after another. */
export default function FileList(): ReactElement {
  const names = useFileNames();
  const changed = useChangedNames();
  const openName = useOpenFileName();
  const [query, setQuery] = useState('');
  const [isChangedOnly, setChangedOnly] = useState(false);
  const scroller = useRef<HTMLDivElement>(null);
  const listId = useId();

  const words = query.toLowerCase().split(/\s+/);
  const shown = names.filter(
    (name) => (!isChangedOnly || changed.has(name)) && words.every((word) => name.toLowerCase().includes(word)),
  );
  const openIndex = shown.indexOf(openName ?? '');
  // eslint-disable-next-line react-hooks/incompatible-library -- It matters only to the React Compiler, which the build does not use.
  const virtualizer = useVirtualizer({
    count: shown.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });
  const rows = virtualizer.getVirtualItems();
  const activeId = rows.some(({ index }) => index === openIndex) ? `${listId}-${openIndex}` : undefined;

  useEffect(() => virtualizer.scrollToIndex(Math.max(openIndex, 0)), [openIndex, query, virtualizer]);

  function handleKey(event: KeyboardEvent): void {
    const move = event.key === 'Enter' ? 0 : MOVES[event.key];
    if (move === undefined) return;
    event.preventDefault();
    const name = shown[openIndex < 0 ? 0 : Math.max(0, Math.min(openIndex + move, shown.length - 1))];
    if (name === undefined) return;
    if (move === 0) revealSource({ file: name, line: 1 });
    else openFile(name);
  }

  return (
    <>
      <div className="file-search">
        <input
          className="input"
          type="search"
          aria-label="Search the files"
          aria-controls={listId}
          aria-activedescendant={activeId}
          placeholder={`Search ${formatCount(names.length, 'file')}`}
          spellCheck={false}
          value={query}
          onChange={(event) => setQuery(event.target.value)}
          onKeyDown={handleKey}
        />
        <Checkbox isChecked={isChangedOnly} onChange={setChangedOnly}>
          Only the {changed.size.toLocaleString('en')} changed
        </Checkbox>
      </div>
      {shown.length === 0 && (
        <p className="file-row muted" role="status">
          No file matches.
        </p>
      )}
      <div
        ref={scroller}
        id={listId}
        className="file-rows"
        role="listbox"
        aria-label="All files"
        aria-activedescendant={activeId}
        tabIndex={0}
        hidden={shown.length === 0}
        onKeyDown={handleKey}
      >
        <div style={{ height: virtualizer.getTotalSize() }}>
          {rows.map(({ index, start }) => {
            const name = shown[index] ?? '';
            return (
              <div
                key={name}
                id={`${listId}-${index}`}
                className="file-row"
                style={{ top: start, height: ROW_HEIGHT }}
                role="option"
                title={name}
                aria-selected={index === openIndex}
                aria-posinset={index + 1}
                aria-setsize={shown.length}
                onClick={() => openFile(name)}
              >
                <FileLabel name={name} isChanged={changed.has(name)} />
              </div>
            );
          })}
        </div>
      </div>
    </>
  );
}

/** Where room is short, the folder gives way. */
function FileLabel({ name, isChanged }: { name: string; isChanged: boolean }): ReactElement {
  const baseStart = name.lastIndexOf('/') + 1;
  return (
    <>
      <span className="truncated muted file-folder">{name.slice(0, baseStart)}</span>
      <span className="truncated">{name.slice(baseStart)}</span>
      {isChanged && <span className="badge success">changed</span>}
    </>
  );
}
