import { Redo2, SquareTerminal, Undo2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button, IconButton } from '../controls/Button.tsx';
import { copyText } from '../controls/transfer.ts';
import { formatCommand } from '../share/command-text.ts';
import { redoPipeline, undoPipeline, usePipelineHistory } from '../state/pipeline-history.ts';
import { useRun } from '../state/run.ts';
import { useWorkspace } from '../state/workspace.ts';

export function UndoButtons(): ReactElement {
  const { past, future } = usePipelineHistory();
  return (
    <>
      <IconButton icon={Undo2} label="Undo in the pipeline" isDisabled={past.length === 0} onPress={undoPipeline} />
      <IconButton icon={Redo2} label="Redo in the pipeline" isDisabled={future.length === 0} onPress={redoPipeline} />
    </>
  );
}

export function CopyCommandButton(): ReactElement {
  const catalogue = useRun((run) => run.catalogue);
  const hasFiles = useWorkspace(({ files }) => files.length > 0);
  function copy(): void {
    void copyText(
      formatCommand(useWorkspace.getState(), catalogue),
      'Command copied. Run it in the folder that holds your files.',
    );
  }
  return (
    <Button icon={SquareTerminal} isDisabled={!catalogue || !hasFiles} onPress={copy}>
      Copy as command
    </Button>
  );
}
