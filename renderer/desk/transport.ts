import type { BridgeEvent } from '#electron/desk/bridge.ts';
import type { NamedBytes } from '#electron/desk/files.ts';
import type { Call } from '#electron/desk/protocol.ts';

export interface Transport {
  readonly call: Call;
  readonly pickFiles: (remember: boolean) => Promise<NamedBytes[]>;
  readonly saveFile: (file: NamedBytes) => Promise<boolean>;
}

export type Announce = (event: BridgeEvent) => void;
