import { useMemo, useState, type ReactElement } from 'react';
import { ComboBox, Header, Input, ListBox, ListBoxItem, ListBoxSection, Popover } from 'react-aria-components';
import type { Graph, GraphNode } from '../../graph/graph.ts';
import { rankEntryPoints } from '../../graph/picture.ts';
import { NodeName } from './NodeName.tsx';

const MOST_RESULTS = 40;

/** A whole name first, then the start of one, then any part of an id. */
function searchNodes({ nodes }: Graph, query: string): GraphNode[] {
  const rank = ({ name }: GraphNode): number =>
    name.toLowerCase() === query ? 0 : name.toLowerCase().startsWith(query) ? 1 : 2;
  const isSecondary = ({ kind }: GraphNode): number => Number(kind === 'interface' || kind === 'external');
  return nodes
    .filter(({ id }) => id.toLowerCase().includes(query))
    .sort((a, b) => rank(a) - rank(b) || a.name.length - b.name.length || isSecondary(a) - isSecondary(b));
}

export function NodeSearch({ graph, onFind }: { graph?: Graph; onFind?: (node: GraphNode) => void }): ReactElement {
  const [text, setText] = useState('');
  const [isOpen, setOpen] = useState(false);
  const query = text.trim().toLowerCase();
  const found = useMemo(() => {
    if (!graph || (query === '' && !isOpen)) return [];
    return query === '' ? rankEntryPoints(graph) : searchNodes(graph, query);
  }, [graph, query, isOpen]);
  const shown = found.slice(0, MOST_RESULTS);
  const count = found.length > shown.length ? `${shown.length} of ${found.length.toLocaleString('en')}` : found.length;

  function take(node: GraphNode | undefined): void {
    if (!node) return;
    setText('');
    onFind?.(node);
    // The list would open again over the node that was found.
    document.querySelector<HTMLElement>('.graph-pane .drawing-frame')?.focus();
  }

  return (
    <ComboBox
      className="view-search"
      aria-label="Find a node"
      isDisabled={!graph}
      items={shown}
      inputValue={text}
      onInputChange={setText}
      value={null}
      onChange={(id) => take(shown.find((node) => node.id === id))}
      onOpenChange={setOpen}
      menuTrigger="focus"
      allowsEmptyCollection
      allowsCustomValue
    >
      <Input
        className="input"
        placeholder="Find"
        spellCheck={false}
        onKeyDown={({ key, currentTarget }) => {
          if (key === 'Enter' && query !== '' && !currentTarget.getAttribute('aria-activedescendant')) take(shown[0]);
        }}
      />
      <Popover className="popover search-results" placement="bottom start" offset={4} maxHeight={320}>
        <ListBox className="menu" renderEmptyState={() => <p className="menu-item muted">Nothing has that name.</p>}>
          {shown.length > 0 && (
            <ListBoxSection>
              <Header className="menu-heading">{`${query === '' ? 'Entry points' : 'Matches'} (${count})`}</Header>
              {shown.map((node) => (
                <ListBoxItem key={node.id} id={node.id} className="menu-item" textValue={node.id}>
                  <NodeName node={node} />
                </ListBoxItem>
              ))}
            </ListBoxSection>
          )}
        </ListBox>
      </Popover>
    </ComboBox>
  );
}
