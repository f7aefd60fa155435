import { useMemo, useState, type HTMLAttributes, type ReactElement } from 'react';
import type { SymbolRow, SymbolTable } from '../../print/outline/symbols.ts';
import { EmptyState } from '../controls/EmptyState.tsx';
import { revealFrom } from './ir-state.ts';
import { markMatch } from './RowLabel.tsx';
import { RowList } from './RowList.tsx';

const COLUMNS = ['name', 'type', 'shape', 'attributes', 'origin'];

/** What has no type shows what it is instead. */
function listCells({ name, category, type, shape, attributes, origin }: SymbolRow): string[] {
  const isData = type !== '' && /^(variable|constant|component|associate|index)$/.test(category);
  return [name, isData ? type : `${type} ${category}`.trim(), shape, attributes, origin];
}

interface TablesProps {
  readonly file: string;
  readonly tables: readonly SymbolTable[];
  readonly filter: string;
}

export function SymbolTables({ file, tables, filter }: TablesProps): ReactElement {
  const [chosen, setChosen] = useState({ filter, index: -1 });
  const rows = useMemo(() => {
    const holds = (text: string): boolean => text.toLowerCase().includes(filter.trim().toLowerCase());
    return tables.flatMap((table) => {
      const symbols = holds(table.scope)
        ? table.symbols
        : table.symbols.filter((symbol) => listCells(symbol).some(holds));
      return symbols.length > 0 ? [table, ...symbols] : [];
    });
  }, [tables, filter]);

  function choose(row: SymbolTable | SymbolRow, isOpened: boolean): void {
    setChosen({ filter, index: rows.indexOf(row) });
    if (row.position) revealFrom(file, row.position, isOpened);
  }

  function describeRow(row: SymbolTable | SymbolRow): HTMLAttributes<HTMLDivElement> {
    const isScope = 'scope' in row;
    const cells = (isScope ? [row.scope] : listCells(row)).map((text, column) => (
      <span key={column} role={column === 0 ? 'rowheader' : 'gridcell'} className="truncated" title={text}>
        {markMatch(text, filter)}
      </span>
    ));
    return { className: isScope ? 'ir-scope' : undefined, children: cells };
  }

  if (rows.length === 0)
    return <EmptyState>{filter ? 'No symbol holds that text.' : 'This file has no names.'}</EmptyState>;
  return (
    <RowList
      role="grid"
      label="Symbols"
      className="ir-symbols"
      columns={COLUMNS}
      rows={rows}
      chosen={chosen.filter === filter && chosen.index < rows.length ? chosen.index : -1}
      onChoose={choose}
      describeRow={describeRow}
    />
  );
}
