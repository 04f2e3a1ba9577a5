import 'reflect-metadata';
import { ModulesContainer, NestFactory } from '@nestjs/core';
import { describe, expect, it } from 'vitest';
import { clusterDeployment } from './cluster/cluster-deployment';
import { MonitorModule } from './monitor.module';
import { loadSettings } from './settings/load-settings';
import { singleDeployment } from './single/single-deployment';

const settings = loadSettings({});

describe.each([
  ['a single machine', singleDeployment(settings)],
  ['a cluster', clusterDeployment({} as any)],
])('the modules of %s', async (_, deployment) => {
  // A preview resolves every dependency, and makes no provider.
  const options = { preview: true, logger: false, abortOnError: false } as const;
  const app: any = await NestFactory.createApplicationContext(
    MonitorModule.with(settings, deployment, []),
    options,
  );
  const modules = [...(app.container.getModules() as ModulesContainer).values()].filter(
    ({ name }) => name !== 'InternalCoreModule',
  );

  it('exist once each, and only the settings are global', () => {
    expect(new Set(modules.map(({ name }) => name)).size).toBe(modules.length);
    expect(modules.filter(({ isGlobal }) => isGlobal).map(({ name }) => name)).toEqual(['SettingsModule']);
  });

  it('start after those that they import, and stop before them', () => {
    const outOfOrder = modules.flatMap(({ name, distance, imports }) =>
      [...imports]
        .filter((used) => !used.isGlobal && used.distance <= distance)
        .map((used) => `${name} ${used.name}`),
    );
    expect(outOfOrder).toEqual([]);
  });
});
