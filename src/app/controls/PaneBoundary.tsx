import { CircleAlert } from 'lucide-react';
import { Component, Suspense, type ReactNode } from 'react';
import { describeError } from '../../source/wording.ts';
import { isScriptMissing, reloadPage } from '../offline/updates.ts';
import { Button } from './Button.tsx';
import { EmptyState } from './EmptyState.tsx';

interface BoundaryState {
  readonly failure?: string;
}

/** Keeps a pane that is still loading, or that failed, from taking the page and the user's work with it. */
export class PaneBoundary extends Component<{ children: ReactNode }, BoundaryState> {
  override state: BoundaryState = {};

  static getDerivedStateFromError(error: unknown): BoundaryState {
    return { failure: describeError(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === undefined) {
      return <Suspense fallback={<EmptyState>Loading…</EmptyState>}>{this.props.children}</Suspense>;
    }
    return (
      <EmptyState icon={CircleAlert}>
        <p role="alert">This pane could not be shown. {this.state.failure}</p>
        {isScriptMissing() ? (
          <Button variant="outlined" onPress={() => void reloadPage()}>
            Reload the page
          </Button>
        ) : (
          <Button variant="outlined" onPress={() => this.setState({ failure: undefined })}>
            Try again
          </Button>
        )}
      </EmptyState>
    );
  }
}
