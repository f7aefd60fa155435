import '../editor/editors.ts';
import { editor } from 'monaco-editor/editor';
import { useEffect, useRef, type ReactElement } from 'react';
import { EDITOR_OPTIONS } from '../editor/options.ts';
import { restoreViewState, saveViewState } from '../editor/view-states.ts';
import { useView } from '../state/view.ts';
import { registerPluginLanguage } from './plugin-language.ts';
import { followPlugins, getPluginModel } from './plugin-models.ts';

registerPluginLanguage();
followPlugins();

export default function PluginEditor({ name }: { name: string }): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const instance = useRef<editor.IStandaloneCodeEditor>(undefined);
  const reveal = useView((view) => view.pendingReveal);

  useEffect(() => {
    const model = getPluginModel(name);
    if (!host.current || !model) return;
    const created = editor.create(host.current, {
      ...EDITOR_OPTIONS,
      model,
      lineNumbersMinChars: 4,
      wordWrap: 'on',
      wrappingIndent: 'indent',
      quickSuggestions: { other: 'on', strings: 'on', comments: 'off' },
      suggestOnTriggerCharacters: true,
      acceptSuggestionOnEnter: 'smart',
      ariaLabel: 'Plugin in JavaScript. Escape, then Tab, leaves the editor.',
    });
    restoreViewState(created);
    instance.current = created;
    return () => {
      saveViewState(created);
      created.dispose();
    };
  }, [name]);

  useEffect(() => {
    if (!instance.current || reveal?.file !== name) return;
    const position = { lineNumber: reveal.line, column: reveal.column ?? 1 };
    instance.current.setPosition(position);
    instance.current.revealPositionInCenterIfOutsideViewport(position, editor.ScrollType.Immediate);
    if (reveal.takesFocus) instance.current.focus();
    useView.setState({ pendingReveal: undefined });
  }, [name, reveal]);

  return <div ref={host} className="editor-host" />;
}
