import { Copy, Download, X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { OutputFile } from '../../engine/results.ts';
import { encodeSource } from '../../source/encoding.ts';
import { Button, IconButton } from '../controls/Button.tsx';
import { EmptyState } from '../controls/EmptyState.tsx';
import { PaneBoundary } from '../controls/PaneBoundary.tsx';
import { Segmented } from '../controls/Segmented.tsx';
import { copyText, downloadFile } from '../controls/transfer.ts';
import { CodeViewer, DiffViewer } from '../editor/lazy-editors.ts';
import type { ShownText } from '../editor/model-text.ts';
import { DownloadMenu } from '../source/DownloadMenu.tsx';
import { getEncoding } from '../state/files.ts';
import { chooseStep, useChosenStepIndex } from '../state/pipeline.ts';
import { findOutputForm } from '../state/source-form.ts';
import { openFile, useOpenFileName, useView } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import { pairFiles, useComparison, type FilePair } from './comparison.ts';
import { NoResult } from './NoResult.tsx';
import './output.css';

const MODES = [
  { value: 'diff', label: 'Diff' },
  { value: 'code', label: 'Code' },
] as const;

export function OutputPane(): ReactElement {
  const comparison = useComparison();
  const mode = useView((view) => view.outputMode);
  const pairs = comparison ? pairFiles(comparison) : [];
  const [shown, showPair] = useShownPair(pairs);
  return (
    <div className="pane output-pane">
      <div className="toolbar">
        <h2>Output</h2>
        {shown && <FilePicker pairs={pairs} shown={shown} onPick={showPair} />}
        <span className="spacer" />
        <Segmented
          label="Show the output as"
          choices={MODES}
          value={mode}
          onChange={(outputMode) => useView.setState({ outputMode })}
        />
        <IconButton icon={Copy} label="Copy the code" isDisabled={!shown} onPress={() => shown && copyCode(shown)} />
        <IconButton
          icon={Download}
          label="Download the code"
          isDisabled={!shown}
          onPress={() => shown && downloadCode(shown)}
        />
        <DownloadMenu />
      </div>
      <ChosenStepBar />
      {shown && !shown.isChanged && mode === 'diff' && <UnchangedBar pairs={pairs} onPick={showPair} />}
      <div className="pane-body" data-testid="output-editor">
        {!comparison && <NoResult />}
        {comparison && !shown && <EmptyState>The rewritten code will be shown here.</EmptyState>}
        <PaneBoundary>
          {shown && <Viewer key={`${comparison?.stepKey} ${shown.after.name}`} pair={shown} isDiff={mode === 'diff'} />}
        </PaneBoundary>
      </div>
    </div>
  );
}

/** The output follows the open source file, until the user picks a file that a step made. */
function useShownPair(pairs: readonly FilePair[]): [FilePair | undefined, (pair: FilePair) => void] {
  const openName = useOpenFileName();
  const [picked, setPicked] = useState<{ name: string; openName?: string }>();
  if (picked && picked.openName !== openName) setPicked(undefined);

  function showPair({ input, after }: FilePair): void {
    setPicked(input ? undefined : { name: after.name, openName });
    if (input) openFile(input.name);
  }
  const made = pairs.find(({ input, after }) => !input && after.name === picked?.name);
  return [made ?? pairs.find(({ input }) => input?.name === openName) ?? pairs[0], showPair];
}

function Viewer({ pair, isDiff }: { pair: FilePair; isDiff: boolean }): ReactElement {
  const { input, before, after, isChanged } = pair;
  const describe = (file: OutputFile): ShownText => ({ text: file.text, form: findOutputForm(file, input) });
  if (isDiff && isChanged && before) return <DiffViewer before={describe(before)} after={describe(after)} />;
  return <CodeViewer code={describe(after)} />;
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

function ChosenStepBar(): ReactElement | null {
  const index = useChosenStepIndex();
  const step = useWorkspace(({ pipeline }) => (index === undefined ? undefined : pipeline?.[index]?.step));
  if (index === undefined) return null;
  return (
    <div className="output-bar chosen-step">
      <p className="truncated">
        Step {index + 1} alone: <strong>{step}</strong>
      </p>
      <Button icon={X} onPress={() => chooseStep(undefined)}>
        Show all steps
      </Button>
    </div>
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
  void copyText(after.text, {
    copied: `Copied ${after.name}.`,
    refused: 'The browser did not allow copying. Select the code, or download it.',
  });
}

function downloadCode({ input, after }: FilePair): void {
  downloadFile(after.name, encodeSource(after.text, input ? getEncoding(input.name) : 'utf-8'));
}
