// eslint-disable-next-line @typescript-eslint/no-require-imports -- A sandboxed preload is CommonJS.
const { contextBridge, ipcRenderer } = require('electron') as typeof import('electron');

const bridge: import('./bridge.ts').DesktopBridge = {
  chooseProject: () => ipcRenderer.invoke('choose-project'),
  offerSoftwareWebGl: () => ipcRenderer.invoke('offer-software-webgl'),
  onCommand: (listener) => void ipcRenderer.on('command', (_, id: string) => listener(id)),
};
contextBridge.exposeInMainWorld('desktop', bridge);
