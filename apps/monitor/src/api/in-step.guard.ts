import {
  type CanActivate,
  type ExecutionContext,
  Injectable,
  ServiceUnavailableException,
} from '@nestjs/common';
import { Journal, OUT_OF_STEP } from '../ward/journal/journal';
import { HealthController } from './routes/health.controller';

/** An instance that is cut off would answer with beds and alarms that only look current. */
@Injectable()
export class InStepGuard implements CanActivate {
  constructor(private readonly journal: Journal) {}

  canActivate(context: ExecutionContext): boolean {
    if (this.journal.isCurrent || context.getClass() === HealthController) return true;
    throw new ServiceUnavailableException(OUT_OF_STEP);
  }
}
