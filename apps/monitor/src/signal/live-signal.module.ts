import { Module } from '@nestjs/common';
import { WardStateModule } from '../ward/ward-state.module';
import { LiveSignal } from './live-signal';

/** A deployment's `SignalHome` builds on it. */
@Module({ imports: [WardStateModule], providers: [LiveSignal], exports: [LiveSignal] })
export class LiveSignalModule {}
