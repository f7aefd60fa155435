// Keys that work anywhere on the page, but where the user types.
import { redoPipeline, undoPipeline } from '../state/pipeline-history.ts';
import { chooseNeighbour } from '../state/pipeline.ts';

const TEXT_FIELDS = 'input:not([type=checkbox]), textarea, select, .monaco-editor';
const OVERLAYS = '[role=dialog], [role=menu], [role=listbox]';
/** The output is an editor too, but takes no typing outside its search box. */
const OUTPUT_TEXT = '.output-pane :is(.native-edit-context, textarea.inputarea)';

export function listenForPipelineKeys(): void {
  addEventListener(
    'keydown',
    (event) => {
      const act = findAction(event);
      const { target } = event;
      if (!act || !(target instanceof Element) || target.closest(OVERLAYS)) return;
      if (target.closest(TEXT_FIELDS) && !target.matches(OUTPUT_TEXT)) return;
      event.preventDefault();
      event.stopPropagation();
      act();
    },
    { capture: true },
  );
}

function findAction({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): (() => void) | undefined {
  // Many keyboards need AltGr for a bracket, which Windows reports as Ctrl+Alt.
  const isCommand = metaKey || (ctrlKey && !altKey);
  if (!isCommand) return key === '[' || key === ']' ? () => chooseNeighbour(key === '[' ? -1 : 1) : undefined;
  if (key.toLowerCase() === 'z') return shiftKey ? redoPipeline : undoPipeline;
  return key === 'y' && ctrlKey ? redoPipeline : undefined;
}
