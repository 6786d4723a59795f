import { InputError } from '../errors/input-error.ts';

/** An InputError that is answered with a status other than 400. */
export class HttpError extends InputError {
  readonly statusCode: number;

  constructor(statusCode: number, message: string) {
    super(message);
    this.statusCode = statusCode;
  }
}
