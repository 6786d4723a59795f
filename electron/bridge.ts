/** All that the page can ask of the desktop. In a browser there is none. */
export interface DesktopBridge {
  /** Shows the system's dialog. Resolves to nothing if the user cancels. */
  chooseProject(): Promise<string | undefined>;
  /** Asks the user whether to draw WebGL in software from the next start. */
  offerSoftwareWebGl(): Promise<void>;
  /** Reports the id of each command that the user picks in the menu. */
  onCommand(listener: (id: string) => void): void;
}
