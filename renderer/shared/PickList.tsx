import { useEffect, useId, useRef, type KeyboardEvent, type ReactElement, type ReactNode } from 'react';

interface PickListProps<Item> {
  name: string;
  items: readonly Item[];
  chosen: Item | undefined;
  onChoose: (item: Item) => void;
  children: (item: Item) => ReactNode;
}

const STEPS: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};

/** A list of which one is on show elsewhere. The arrow keys walk it. */
export function PickList<Item>(props: PickListProps<Item>): ReactElement {
  const { name, items, chosen, onChoose, children } = props;
  const id = useId();
  const list = useRef<HTMLUListElement>(null);
  const at = chosen === undefined ? -1 : items.indexOf(chosen);
  useEffect(() => {
    // With the frame, whose layout it shares.
    const frame = requestAnimationFrame(() =>
      list.current?.children[at]?.scrollIntoView({ block: 'nearest' }),
    );
    return () => cancelAnimationFrame(frame);
  }, [at]);
  const walk = (event: KeyboardEvent): void => {
    if (!(event.key in STEPS) || items.length === 0) return;
    event.preventDefault();
    onChoose(items[Math.max(0, Math.min(items.length - 1, at + STEPS[event.key]))]);
  };
  return (
    <ul
      ref={list}
      className="pick-list"
      role="listbox"
      aria-label={name}
      aria-activedescendant={at < 0 ? undefined : `${id}${at}`}
      tabIndex={0}
      onKeyDown={walk}
    >
      {items.map((item, index) => (
        <li
          key={index}
          id={`${id}${index}`}
          role="option"
          aria-selected={index === at}
          onClick={() => onChoose(item)}
        >
          {children(item)}
        </li>
      ))}
    </ul>
  );
}
