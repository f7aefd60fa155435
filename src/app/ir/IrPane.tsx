import { ChevronsDownUp, ChevronsUpDown } from 'lucide-react';
import { lazy, Suspense, useDeferredValue, useEffect, useMemo, useState, type ReactElement } from 'react';
import type { FileView } from '../../engine/ir-result.ts';
import type { Workspace } from '../../engine/workspace.ts';
import type { IrOptions } from '../../print/outline/options.ts';
import type { Outline } from '../../print/outline/outline.ts';
import { findRoots, followPath } from '../../print/outline/paths.ts';
import { formatCount } from '../../source/wording.ts';
import { IconButton } from '../controls/Button.tsx';
import { EmptyState } from '../controls/EmptyState.tsx';
import { Pending } from '../controls/Pending.tsx';
import { NoResult } from '../output/NoResult.tsx';
import { useSettledRun } from '../state/settled-run.ts';
import { useEngineQuery } from '../state/use-engine-query.ts';
import { useOpenFileName, useView } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import { findChosenPath, UNFOLDED, updateFileState, updateIrOptions, useFileState, useIrOptions } from './ir-state.ts';
import './ir.css';
import { IrFooter, NodePath } from './IrFooter.tsx';
import { IrList } from './IrList.tsx';
import { IrToolbar } from './IrToolbar.tsx';
import { IrTree } from './IrTree.tsx';
import { SymbolTables } from './SymbolTables.tsx';
import { useLinkedRow } from './use-linked-row.ts';

const IrDiagram = lazy(() => import('./IrDiagram.tsx'));

export default function IrPane(): ReactElement {
  // The IR follows the main run, so that it never holds up the code and the diff.
  const workspace = useSettledRun((run) => run.finished?.workspace);
  const { format, root, ...options } = useIrOptions();
  const openFileName = useOpenFileName();
  const resultFileName = useView((view) => view.resultFileName);
  const file = options.file ?? resultFileName ?? openFileName;
  const [filter, setFilter] = useState('');
  const settledFilter = useDeferredValue(filter);
  useEffect(() => useView.subscribe(followOpenFile), []);

  function changeForm(form: IrOptions['format']): void {
    const chosen = form === 'dot' ? findChosenPath(file) : undefined;
    updateIrOptions({
      format: form === 'tree' ? undefined : form,
      root: chosen,
      file: chosen || file !== openFileName ? file : undefined,
    });
  }

  const Query = format === 'symbols' ? SymbolQuery : OutlineQuery;
  return (
    <div className="pane" data-testid="ir-view">
      <IrToolbar file={file} filter={filter} onFilter={setFilter} onForm={changeForm} />
      {workspace ? <Query request={{ ...workspace, ir: { ...options, file } }} filter={settledFilter} /> : <NoResult />}
    </div>
  );
}

/** A file that the workspace names is shown until the user opens another. */
function followOpenFile({ openFileName }: { openFileName?: string }, previous: { openFileName?: string }): void {
  const file = useWorkspace.getState().ir?.file;
  if (file === undefined || openFileName === undefined || openFileName === previous.openFileName) return;
  if (openFileName !== file) updateIrOptions({ file: undefined, root: undefined });
}

interface QueryProps {
  readonly request: Workspace;
  readonly filter: string;
}

function SymbolQuery({ request, filter }: QueryProps): ReactElement {
  const { data, error } = useEngineQuery('symbols', request);
  if (!data) return <Pending error={error}>Building the IR…</Pending>;
  const count = data.content.reduce((sum, { symbols }) => sum + symbols.length, 0);
  return (
    <>
      <div className="pane-body">
        <SymbolTables key={data.file} file={data.file ?? ''} tables={data.content} filter={filter} />
      </div>
      <IrFooter files={data.files} file={data.file}>
        <span className="ir-count">{`${formatCount(count, 'name')} in ${formatCount(data.content.length, 'scope')}`}</span>
      </IrFooter>
    </>
  );
}

function OutlineQuery({ request, filter }: QueryProps): ReactElement {
  const { data, error } = useEngineQuery('outline', request);
  if (!data) return <Pending error={error}>Building the IR…</Pending>;
  return data.file === undefined ? (
    <EmptyState>There is no file.</EmptyState>
  ) : (
    <OutlineView key={data.file} view={data} filter={filter} />
  );
}

function OutlineView({ view, filter }: { view: FileView<Outline>; filter: string }): ReactElement {
  const { format, root } = useIrOptions();
  const outline = view.content;
  const { chosen: path, folding } = useFileState(outline);
  const linked = useLinkedRow(outline);
  const chosen = useMemo(() => {
    if (linked) return linked.row;
    if (path !== undefined) return followPath(outline, path);
    return root === undefined ? undefined : findRoots(outline, root)[0];
  }, [outline, linked, path, root]);
  const View = format === 'dot' ? IrDiagram : format === 'list' ? IrList : IrTree;
  return (
    <>
      <div className="pane-body">
        <Suspense fallback={<EmptyState>Loading…</EmptyState>}>
          <View outline={outline} chosen={chosen} filter={filter} />
        </Suspense>
      </div>
      <IrFooter files={view.files} file={view.file}>
        {chosen === undefined ? (
          <span className="ir-count">{formatCount(outline.labels.length, 'node')}</span>
        ) : (
          <NodePath outline={outline} chosen={chosen} />
        )}
        {View === IrTree && (
          <IconButton
            icon={folding.isAllFolded ? ChevronsUpDown : ChevronsDownUp}
            label={folding.isAllFolded ? 'Unfold all' : 'Fold all'}
            isDisabled={filter.trim() !== ''}
            onPress={() => updateFileState(outline, { folding: { ...UNFOLDED, isAllFolded: !folding.isAllFolded } })}
          />
        )}
      </IrFooter>
    </>
  );
}
