import { Undo2 } from 'lucide-react';
import { Fragment, type ReactElement } from 'react';
import type { Workspace } from '../../engine/workspace.ts';
import { formatCount } from '../../source/wording.ts';
import { Button } from '../controls/Button.tsx';
import { Segmented } from '../controls/Segmented.tsx';
import { undoTask, useReport } from './report-state.ts';
import { describeSize } from './size.ts';

export type PreviewMode = 'code' | 'markdown';

const MODES = [
  { value: 'code', label: 'Code' },
  { value: 'markdown', label: 'Markdown' },
] as const;
/** The preview is redrawn while the code shrinks. */
const SHOWN = { files: 10, characters: 12_000 };

interface ReportPreviewProps {
  readonly markdown: string;
  readonly mode: PreviewMode;
  readonly onModeChange: (mode: PreviewMode) => void;
}

export function ReportPreview({ markdown, mode, onModeChange }: ReportPreviewProps): ReactElement {
  const { draft, task } = useReport();
  const workspace = task?.progress?.workspace ?? draft.workspace;
  return (
    <div className="report-preview pane">
      <div className="toolbar">
        <Segmented label="Preview" choices={MODES} value={mode} onChange={onModeChange} />
        <span className="muted truncated spacer" data-testid="report-size">
          {describeSize(workspace)}
        </span>
        {draft.previous && (
          <Button icon={Undo2} isDisabled={task !== undefined} onPress={undoTask}>
            Undo
          </Button>
        )}
      </div>
      {mode === 'code' ? (
        <CodePreview workspace={workspace} />
      ) : (
        <textarea className="pane-body mono" aria-label="The report in Markdown" readOnly value={markdown} />
      )}
    </div>
  );
}

function CodePreview({ workspace: { files, pipeline = [] } }: { workspace: Workspace }): ReactElement {
  return (
    <div className="pane-body scrolls" role="region" aria-label="The code in the report" tabIndex={0}>
      {pipeline.length > 0 && <p className="muted">Steps: {pipeline.map(({ step }) => step).join(' → ')}</p>}
      {files.slice(0, SHOWN.files).map(({ name, text }, index) => (
        <Fragment key={index}>
          <h3>{name}</h3>
          <pre className="mono">{text.length > SHOWN.characters ? `${text.slice(0, SHOWN.characters)}\n…` : text}</pre>
        </Fragment>
      ))}
      {files.length > SHOWN.files && (
        <p className="muted">And {formatCount(files.length - SHOWN.files, 'more file')}.</p>
      )}
    </div>
  );
}
