import { useState, type ReactElement } from 'react';
import { rememberedStore } from '../../shared/memory.ts';
import { TabBar } from '../../shared/TabBar.tsx';
import type { Quote } from '../quote.ts';
import { Fixings } from './Fixings.tsx';
import { Hedge } from './Hedge.tsx';
import { JointHedge } from './JointHedge.tsx';
import { Ladder } from './Ladder.tsx';
import { Seeds } from './Seeds.tsx';
import { Working } from './Working.tsx';

const ALWAYS = { Hedge, Fixings, Working, Ladder };
const VIEWS = { ...ALWAYS, 'Joint hedge': JointHedge, Seeds };
type Tab = keyof typeof VIEWS;

const useTab = rememberedStore<{ tab: Tab }>('pricer.tab', { tab: 'Hedge' });

export function Breakdown({ quote }: { quote: Quote }): ReactElement {
  const tabs = Object.keys(quote.model?.model === 'joint' ? VIEWS : ALWAYS) as Tab[];
  const wanted = useTab(({ tab }) => tab);
  const [clickedOn, setClickedOn] = useState<string>();
  // An empty hedge is shown only to one who asks for it.
  const noHedge =
    quote.details.data !== undefined && !quote.details.data.hedge && clickedOn !== quote.subject;
  const offered = tabs.includes(wanted) ? wanted : 'Hedge';
  const tab = offered === 'Hedge' && noHedge ? 'Working' : offered;
  const choose = (next: Tab): void => {
    setClickedOn(quote.subject);
    useTab.setState({ tab: next });
  };
  const View = VIEWS[tab];
  return (
    <section className="panel breakdown" aria-label={tab}>
      <header className="panel-head">
        <TabBar
          name="Behind the price"
          tabs={Object.fromEntries(tabs.map((name) => [name, name]))}
          value={tab}
          onChange={choose}
        />
      </header>
      <View quote={quote} />
    </section>
  );
}
