import type { LoggerService } from '@nestjs/common';
import type { Settings } from '../settings/schema';

const LEVELS: Settings['logLevel'][] = ['error', 'warn', 'info'];
const NEST_START_UP = [
  'NestFactory',
  'NestApplication',
  'InstanceLoader',
  'RoutesResolver',
  'RouterExplorer',
];

/** One line a message on standard error: time, level, part and text. */
export function createLogger(level: Settings['logLevel']): LoggerService {
  const writer =
    (messageLevel: Settings['logLevel']) =>
    (message: unknown, ...rest: unknown[]): void => {
      const part = String(rest.at(-1));
      if (LEVELS.indexOf(messageLevel) > LEVELS.indexOf(level) || NEST_START_UP.includes(part)) return;
      // An error that Nest logs while it starts is also thrown, and reported by the caller.
      if (part !== 'ExceptionHandler')
        console.error(`${new Date().toISOString()} ${messageLevel} ${part}: ${message}`);
    };
  return { error: writer('error'), warn: writer('warn'), log: writer('info') };
}
