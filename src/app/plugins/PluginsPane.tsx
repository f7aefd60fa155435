import { ChevronDown, CircleAlert, Download, Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { Menu, MenuItem, MenuTrigger, Popover } from 'react-aria-components';
import drHook from '../../../examples/plugins/dr-hook.js?raw';
import precision from '../../../examples/plugins/precision.js?raw';
import wholePowers from '../../../examples/plugins/whole-powers.js?raw';
import type { PluginDescription } from '../../engine/plugins/plugin-set.ts';
import { Button, IconButton } from '../controls/Button.tsx';
import { QuotedText } from '../controls/QuotedText.tsx';
import { downloadFile } from '../controls/transfer.ts';
import { useLint } from '../problems/lint-run.ts';
import { addStep } from '../state/pipeline.ts';
import { useRun } from '../state/run.ts';
import { useEngineQuery } from '../state/use-engine-query.ts';
import { revealSource } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import { addPlugins } from './add-plugins.ts';
import { findPlugin } from './plugin-state.ts';
import './plugins.css';

const EXAMPLES = [
  { label: 'DR_HOOK instrumentation', name: 'dr-hook.js', text: drHook },
  { label: 'A change of real precision', name: 'precision.js', text: precision },
  { label: 'A lint rule with a fix', name: 'whole-powers.js', text: wholePowers },
];
const SHOWN_HASH_LENGTH = 12;
const MOST_SHOWN_LINES = 2000;

export default function PluginsPane(): ReactElement {
  const plugins = useWorkspace((workspace) => workspace.plugins);
  const { data = [] } = useEngineQuery('plugins', { files: [], plugins });
  return (
    <div className="pane">
      <ul className="plugin-list" aria-label="Loaded plugins">
        {data.map((plugin, index) => (
          <PluginRow key={index} plugin={plugin} />
        ))}
      </ul>
      <div className="toolbar">
        <h2 className="plugin-heading">Console</h2>
        <span className="spacer" />
        <MenuTrigger>
          <Button>
            Example plugins <ChevronDown aria-hidden />
          </Button>
          <Popover className="popover" placement="bottom end" offset={4}>
            <Menu className="menu">
              {EXAMPLES.map(({ label, name, text }) => (
                <MenuItem key={name} className="menu-item" onAction={() => addPlugins([{ name, text }])}>
                  {label}
                </MenuItem>
              ))}
            </Menu>
          </Popover>
        </MenuTrigger>
      </div>
      <PluginConsole />
    </div>
  );
}

function PluginRow({ plugin }: { plugin: PluginDescription }): ReactElement {
  const { file, name, version, hash, steps, rules, diagnostics } = plugin;
  const download = (): void => downloadFile(file, new TextEncoder().encode(findPlugin(file)?.text));
  return (
    <li className="plugin-row">
      <Button onPress={() => revealSource({ file, line: diagnostics[0]?.line ?? 1 })}>
        {diagnostics.length > 0 && <CircleAlert className="plugin-fault" aria-label="It has an error" />}
        <strong className="truncated">{name || file}</strong>
      </Button>
      <span className="muted">{version}</span>
      <code className="muted" title={`SHA-256 of ${file}: ${hash}`}>
        {hash.slice(0, SHOWN_HASH_LENGTH)}
      </code>
      <span className="plugin-parts">
        {steps.map((id) => (
          <Button
            key={id}
            variant="outlined"
            icon={Plus}
            aria-label={`Add ${id} to the pipeline`}
            onPress={() => addStep({ step: id })}
          >
            {id}
          </Button>
        ))}
        {rules.map((id) => (
          <span key={id} className="badge">
            rule {id}
          </span>
        ))}
      </span>
      <IconButton icon={Download} label={`Download ${file}`} onPress={download} />
    </li>
  );
}

/** The errors of the plugins in the last run, and what they wrote. */
function PluginConsole(): ReactElement {
  const results = [useRun((run) => run.finished?.result), useLint((lint) => lint.finished?.result)];
  const hasSeveral = useWorkspace(({ plugins = [] }) => plugins.length > 1);
  const logs = results.flatMap((result) => result?.logs ?? []).slice(0, MOST_SHOWN_LINES);
  const found = results.flatMap((result) => result?.diagnostics.filter(({ file }) => findPlugin(file)) ?? []);
  const errors = new Map(found.map((error) => [`${error.file} ${error.message}`, error]));
  return (
    <div className="plugin-console mono" role="region" aria-label="Console" tabIndex={0}>
      {[...errors].map(([key, error]) => (
        <button key={key} type="button" className="console-line error" onClick={() => revealSource(error)}>
          <span className="console-place">
            {error.file}:{error.line}
          </span>
          <QuotedText text={error.message} />
        </button>
      ))}
      {logs.map(({ plugin, level, text }, index) => (
        <p key={index} className={`console-line ${level}`}>
          {hasSeveral && <span className="console-place muted">{plugin}</span>}
          {text}
        </p>
      ))}
      {logs.length + errors.size === 0 && <p className="console-line muted">What console.log writes shows here.</p>}
    </div>
  );
}
