import { Component, Suspense, type ReactNode } from 'react';

interface OnDemandProps {
  /** Closes what could not be shown. */
  readonly onFailure: () => void;
  readonly children: ReactNode;
}

/** For a dialog whose script is fetched as it opens. If that fails, the page stays, and a notice says why. */
export class OnDemand extends Component<OnDemandProps, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError(): { hasFailed: boolean } {
    return { hasFailed: true };
  }

  override componentDidCatch(): void {
    this.props.onFailure();
  }

  override render(): ReactNode {
    return !this.state.hasFailed && <Suspense>{this.props.children}</Suspense>;
  }
}
