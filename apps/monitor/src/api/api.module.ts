import { type DynamicModule, Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { AccessGuard } from '../access/access.guard';
import { AccessModule } from '../access/access.module';
import { StoreModule } from '../store/store.module';
import { Excerpts } from './export/excerpts';
import { Turns } from './export/turns';
import { InStepGuard } from './in-step.guard';
import { LiveServer } from './live/live-server';
import { Recordings } from './recordings/recordings';
import { RecordingsController } from './recordings/recordings.controller';
import { AlarmsController } from './routes/alarms.controller';
import { BedActionsController } from './routes/bed-actions.controller';
import { BedsController } from './routes/beds.controller';
import { CareController } from './routes/care.controller';
import { ExportController } from './routes/export.controller';
import { HealthController } from './routes/health.controller';
import { HistoryController } from './routes/history.controller';
import { MovesController } from './routes/moves.controller';
import { OperationsController } from './routes/operations.controller';
import { ReviewController } from './routes/review.controller';
import { SessionController } from './routes/session.controller';
import { StaysController } from './routes/stays.controller';

type Imports = Record<'health' | 'devices' | 'analysis' | 'history' | 'signal' | 'ward', DynamicModule>;

/** HTTP and the WebSocket. */
@Module({
  controllers: [
    BedsController,
    BedActionsController,
    MovesController,
    StaysController,
    HistoryController,
    ReviewController,
    RecordingsController,
    ExportController,
    AlarmsController,
    CareController,
    SessionController,
    OperationsController,
    HealthController,
  ],
  providers: [
    LiveServer,
    Excerpts,
    Turns,
    Recordings,
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_GUARD, useClass: InStepGuard },
  ],
})
export class ApiModule {
  static with({ health, devices, analysis, history, signal, ward }: Imports): DynamicModule {
    return {
      module: ApiModule,
      imports: [health, devices, analysis, history, signal, ward, AccessModule, StoreModule],
    };
  }
}
