/** Work of which only the latest start matters. Its element is `aria-busy` while it runs. */
export class Latest {
  private controller = new AbortController();

  constructor(private readonly element: HTMLElement) {}

  cancel(): void {
    this.controller.abort();
    this.element.ariaBusy = "false";
  }

  /** Cancels the work before, and starts after a pause in which more keys may come. */
  start(pauseMs: number, work: (signal: AbortSignal) => Promise<void>): void {
    this.cancel();
    const { signal } = (this.controller = new AbortController());
    this.element.ariaBusy = "true";
    setTimeout(async () => {
      try {
        if (!signal.aborted) await work(signal);
      } catch (error) {
        if (!signal.aborted) throw error;
      } finally {
        if (!signal.aborted) this.element.ariaBusy = "false";
      }
    }, pauseMs);
  }
}

export const TYPING_PAUSE_MS = 60;
