import { Link2, Moon, Sun } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button, IconButton } from '../controls/Button.tsx';
import { ExamplesMenu } from '../examples/ExamplesMenu.tsx';
import { LessonsMenu } from '../lessons/LessonsMenu.tsx';
import { ReportButton } from '../report/ReportButton.tsx';
import { shareWorkspace } from '../share/address.ts';
import { toggleTheme, useTheme } from '../state/theme.ts';

export function Header(): ReactElement {
  const isDark = useTheme() === 'dark';
  return (
    <header className="toolbar app-header">
      <img src="./icon.svg" alt="" width={20} height={20} />
      <h1>Refort</h1>
      <ExamplesMenu />
      <LessonsMenu />
      <span className="spacer" />
      <IconButton
        icon={isDark ? Sun : Moon}
        label={isDark ? 'Use the light theme' : 'Use the dark theme'}
        onPress={toggleTheme}
      />
      <ReportButton />
      <Button variant="primary" icon={Link2} data-testid="share-button" onPress={() => void shareWorkspace()}>
        Share
      </Button>
    </header>
  );
}
