// Standard error and signals: notes, the progress bar and Ctrl-C.
import { constants } from 'node:os';

export const EXIT = { failure: 1, badInput: 2, breach: 3, untrusted: 4 } as const;

const CLEAR_LINE = '\r\x1b[K';
const hasBar = (): boolean => process.stderr.isTTY === true && process.env.TERM !== 'dumb';

/** One line on standard error, whatever line breaks or escape codes the user's files put in it. */
export function say(message: string): void {
  process.stderr.write(`${hasBar() ? CLEAR_LINE : ''}${message.trim().replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, ' ')}\n`);
}

/** Draws a bar for the length of `body`, if standard error is a terminal. */
export async function withProgressBar<T>(
  label: string,
  body: (onProgress: (done: number, total: number) => void) => Promise<T>,
): Promise<T> {
  if (!hasBar()) return body(() => {});
  const start = performance.now();
  let share = 0;
  const draw = (): void => {
    // A line that wraps cannot be drawn over.
    const columns = (process.stderr.columns || 80) - 1;
    const figures = `${String(Math.floor(100 * share)).padStart(3)}% ${Math.floor((performance.now() - start) / 1000)} s`;
    const width = Math.max(5, Math.min(30, columns - label.length - 15));
    const bar = '#'.repeat(Math.round(share * width)).padEnd(width, '.');
    process.stderr.write(CLEAR_LINE + `${label} [${bar}] ${figures}`.slice(-columns));
  };
  draw();
  const timer = setInterval(draw, 100);
  try {
    return await body((done, total) => {
      share = Math.min(1, done / total || 0);
    });
  } finally {
    clearInterval(timer);
    process.stderr.write(CLEAR_LINE);
  }
}

export class Interruption extends Error {
  readonly exitCode: number;

  constructor(readonly signal: 'SIGINT' | 'SIGTERM') {
    super('Stopped. Nothing was written.');
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** Aborts at the first Ctrl-C or SIGTERM, so that work can be tidied away. A second one ends the process at once. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'] as const) {
    process.on(name, () => {
      const interruption = new Interruption(name);
      if (controller.signal.aborted) process.exit(interruption.exitCode);
      controller.abort(interruption);
    });
  }
  return controller.signal;
}
