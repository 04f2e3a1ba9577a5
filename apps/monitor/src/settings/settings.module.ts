import { type DynamicModule, Global, Module } from '@nestjs/common';
import { SETTINGS, type Settings } from './schema';

/** The one global module. */
@Global()
@Module({})
export class SettingsModule {
  static with(settings: Settings): DynamicModule {
    return {
      module: SettingsModule,
      providers: [{ provide: SETTINGS, useValue: settings }],
      exports: [SETTINGS],
    };
  }
}
