/** What kind of fault an {@link InputError} reports. */
export type InputErrorCode =
  /** A required field is absent. */
  | 'missing'
  /** A field that the call does not know, often a misspelling. */
  | 'unknownKey'
  /** A value of the wrong type, or NaN. */
  | 'type'
  /** A value outside its range or past a stated limit. */
  | 'range'
  /** Fields that are valid one by one but not together, such as unsorted maturities. */
  | 'inconsistent'
  /** Valid input for which the calculation has no answer. */
  | 'unsolvable'
  /** A file or saved object that cannot be read. */
  | 'format';

const BRAND = 'solvency-kit.InputError';

/** Bad input. The message starts with the field's path, such as `fund.modelPoints[3].guaranteedRate`. */
export class InputError extends Error {
  /** What kind of fault it is, for a program to act on. */
  readonly code: InputErrorCode;
  /** The path of the field at fault, with which the message starts. */
  readonly field: string;

  /** `problem` continues a sentence whose subject is the field. */
  constructor(code: InputErrorCode, field: string, problem: string) {
    super(`${field} ${problem}`);
    this.name = 'InputError';
    this.code = code;
    this.field = field;
    Object.defineProperty(this, Symbol.for(BRAND), { value: true });
  }

  // A program may load both the ESM and the CJS build, and each has its own class.
  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === 'object' && value !== null && Symbol.for(BRAND) in value;
  }
}

/** The same fault under another field's name. Any other error is returned as it is. */
export function renamed(error: unknown, rename: (field: string) => string, addition = ''): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(error.code, rename(error.field), error.message.slice(error.field.length + 1) + addition);
}

/** An error as plain data, to cross from a worker. */
export interface PackedError {
  readonly message: string;
  readonly stack?: string;
  readonly input?: { readonly code: InputErrorCode; readonly field: string };
}

export function packError(error: unknown): PackedError {
  if (!(error instanceof Error)) return { message: String(error) };
  const input = error instanceof InputError ? { code: error.code, field: error.field } : undefined;
  return { message: error.message, stack: error.stack, input };
}

export function unpackError({ message, stack, input }: PackedError): Error {
  const error = input
    ? new InputError(input.code, input.field, message.slice(input.field.length + 1))
    : new Error(message);
  if (stack) error.stack = stack;
  return error;
}
