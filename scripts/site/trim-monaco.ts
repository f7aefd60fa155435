import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { normalizePath, type Plugin } from 'vite';

// This file leans on Monaco's internals, so package.json pins its version.
export const MONACO = normalizePath(
  fileURLToPath(new URL('..', import.meta.resolve('monaco-editor/editor/editor.api'))),
);

const emptyClasses = (...names: string[]): string => names.map((name) => `export class ${name} {}`).join('\n');

/** Monaco imports these modules whatever its options are. Each serves something that the page leaves off. */
const STAND_INS: Record<string, string> = {
  'base/browser/ui/selectBox/selectBox.js': emptyClasses('SelectBox', 'SeparatorSelectOption'),
  'base/browser/ui/selectBox/selectBoxCustom.js': 'export {};',
  'base/common/observableInternal/logging/debugger/devToolsLogger.js': emptyClasses('DevToolsLogger'),
  'editor/browser/widget/diffEditor/diffEditorWidget.js': emptyClasses('DiffEditorWidget'),
  'editor/browser/widget/multiDiffEditor/multiDiffEditorWidget.js': emptyClasses('MultiDiffEditorWidget'),
  'editor/contrib/dropOrPasteInto/browser/copyPasteController.js': 'export const CopyPasteController = { get() {} };',
  'editor/browser/gpu/viewGpuContext.js': emptyClasses('ViewGpuContext'),
  'editor/browser/viewParts/gpuMark/gpuMark.js': emptyClasses('GpuMarkOverlay'),
  'editor/browser/viewParts/rulersGpu/rulersGpu.js': emptyClasses('RulersGpu'),
  'editor/browser/viewParts/viewLinesGpu/viewLinesGpu.js': emptyClasses('ViewLinesGpu'),
  'editor/browser/viewParts/minimap/minimap.js': `
    import { createFastDomNode } from '../../../../base/browser/fastDomNode.js';
    import { ViewPart } from '../../view/viewPart.js';
    export class Minimap extends ViewPart {
      getDomNode() { return createFastDomNode(document.createElement('div')); }
      prepareRender() {}
      render() {}
    }`,
  'editor/common/services/editorWebWorker.js': emptyClasses('EditorWorker'),
  'editor/common/model/tokens/treeSitter/treeSitterSyntaxTokenBackend.js': emptyClasses('TreeSitterSyntaxTokenBackend'),
  'editor/contrib/colorPicker/browser/hoverColorPicker/hoverColorPicker.js':
    'export const isOnColorDecorator = () => false;',
  'editor/contrib/colorPicker/browser/hoverColorPicker/hoverColorPickerParticipant.js': emptyClasses(
    'ColorHover',
    'HoverColorPickerParticipant',
  ),
  'editor/contrib/inlayHints/browser/inlayHintsHover.js': emptyClasses('InlayHintsHover'),
  'editor/standalone/browser/quickInput/standaloneQuickInputService.js': emptyClasses('StandaloneQuickInputService'),
};

const STRING = String.raw`(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')`;
const SETTINGS = /\/config\/(?:editorOptions|editorConfigurationSchema)\.js$|\/listService\.js$/;
const COLOURS = /\/theme\/common\/colors\/|\/editorColorRegistry\.js$/;
/** What VS Code's settings editor would say of a setting or a colour. Monaco has no such editor. */
const HELP_TEXT = new RegExp(String.raw`\blocalize\(\d+, ${STRING}(?=[,)])`, 'g');
/** The tables of look-alike and invisible characters, for the highlighter of those. */
const UNICODE_TABLE = /JSON\.parse\('\{\\"_common.*'\)/g;

export function trimMonaco(): Plugin {
  const filter = { id: /\/monaco-editor\/esm\/vs\/.*\.js$/ };
  return {
    name: 'trim-monaco',
    apply: 'build',
    buildStart() {
      const moved = Object.keys(STAND_INS).find((path) => !existsSync(MONACO + path));
      if (moved) this.error(`This version of Monaco has no ${moved}.`);
    },
    load: { filter, handler: (id) => STAND_INS[id.slice(MONACO.length)] },
    transform: {
      filter: { id: [SETTINGS, COLOURS, /\/vs\/base\/common\/strings\.js$/] },
      handler(code, id) {
        if (!id.startsWith(MONACO)) return undefined;
        // The one text of these files that Monaco shows is the editor's default name for screen readers.
        return code
          .replace(HELP_TEXT, (text) => (text.endsWith('"Editor content"') ? text : 'localize(0, ""'))
          .replace(UNICODE_TABLE, '({ _common: [], _default: [] })');
      },
    },
  };
}
