import {
  type ArgumentsHost,
  Catch,
  type ExceptionFilter,
  HttpException,
  HttpStatus,
  Logger,
} from '@nestjs/common';
import { type ApiError, InputError } from '@wardbeat/protocol';
import type { Response } from 'express';
import { TooManyLogins } from '../../access/sessions/login-throttle';

/** Answers every failure as an `ApiError`. */
@Catch()
export class ErrorFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    const answer = toApiError(error);
    if (response.headersSent) return void response.destroy();
    if (answer.statusCode === HttpStatus.UNAUTHORIZED) response.set('WWW-Authenticate', 'Bearer');
    if (error instanceof TooManyLogins) response.set('Retry-After', String(error.waitS));
    response.status(answer.statusCode).json(answer);
  }
}

export function toApiError(error: unknown): ApiError {
  if (error instanceof HttpException) return { statusCode: error.getStatus(), message: error.message };
  if (error instanceof InputError) return { statusCode: HttpStatus.BAD_REQUEST, message: error.message };
  // Express marks the errors that are the client's doing, such as too large a body.
  const { expose, statusCode, message, stack } = error as Error & { expose?: boolean; statusCode: number };
  if (expose) return { statusCode, message };
  Logger.error(stack, 'http');
  return {
    statusCode: HttpStatus.INTERNAL_SERVER_ERROR,
    message: 'The monitor failed; its log has the cause.',
  };
}
