import { Button } from '@mantine/core';
import { Component, type ReactNode } from 'react';
import { messageOf } from '../shared/notices.ts';
import { Failure } from '../shared/states.tsx';

interface BoundaryProps {
  children: ReactNode;
  /** For a part that has no place of its own in which to say so. */
  onFailure?: (message: string) => void;
}

const describe = (error: unknown): string =>
  `This view could not be drawn (${messageOf(error)}). Your saved work is unharmed.`;

/** Keeps a fault in one view from blanking the window. */
export class Boundary extends Component<BoundaryProps, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError = (error: unknown): { message: string } => ({ message: describe(error) });

  override componentDidCatch(error: unknown): void {
    this.props.onFailure?.(describe(error));
  }

  override render(): ReactNode {
    if (this.state.message === undefined) return this.props.children;
    const retry = <Button onClick={() => this.setState({ message: undefined })}>Try again</Button>;
    return this.props.onFailure ? null : <Failure error={this.state.message} action={retry} />;
  }
}
