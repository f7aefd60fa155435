import { useMemo, type ReactElement } from 'react';
import { unwrapLabel } from '../../print/outline/forms.ts';
import { EmptyState } from '../controls/EmptyState.tsx';
import { chooseRow } from './ir-state.ts';
import type { OutlineViewProps } from './IrTree.tsx';
import { RowLabel } from './RowLabel.tsx';
import { RowList } from './RowList.tsx';
import { matchRows, ROW_MATCH } from './visible-rows.ts';

const COLUMNS = ['id', 'parent', 'line', 'node'];

export function IrList({ outline, chosen, filter }: OutlineViewProps): ReactElement {
  const { labels, notes, parents, lines } = outline;
  const rows = useMemo(() => {
    const matches = matchRows(outline, filter);
    return [...outline.labels.keys()].filter((id) => !matches || matches[id] === ROW_MATCH.itself);
  }, [outline, filter]);
  if (rows.length === 0) return <EmptyState>No node holds that text.</EmptyState>;
  return (
    <RowList
      role="grid"
      label="IR list"
      className="ir-list"
      columns={COLUMNS}
      rows={rows}
      chosen={rows.indexOf(chosen ?? -1)}
      onChoose={(id, isOpened) => chooseRow(outline, id, isOpened)}
      describeRow={(id) => ({
        children: (
          <>
            <span role="gridcell">{id}</span>
            <span role="gridcell">{parents[id] === -1 ? '–' : parents[id]}</span>
            <span role="gridcell">{lines[id]}</span>
            <span role="gridcell">
              <RowLabel label={unwrapLabel(labels[id] ?? '')} note={notes[id]} filter={filter} />
            </span>
          </>
        ),
      })}
    />
  );
}
