import { notifications } from '@mantine/notifications';
import { withoutFlags } from '#core/refusal.ts';

export const messageOf = (error: unknown): string =>
  withoutFlags(error instanceof Error ? error.message : String(error));

const closeButtonProps = { 'aria-label': 'Dismiss' };

/** Confirms something done, and goes away. */
export function notify(message: string): void {
  notifications.show({ message, role: 'status', autoClose: 3500, closeButtonProps });
}

/** Stays until dismissed. The same failure shows once. */
export function notifyFailure(error: unknown, title?: string): void {
  const message = messageOf(error);
  notifications.show({ id: message, title, message, color: 'red', autoClose: false, closeButtonProps });
}
