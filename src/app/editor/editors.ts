// The entry of the chunk that holds Monaco. Features must be imported before Monaco's first use.
import './features.ts';
import EditorWorker from 'monaco-editor/editor/editor.worker?worker';
import { registerNavigation } from '../navigation/navigation.ts';
import './editor.css';
import { registerFortran } from './fortran-language.ts';
import { showLintMarks } from './lint-marks.ts';
import { showProblemMarks } from './problem-marks.ts';
import { followWorkspace } from './source-models.ts';
import { registerThemes } from './themes.ts';

export { CodeViewer, DiffViewer } from './OutputViewers.tsx';
export { SourceEditor } from './SourceEditor.tsx';

globalThis.MonacoEnvironment = { getWorker: () => new EditorWorker() };
registerFortran();
registerThemes();
followWorkspace();
showProblemMarks();
showLintMarks();
registerNavigation();
