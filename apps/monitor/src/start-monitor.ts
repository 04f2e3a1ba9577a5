import 'reflect-metadata';
import { type DynamicModule, Logger } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { Alarm } from '@wardbeat/protocol';
import { filter, type Observable } from 'rxjs';
import { demandAccounts } from './access/exposure';
import { listen } from './access/listen';
import { serverPems } from './access/tls';
import { beatModelAt } from './analysis/beat-model';
import { configureHttp } from './api/http/configure-http';
import type { Deployment } from './common/deployment';
import { createLogger } from './common/logger';
import { Ingest } from './devices/ingest';
import { MqttLink } from './devices/mqtt-link';
import { MonitorModule } from './monitor.module';
import type { Settings } from './settings/schema';
import { singleDeployment } from './single/single-deployment';
import { ChangeWriter } from './ward/journal/change-writer';
import { EventBus } from './ward/journal/event-bus';

export interface Monitor {
  readonly httpUrl: string;
  readonly mqttUrl: string;
  /** Each alarm as it is raised, acknowledged and cleared. */
  readonly alarms$: Observable<Alarm>;
  readonly app: NestExpressApplication;
  /** Analyses and stores what has been received, then stops. */
  close(): Promise<void>;
}

/** `features` are further Nest modules, such as the demo's control. */
export async function startMonitor(
  settings: Settings,
  features: DynamicModule[] = [],
  { takesFrames = true } = {},
): Promise<Monitor> {
  demandAccounts(settings);
  Logger.overrideLogger(createLogger(settings.logLevel));
  // A wrong file must stop start-up, and not each bed.
  beatModelAt(settings.beatModel);
  const root = MonitorModule.with(settings, await deploymentFor(settings), features);
  const app = await NestFactory.create<NestExpressApplication>(root, {
    abortOnError: false,
    bodyParser: false,
    httpsOptions: serverPems('http', settings.http),
    forceCloseConnections: true,
  });
  const ingest = app.get(Ingest);
  let closing: Promise<void> | undefined;
  const stop = async (): Promise<void> => {
    await ingest.stop();
    app.get(ChangeWriter).saveUnsaved();
    await app.close();
  };

  try {
    configureHttp(app, settings);
    await app.init();
    // HTTP opens last, so that whoever gets an answer from it can count on the broker.
    if (takesFrames) await ingest.start();
    return {
      httpUrl: await listen(app.getHttpServer(), 'http', settings.http),
      mqttUrl: app.get(MqttLink).url,
      alarms$: app.get(EventBus).alarms$.pipe(filter((message) => message.type === 'alarm')),
      app,
      close: () => (closing ??= stop()),
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** The NATS client is loaded only for a cluster. */
async function deploymentFor(settings: Settings): Promise<Deployment> {
  if (settings.cluster.servers.length === 0) return singleDeployment(settings);
  const { joinCluster } = await import('./cluster/cluster-deployment.js');
  return joinCluster(settings);
}
