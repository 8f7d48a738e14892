import { useEffect, useId, useRef } from 'react';
import { create } from 'zustand';

export interface Command {
  /** As the palette lists it; distinct among the commands on offer. */
  label: string;
  /** Such as `mod+S`, where `mod` is Ctrl, or ⌘ on a Mac. */
  keys?: string;
  disabled?: boolean;
  run: () => void;
}

export const useCommandRegistry = create<Record<string, readonly Command[]>>(() => ({}));

export const offeredCommands = (registry: Record<string, readonly Command[]>): Command[] =>
  Object.values(registry)
    .flat()
    .filter((command) => !command.disabled);

/** Offers commands in the palette, and under their keys, while the calling component is on screen. */
export function useCommands(commands: readonly Command[]): void {
  const owner = useId();
  const latest = useRef(commands);
  useEffect(() => {
    latest.current = commands;
  });
  const listing = JSON.stringify(commands);
  useEffect(() => {
    const current = latest.current.map((command, index) => ({
      ...command,
      run: () => latest.current[index].run(),
    }));
    useCommandRegistry.setState({ [owner]: current });
    return () => useCommandRegistry.setState(({ [owner]: _gone, ...rest }) => rest, true);
  }, [owner, listing]);
}

/** `mod+shift+L` as this keyboard spells it. */
export const keysLabel = (keys: string): string =>
  keys
    .replace('mod', navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl')
    .replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
