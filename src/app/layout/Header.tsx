import { Link2, Moon, Sun } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button, IconButton } from '../controls/Button.tsx';
import { isEmbedded } from '../embed/embedding.ts';
import { ExamplesMenu } from '../examples/ExamplesMenu.tsx';
import { LessonsMenu } from '../lessons/LessonsMenu.tsx';
import { ReportButton } from '../report/ReportButton.tsx';
import { shareWorkspace } from '../share/address.ts';
import { toggleTheme, useTheme } from '../state/theme.ts';
import { RecentMenu } from '../storage/RecentMenu.tsx';

export function Header(): ReactElement {
  const isDark = useTheme() === 'dark';
  return (
    <header className="toolbar app-header">
      <img src="./icon.svg" alt="" width={20} height={20} />
      <h1 className="wide-label">Refort</h1>
      <ExamplesMenu />
      <LessonsMenu />
      {!isEmbedded && <RecentMenu />}
      <span className="spacer" />
      <IconButton
        icon={isDark ? Sun : Moon}
        label={isDark ? 'Use the light theme' : 'Use the dark theme'}
        onPress={toggleTheme}
      />
      <ReportButton />
      <Button variant="primary" icon={Link2} data-testid="share-button" onPress={() => void shareWorkspace()}>
        <span className="wide-label">Share</span>
      </Button>
    </header>
  );
}
