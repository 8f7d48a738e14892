import { useEffect, useRef, useState } from 'react';
import type { ReadOptions } from '#core/formats/options.ts';
import type { Preview } from '#core/formats/preview.ts';
import type { InputFile } from '#core/formats/reading.ts';
import type { NamedBytes } from '#electron/desk/files.ts';
import { desk } from '../desk/client.ts';
import { messageOf } from '../shared/notices.ts';

/** A file, or one sheet of a workbook, with what the user has said about it. */
export interface Item {
  readonly file: NamedBytes;
  readonly label: string;
  readonly options: ReadOptions;
  readonly preview: Preview;
  /** The preview answers earlier options. */
  readonly stale: boolean;
  readonly wanted: boolean;
  /** Whether the columns are the user's own choice, made now or remembered. */
  readonly mapping?: 'corrected' | 'remembered';
}

export const inputOf = ({ file, options }: Item): InputFile & { bytes: Uint8Array } => ({ ...file, options });

const previewsOf = (file: NamedBytes, options?: ReadOptions): Promise<Preview[]> =>
  desk.imports.preview({ file: { ...file, options } }).catch((error) => [{ error: messageOf(error) }]);

async function itemsOf(file: NamedBytes): Promise<Item[]> {
  const previews = await previewsOf(file);
  return previews.map((preview) => {
    const { sheet, remembered } = preview;
    return {
      file,
      label: previews.length > 1 ? `${file.name} [${sheet}]` : file.name,
      options: { sheet, kind: remembered?.kind, columns: remembered?.columns },
      preview,
      stale: false,
      wanted: true,
      mapping: remembered && 'remembered',
    };
  });
}

export interface Items {
  /** Undefined until every file has been read once. */
  readonly items: readonly Item[] | undefined;
  readonly change: (at: number, change: Partial<Pick<Item, 'options' | 'wanted' | 'mapping'>>) => void;
}

/** Reads the files, and each again whenever its options change. An outdated answer is dropped. */
export function useItems(files: readonly NamedBytes[]): Items {
  const [items, setItems] = useState<readonly Item[]>();
  const asked = useRef(new Map<number, ReadOptions>());
  useEffect(() => {
    void Promise.all(files.map(itemsOf)).then((all) => setItems(all.flat()));
  }, [files]);
  const patch = (at: number, part: Partial<Item>): void =>
    setItems((all) => all?.map((item, index) => (index === at ? { ...item, ...part } : item)));
  const change: Items['change'] = (at, part) => {
    const { options } = part;
    patch(at, { ...part, ...(options && { stale: true }) });
    if (!options || !items) return;
    asked.current.set(at, options);
    void previewsOf(items[at].file, options).then(([preview]) => {
      if (asked.current.get(at) === options) patch(at, { preview, stale: false });
    });
  };
  return { items, change };
}

export const isReady = ({ wanted, preview }: Item): boolean => wanted && preview.summary !== undefined;
export const isMarket = (item: Item): boolean => isReady(item) && item.preview.summary?.kind !== 'trades';
