import { Button, Group, Modal } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { counted } from '#core/formats/summary.ts';
import type { NamedBytes } from '#electron/desk/files.ts';
import { messageOf } from '../shared/notices.ts';
import { PickList } from '../shared/PickList.tsx';
import { useDesk } from '../shared/queries.ts';
import { useMarket } from '../shared/selection.ts';
import { Loading } from '../shared/states.tsx';
import { Destination } from './Destination.tsx';
import { Details } from './Details.tsx';
import { isMarket, isReady, type Item, type Items, useItems } from './items.ts';
import { carryOut, chainsIn, impliedDate, likelyTarget, type Plan, type Target } from './plan.ts';
import { inDialog, statusOf } from './wording.ts';
import './import.css';

interface FormProps {
  items: readonly Item[];
  targets: readonly Target[];
  change: Items['change'];
  onClose: () => void;
}

function ImportForm({ items, targets, change, onClose }: FormProps): ReactElement {
  const shown = useMarket();
  const [at, setAt] = useState(() =>
    Math.max(
      0,
      items.findIndex((item) => !isReady(item)),
    ),
  );
  const [targetId, setTargetId] = useState<string>();
  const [date, setDate] = useState<string>();
  const [everyDay, setEveryDay] = useState(false);
  const [failure, setFailure] = useState<string>();
  const [busy, setBusy] = useState(false);

  const target =
    targetId === undefined
      ? likelyTarget(items, targets, shown?.id)
      : targets.find(({ id }) => id === targetId);
  const hasDays = chainsIn(items).some(({ days }) => days);
  const plan: Plan = {
    target,
    date: date ?? (hasDays ? impliedDate(items) : undefined),
    everyDay: everyDay && hasDays && !target,
  };
  const wanted = items.filter((item) => item.wanted);
  const unread = wanted.filter(({ preview }) => preview.error).length;
  const hasWork = items.some(
    (item) => isMarket(item) || (isReady(item) && item.preview.summary?.trades?.length),
  );
  const canImport = hasWork && !wanted.some(({ stale, preview }) => stale || preview.question);
  const wantsMarket = wanted.some(
    ({ preview: { summary, table } }) => (summary ?? table)?.kind && (summary ?? table)?.kind !== 'trades',
  );

  const redate = (day: string | undefined): void =>
    items.forEach((item, index) => change(index, { options: { ...item.options, date: day } }));
  const submit = async (): Promise<void> => {
    setBusy(true);
    try {
      await carryOut(items, plan);
      onClose();
    } catch (error) {
      setFailure(inDialog(messageOf(error)));
      setBusy(false);
    }
  };

  return (
    <form
      className="import"
      onSubmit={(event) => {
        event.preventDefault();
        if (canImport && !busy) void submit();
      }}
    >
      <div className="import-body">
        {items.length > 1 && (
          <PickList
            name="Files"
            items={items}
            chosen={items[at]}
            onChoose={(item) => setAt(items.indexOf(item))}
          >
            {(item) => (
              <>
                <div>{item.label}</div>
                <div className={statusOf(item).tone}>{statusOf(item).text}</div>
              </>
            )}
          </PickList>
        )}
        <Details
          key={at}
          item={items[at]}
          isOneOfMany={items.length > 1}
          onChange={(part) => change(at, part)}
        />
      </div>
      {failure && (
        <p className="bad" role="alert">
          {failure}
        </p>
      )}
      <Group className="import-foot" gap="xs" align="end" wrap="nowrap">
        <div className="import-destination">
          {wantsMarket && (
            <Destination
              {...{ items, targets, plan }}
              onTarget={(id) => {
                setTargetId(id);
                redate(targets.find((one) => one.id === id)?.date ?? date);
              }}
              onDate={(day) => {
                setTargetId('');
                setDate(day);
                redate(day);
              }}
              onEveryDay={setEveryDay}
            />
          )}
        </div>
        {hasWork && unread > 0 && (
          <span className="import-caution bad">{counted(unread, 'file')} will be left out.</span>
        )}
        <Button variant="default" onClick={onClose}>
          Cancel
        </Button>
        <Button type="submit" autoFocus disabled={!canImport} loading={busy}>
          Import
        </Button>
      </Group>
    </form>
  );
}

/** Shows how files were understood before anything is saved. */
export function ImportDialog({ files, onClose }: { files: NamedBytes[]; onClose: () => void }): ReactElement {
  const { items, change } = useItems(files);
  const targets = useDesk('imports.targets', undefined, { topics: ['markets'] });
  return (
    <Modal
      opened
      size={1120}
      closeOnClickOutside={false}
      title={`Import ${files.length > 1 ? `${files.length} files` : files[0].name}`}
      onClose={onClose}
    >
      {items && (targets.data || targets.error) ? (
        <ImportForm items={items} targets={targets.data ?? []} change={change} onClose={onClose} />
      ) : (
        <Loading>Reading</Loading>
      )}
    </Modal>
  );
}
