import { Copy, Download } from 'lucide-react';
import { memo, useCallback, useLayoutEffect, useMemo, useRef, type ReactElement } from 'react';
import { encodeSource } from '../../source/encoding.ts';
import { Button, IconButton } from '../controls/Button.tsx';
import { EmptyState } from '../controls/EmptyState.tsx';
import { Segmented } from '../controls/Segmented.tsx';
import { copyText, downloadFile } from '../controls/transfer.ts';
import { DownloadMenu } from '../source/DownloadMenu.tsx';
import { getEncoding } from '../state/files.ts';
import { openFile, showResultFile, useOpenFileName, useView } from '../state/view.ts';
import { ComparedFile } from './ComparedFile.tsx';
import { pairFiles, useComparison, type Comparison, type FilePair } from './comparison.ts';
import { NoResult } from './NoResult.tsx';
import './output.css';
import { StepBar } from './StepBar.tsx';
import { takeAsInput } from './take-as-input.ts';

const MODES = [
  { value: 'diff', label: 'Diff' },
  { value: 'code', label: 'Code' },
] as const;

export function OutputPane(): ReactElement {
  const { comparison, isChosen } = useComparison();
  const mode = useView((view) => view.outputMode);
  const pairs = useMemo(() => (comparison ? pairFiles(comparison) : []), [comparison]);
  const shown = useShownPair(pairs);
  const isReady = isChosen && shown !== undefined;
  // The buttons read the result as they are pressed, so that a key need not draw them again.
  const latest = useRef({ comparison, shown });
  useLayoutEffect(() => {
    latest.current = { comparison, shown };
  });
  const act = useCallback((action: PairAction) => {
    const { comparison, shown } = latest.current;
    if (comparison && shown) action(shown, comparison);
  }, []);
  const takeShownAsInput = useCallback(() => act(takeAsInput), [act]);
  const isRewritten = pairs.some(({ input, after }) => input?.text !== after.text);
  return (
    <div className="pane output-pane">
      <div className="toolbar">
        <h2>Output</h2>
        {shown && <FilePicker pairs={pairs} shown={shown} onPick={showPair} />}
        <span className="spacer" />
        <OutputActions isReady={isReady} onAct={act} />
      </div>
      <StepBar onUseAsInput={isReady && isRewritten ? takeShownAsInput : undefined} />
      {shown && !shown.isChanged && mode === 'diff' && <UnchangedBar pairs={pairs} onPick={showPair} />}
      {comparison && shown ? (
        <ComparedFile comparison={comparison} pair={shown} isDiff={mode === 'diff'} />
      ) : (
        <div className="pane-body" data-testid="output-editor">
          {comparison ? <EmptyState>The rewritten code will be shown here.</EmptyState> : <NoResult />}
        </div>
      )}
    </div>
  );
}

type PairAction = (pair: FilePair, comparison: Comparison) => void;

interface ActionsProps {
  readonly isReady: boolean;
  readonly onAct: (action: PairAction) => void;
}

const OutputActions = memo(function OutputActions({ isReady, onAct }: ActionsProps): ReactElement {
  const mode = useView((view) => view.outputMode);
  return (
    <>
      <Segmented
        label="Show the output as"
        choices={MODES}
        value={mode}
        onChange={(outputMode) => useView.setState({ outputMode })}
      />
      <IconButton icon={Copy} label="Copy the code" isDisabled={!isReady} onPress={() => onAct(copyCode)} />
      <IconButton icon={Download} label="Download the code" isDisabled={!isReady} onPress={() => onAct(downloadCode)} />
      <DownloadMenu />
    </>
  );
});

/** The output follows the open source file, unless it was told to stay on another. */
function useShownPair(pairs: readonly FilePair[]): FilePair | undefined {
  const openName = useOpenFileName();
  const resultName = useView((view) => view.resultFileName);
  const findNamed = (name: string | undefined): FilePair | undefined =>
    pairs.find(({ input, after }) => (input ?? after).name === name);
  return findNamed(resultName) ?? findNamed(openName) ?? pairs[0];
}

function showPair({ input, after }: FilePair): void {
  if (input) openFile(input.name);
  else showResultFile(after.name);
}

interface PickerProps {
  readonly pairs: readonly FilePair[];
  readonly onPick: (pair: FilePair) => void;
}

function FilePicker({ pairs, shown, onPick }: PickerProps & { shown: FilePair }): ReactElement {
  if (pairs.length === 1) return <span className="muted truncated">{shown.after.name}</span>;
  function pick(index: number): void {
    const pair = pairs[index];
    if (pair) onPick(pair);
  }
  return (
    <select
      className="input output-file"
      aria-label="Output file"
      value={pairs.indexOf(shown)}
      onChange={(event) => pick(Number(event.target.value))}
    >
      {pairs.map(({ before, after, isChanged }, index) => (
        <option key={index} value={index}>
          {after.name}
          {isChanged && after !== shown.after && (before ? ' (changed)' : ' (new)')}
        </option>
      ))}
    </select>
  );
}

function UnchangedBar({ pairs, onPick }: PickerProps): ReactElement {
  const changed = pairs.find(({ isChanged }) => isChanged);
  return (
    <div className="output-bar">
      <p className="truncated">{changed ? 'No change in this file.' : 'No change.'}</p>
      {changed && <Button onPress={() => onPick(changed)}>Show {changed.after.name}</Button>}
    </div>
  );
}

function copyCode({ after }: FilePair): void {
  void copyText(after.text, `Copied ${after.name}.`, 'Select the code, or download it.');
}

function downloadCode({ input, after }: FilePair): void {
  downloadFile(after.name, encodeSource(after.text, input ? getEncoding(input.name) : 'utf-8'));
}
