import type { ReactElement, ReactNode } from 'react';
import { useCommands } from './commands.ts';

interface TabBarProps<Tab extends string> {
  name: string;
  /** Labels by tab, in order. */
  tabs: Readonly<Partial<Record<Tab, string>>>;
  value: Tab;
  onChange: (tab: Tab) => void;
  /** Controls at the right. */
  children?: ReactNode;
}

/** The views of a screen. The caller shows the chosen one beneath, and the palette offers each. */
export function TabBar<Tab extends string>(props: TabBarProps<Tab>): ReactElement {
  const { name, tabs, value, onChange, children } = props;
  const order = Object.keys(tabs) as Tab[];
  useCommands(order.map((tab) => ({ label: `${name}: ${tabs[tab]}`, run: () => onChange(tab) })));
  return (
    <div className="tab-bar">
      <div
        role="tablist"
        aria-label={name}
        onKeyDown={({ key, currentTarget }) => {
          const step = Number(key === 'ArrowRight') - Number(key === 'ArrowLeft');
          if (step === 0) return;
          const index = (order.indexOf(value) + step + order.length) % order.length;
          currentTarget.querySelectorAll('button')[index].focus();
          onChange(order[index]);
        }}
      >
        {order.map((tab) => (
          <button
            key={tab}
            type="button"
            role="tab"
            aria-selected={tab === value}
            tabIndex={tab === value ? 0 : -1}
            onClick={() => onChange(tab)}
          >
            {tabs[tab]}
          </button>
        ))}
      </div>
      {children}
    </div>
  );
}
