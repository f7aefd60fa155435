import { Copy, Download, SlidersHorizontal } from 'lucide-react';
import type { ReactElement } from 'react';
import { Dialog, DialogTrigger, Popover } from 'react-aria-components';
import { DEFAULT_INDENT, type IrOptions } from '../../print/outline/options.ts';
import { describeError } from '../../source/wording.ts';
import { callEngine } from '../../worker/engine-client.ts';
import { Button, IconButton } from '../controls/Button.tsx';
import { Checkbox } from '../controls/Checkbox.tsx';
import { Segmented } from '../controls/Segmented.tsx';
import { copyText, downloadFile } from '../controls/transfer.ts';
import type { Field } from '../forms/field-model.ts';
import { FormField } from '../forms/SchemaForm.tsx';
import { showNotice } from '../state/notices.ts';
import { useWorkspace } from '../state/workspace.ts';
import { updateIrOptions, useIrOptions } from './ir-state.ts';

const FORMS = [
  { value: 'tree', label: 'Tree' },
  { value: 'list', label: 'List' },
  { value: 'dot', label: 'DOT' },
  { value: 'symbols', label: 'Symbols' },
] as const;

const INDENT: Field = { kind: 'number', isInteger: true, minimum: 0, maximum: 16, isRequired: false };
const WIDTH: Field = { kind: 'number', isInteger: true, minimum: 30, isRequired: false };

interface ToolbarProps {
  readonly file: string | undefined;
  readonly filter: string;
  readonly onFilter: (filter: string) => void;
  readonly onForm: (form: (typeof FORMS)[number]['value']) => void;
}

export function IrToolbar({ file, filter, onFilter, onForm }: ToolbarProps): ReactElement {
  const { format = 'tree' } = useIrOptions();
  return (
    <div className="toolbar view-toolbar">
      <div className="view-search">
        <input
          className="input"
          type="search"
          aria-label="Filter"
          placeholder="Filter"
          spellCheck={false}
          disabled={format === 'dot'}
          value={filter}
          onChange={({ target }) => onFilter(target.value)}
        />
      </div>
      <Segmented label="Form" choices={FORMS} value={format === 'json' ? 'tree' : format} onChange={onForm} />
      <StageSelect />
      <DialogTrigger>
        <IconButton icon={SlidersHorizontal} label="IR options" />
        <Popover className="popover" placement="bottom end" offset={4}>
          <Dialog className="view-dialog" aria-label="IR options">
            <IrSettings file={file} />
          </Dialog>
        </Popover>
      </DialogTrigger>
    </div>
  );
}

function StageSelect(): ReactElement {
  const { after } = useIrOptions();
  const pipeline = useWorkspace((workspace) => workspace.pipeline) ?? [];
  return (
    <select
      className="input ir-stage"
      aria-label="Stage of the pipeline"
      value={after !== undefined && after <= pipeline.length ? after : ''}
      onChange={({ target }) => updateIrOptions({ after: target.value === '' ? undefined : Number(target.value) })}
    >
      <option value={0}>Input</option>
      {pipeline.map(({ step }, index) => (
        <option key={index} value={index + 1}>{`After ${index + 1}. ${step}`}</option>
      ))}
      <option value="">Output</option>
    </select>
  );
}

const asNumber = (value: unknown): number | undefined => (typeof value === 'number' ? value : undefined);

function IrSettings({ file }: { file: string | undefined }): ReactElement {
  const { indent, width, short = false, comments = true, expressions = false } = useIrOptions();

  async function exportText(fields: IrOptions, deliver: (text: string) => unknown): Promise<void> {
    const workspace = useWorkspace.getState();
    try {
      const request = { ...workspace, ir: { ...workspace.ir, file, ...fields } };
      deliver((await callEngine('ir', [request])).text);
    } catch (error) {
      showNotice({ kind: 'error', message: describeError(error) });
    }
  }

  return (
    <div className="form">
      <Checkbox
        isSwitch
        isChecked={expressions}
        onChange={(isOn) => updateIrOptions({ expressions: isOn || undefined })}
      >
        Expressions, with their types
      </Checkbox>
      <Checkbox
        isSwitch
        isChecked={comments}
        onChange={(isOn) => updateIrOptions({ comments: isOn ? undefined : false })}
      >
        Comments
      </Checkbox>
      <Checkbox isSwitch isChecked={short} onChange={(isOn) => updateIrOptions({ short: isOn || undefined })}>
        Short form of long lists
      </Checkbox>
      <FormField
        label="indent"
        field={INDENT}
        placeholder={String(DEFAULT_INDENT)}
        value={indent}
        onChange={(value) => updateIrOptions({ indent: asNumber(value) })}
      />
      <FormField
        label="line width"
        field={WIDTH}
        placeholder="no limit"
        value={width}
        onChange={(value) => updateIrOptions({ width: asNumber(value) })}
      />
      <div className="ir-exports">
        <Button
          variant="outlined"
          icon={Copy}
          onPress={() => void exportText({}, (text) => copyText(text, 'Copied the IR.'))}
        >
          Copy as text
        </Button>
        <Button
          variant="outlined"
          icon={Download}
          onPress={() => void exportText({ format: 'json' }, (text) => downloadFile('ir.json', text))}
        >
          Save as JSON
        </Button>
      </div>
    </div>
  );
}
