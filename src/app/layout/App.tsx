import { useSyncExternalStore, type ReactElement } from 'react';
import { useHasGuide } from '../note/guide-state.ts';
import { FileDropTarget } from '../source/FileDropTarget.tsx';
import { GuidedPanes } from './GuidedPanes.tsx';
import { Header } from './Header.tsx';
import './layout.css';
import { Notices } from './Notices.tsx';
import { NarrowPanes, WidePanes } from './Panes.tsx';
import { StatusBar } from './StatusBar.tsx';

const narrowScreen = matchMedia('(max-width: 859px)');

function watchScreen(onChange: () => void): () => void {
  narrowScreen.addEventListener('change', onChange);
  return () => narrowScreen.removeEventListener('change', onChange);
}

export function App(): ReactElement {
  const isNarrow = useSyncExternalStore(watchScreen, () => narrowScreen.matches);
  const hasGuide = useHasGuide();
  return (
    <div className="pane">
      <Header />
      <main className="pane-body">
        {isNarrow ? <NarrowPanes /> : hasGuide ? <GuidedPanes /> : <WidePanes />}
        <Notices />
        <FileDropTarget />
      </main>
      <StatusBar />
    </div>
  );
}
