/** Receives what is not a result: the CLI shows it on standard error, a Lambda logs it. */
export interface Observer {
  note(message: string): void;
  /** `fraction` is from 0 to 1, where it is known. */
  progress(task: string, fraction?: number): void;
}

export const SILENT: Observer = { note: () => undefined, progress: () => undefined };
