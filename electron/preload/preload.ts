import { contextBridge, ipcRenderer } from 'electron';
import { Channel, type Bridge, type BridgeEvent } from '#electron/desk/bridge.ts';
import { textIfPlain } from '#electron/desk/wire.ts';

const bridge: Bridge = {
  call: (id, name, input) => ipcRenderer.invoke(Channel.call, { id, name, input }).then(textIfPlain),
  cancel: (id) => void ipcRenderer.invoke(Channel.cancel, id),
  pickFiles: (remember) => ipcRenderer.invoke(Channel.pickFiles, remember),
  saveFile: (file) => ipcRenderer.invoke(Channel.saveFile, file),
  // The page gets the payload alone: Electron's event would hand it the whole of ipcRenderer.
  listen: (listener) => void ipcRenderer.on(Channel.event, (_, event: BridgeEvent) => listener(event)),
};

contextBridge.exposeInMainWorld('voldesk', bridge);
