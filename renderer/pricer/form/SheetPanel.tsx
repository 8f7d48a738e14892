import { Button, Menu } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import { memo, useState, type ReactElement } from 'react';
import { PRODUCT_NAMES, PRODUCTS, type Product } from '#core/products/trade.ts';
import { useCommands, type Command } from '../../shared/commands.ts';
import { Panel } from '../../shared/Panel.tsx';
import { replaceSheet, restorePreviousSheet, useDraft } from '../draft.ts';
import type { Quote } from '../quote.ts';
import { newSheet } from '../sheet/sheet.ts';
import { TEMPLATES } from '../sheet/templates.ts';
import { OpenTrade } from './OpenTrade.tsx';
import { SheetFooter } from './SheetFooter.tsx';
import { SheetForm } from './SheetForm.tsx';

const NEW_SHEETS: Command[] = [
  ...PRODUCTS.map((product) => ({
    label: `New term sheet: ${PRODUCT_NAMES[product]}`,
    run: () => replaceSheet(newSheet(product)),
  })),
  ...TEMPLATES.map(({ name, sheet }) => ({ label: `Template: ${name}`, run: () => replaceSheet(sheet) })),
];

/** Kept from the redraw at each key. */
const NewMenu = memo(function NewMenu({ product }: { product: Product }): ReactElement {
  const hasPrevious = useDraft(({ previous }) => previous !== undefined);
  return (
    <Menu position="bottom-start" width={340}>
      <Menu.Target>
        <Button variant="subtle" color="gray" rightSection={<IconChevronDown size={12} />}>
          New
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item onClick={() => replaceSheet(newSheet(product))}>Default terms</Menu.Item>
        <Menu.Item disabled={!hasPrevious} onClick={restorePreviousSheet}>
          Back to the previous sheet
        </Menu.Item>
        <Menu.Label>Templates</Menu.Label>
        {TEMPLATES.map((template) => (
          <Menu.Item key={template.name} onClick={() => replaceSheet(template.sheet)}>
            {template.name}
            <p className="prose template-note">{template.description}</p>
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
});

export function SheetPanel({ quote }: { quote: Quote }): ReactElement {
  const [opening, setOpening] = useState(false);
  useCommands([
    { label: 'Open a saved trade…', keys: 'mod+shift+O', run: () => setOpening(true) },
    ...NEW_SHEETS,
  ]);
  const actions = (
    <>
      <NewMenu product={quote.sheet.product} />
      <Button variant="subtle" color="gray" onClick={() => setOpening(true)}>
        Open trade…
      </Button>
    </>
  );
  return (
    <Panel title="Term sheet" actions={actions} flush>
      <SheetForm quote={quote} />
      <SheetFooter quote={quote} />
      {opening && <OpenTrade onClose={() => setOpening(false)} />}
    </Panel>
  );
}
